/* The pairs of a system that comes with its ghosts, or needs none, and lends no list. */
#ifndef PS_GHOST_PAIRS_H
#define PS_GHOST_PAIRS_H

#include "plan/plan.h"

/* The ghosts must surround the owned spheres. A pair with one is then seen from both sides, and
 * counts half. The arrays are new ones from the runtime's pool. */
polsphere_status ps_pair_with_ghosts(ps_runtime *runtime, const ps_plan *plan,
                                     const polsphere_system *system, polsphere_pairs *pairs);

#endif
