/* Makes a plan from the settings and the spheres. */
#ifndef PS_PLANNER_H
#define PS_PLANNER_H

#include "plan/plan.h"

/* Collective. The settings and materials must be in place. */
polsphere_status ps_make_plan(ps_runtime *runtime, const polsphere_system *system, ps_plan *plan);

/* A hash of what the degrees follow from, but for kappa and the levels. */
uint64_t ps_input_key(const ps_plan *plan);

/* Makes the plan again, for the same spheres. */
polsphere_status ps_set_levels(ps_runtime *runtime, ps_levels levels, ps_plan *plan);

/* A plan for the same spheres and mesh under other settings, at the levels that it has. It starts
 * as all zeros, and keeps what still serves from an earlier call. */
polsphere_status ps_derive_plan(ps_runtime *runtime, const ps_plan *base,
                                const polsphere_settings *settings, ps_plan *plan);

/* Gives a copy of a plan laws of its own, for another mesh or level of the ranges. It shares the
 * rest. */
polsphere_status ps_vary_plan(ps_runtime *runtime, ps_plan *copy);

/* Both are about what is not in the runtime's pool. */
size_t ps_plan_bytes(const ps_plan *plan);
void ps_free_plan(ps_plan *plan);

#endif
