/* The choice of the shortest cutoff that keeps the accuracy through a run. */
#ifndef PS_CUTOFF_H
#define PS_CUTOFF_H

#include "plan/plan.h"

typedef struct {
  bool keep_smooth;
  double least;    /* that measurements have shown to be needed; one that covers all may be less */
  bool for_energy; /* which a far shell changes more than the force, since nothing cancels in it */
} ps_cutoff_wishes;

/* Collective. Reads only the settings, materials and walls of `given`, which need no plan. */
polsphere_status ps_choose_cutoff(const ps_runtime *runtime, const ps_plan *given,
                                  const polsphere_system *system, const polsphere_box *box,
                                  ps_cutoff_wishes wishes, polsphere_cutoff *chosen);

#endif
