/* Checks the host's pairs, and puts them in the order that the kernels like. */
#ifndef PS_SORTING_H
#define PS_SORTING_H

#include "solver/pairs.h"

/* Fills the arrays and counts the chunks. A bad pair fails the next reduction. */
polsphere_status ps_sort_pairs(ps_runtime *runtime, const ps_law *law, const ps_spheres *spheres,
                               const polsphere_pairs *list, ps_pairs *pairs);

#endif
