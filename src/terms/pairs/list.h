/* The pairs of one configuration: those of its system, or for the estimate's small samples, which
 * bring none, all that are within the cutoff. */
#ifndef PS_PAIRS_LIST_H
#define PS_PAIRS_LIST_H

#include "terms/pairs/sorting.h"
#include "terms/term.h"

typedef struct {
  ps_sorted_pairs sorted;
  int *found[2]; /* the pairs of a sample */
} ps_pair_list;

/* Sorts the pairs, unless the spheres are listed as they were. */
polsphere_status ps_load_pair_list(const ps_configuration *configuration, ps_pair_list *list);

#endif
