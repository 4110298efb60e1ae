/* The pairs of one configuration: the host's list, or one that the library finds. */
#ifndef PS_PAIRS_H
#define PS_PAIRS_H

#include "model/spheres.h"

typedef struct {
  ps_pair_arrays arrays;
  size_t chunks;
  bool valid;
  size_t owned, all; /* the spheres that the list was made for */

  double *weight_storage;
  double *owner; /* [all] in a lone process, the owned sphere that each one is an image of */
  int *found[2]; /* the pairs that the library found itself */
} ps_pairs;

/* Completes the radii of the ghosts, and sorts the pairs unless they are unchanged. */
polsphere_status ps_load_pairs(ps_runtime *runtime, const ps_plan *plan,
                               const polsphere_system *system, ps_spheres *spheres,
                               ps_pairs *pairs);

/* Padding pairs the list's first sphere with a site past the ghosts, which must lie out of range.
 */
static inline size_t ps_padding_site(const ps_spheres *spheres) { return spheres->all; }

/* In a lone process, sets owner[all] to the owned sphere behind each sphere or ghost. */
void ps_find_owners(const ps_runtime *runtime, const ps_spheres *spheres, double *owner);

#endif
