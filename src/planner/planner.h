/* Makes a plan from the settings and the spheres. */
#ifndef PS_PLANNER_H
#define PS_PLANNER_H

#include "plan/plan.h"

/* Collective. The settings and materials must be in place. */
polsphere_status ps_make_plan(ps_runtime *runtime, const polsphere_system *system, ps_plan *plan);

/* A plan for the same spheres under other settings, in this runtime's memory. */
polsphere_status ps_derive_plan(ps_runtime *runtime, const ps_plan *base,
                                const polsphere_settings *settings, ps_plan *plan);

/* The same for a plan that was derived before, or is all zeros. It keeps what still serves. */
polsphere_status ps_rederive_plan(ps_runtime *runtime, const ps_plan *base,
                                  const polsphere_settings *settings, ps_plan *plan);

/* Makes a cheaper plan than the full one, or keeps it up to date. It starts as all zeros. */
polsphere_status ps_trim_plan(ps_runtime *runtime, const ps_plan *full, ps_trim trim,
                              ps_plan *plan);

/* Both are about what is not in the runtime's pool. */
size_t ps_plan_bytes(const ps_plan *plan);
void ps_free_plan(ps_plan *plan);

#endif
