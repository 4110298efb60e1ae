/* The choice of the shortest cutoff that keeps the accuracy through a run. */
#ifndef PS_CUTOFF_H
#define PS_CUTOFF_H

#include "plan/plan.h"

/* Collective. Reads only the settings, materials and walls of `given`, which need no plan. The
 * result is at least `least`, unless it covers all. */
polsphere_status ps_choose_cutoff(const ps_runtime *runtime, const ps_plan *given,
                                  const polsphere_system *system, const polsphere_box *box,
                                  bool keep_smooth, double least, polsphere_cutoff *chosen);

#endif
