/* Checks the host's pairs, and puts them in the order that the kernels like. */
#ifndef PS_PAIRS_SORTING_H
#define PS_PAIRS_SORTING_H

#include "spheres/ghosts.h"

enum { PS_MAX_GROUPS = PS_MAX_CLASSES * PS_MAX_CLASSES };

/* A group is the pairs of two classes, in the order of the plan's laws. It fills whole chunks. */
typedef struct {
  ps_pair_arrays arrays;
  size_t chunks;
  size_t first_chunk[PS_MAX_GROUPS + 1];
  size_t *by_group; /* the host's indices, if there is more than one group */
  double *weight_storage, *share_storage;
  bool keeps_all; /* pairs of weight 0 too, which a mesh or a wall still couples */
} ps_sorted_pairs;

/* Padding pairs a sphere with a site past the ghosts, which must lie out of range. */
static inline size_t ps_padding_site(const ps_spheres *spheres) { return spheres->all; }

/* Fills the arrays and counts the chunks. A bad pair fails the next reduction. */
polsphere_status ps_sort_pairs(ps_runtime *runtime, const ps_plan *plan, const ps_spheres *spheres,
                               const polsphere_pairs *list, ps_sorted_pairs *pairs);

#endif
