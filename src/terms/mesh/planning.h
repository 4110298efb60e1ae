/* The plan's long-range sum: whether there can be one, and its splitting and mesh. */
#ifndef PS_MESH_PLANNING_H
#define PS_MESH_PLANNING_H

#include "plan/plan.h"
#include "terms/mesh/choice.h"

/* Whether the spheres interact over so many of their periodic images that no cutoff can serve. */
bool ps_outreaches_cutoffs(const ps_plan *plan, const polsphere_box *box);

/* What to do then. It advises longrange only where that would not be refused. */
const char *ps_cure_for_reach(const ps_plan *plan, const polsphere_box *box);

/* Collective. Refuses a box or materials that have no such sum. Follows the survey of the radii. */
polsphere_status ps_survey_box(ps_runtime *runtime, const polsphere_system *system, ps_plan *plan);

/* For the plan's settings and the box that it has surveyed. The demands point into the plan. */
ps_mesh_demands ps_demands_of_plan(const ps_plan *plan);

/* Needs the degrees and the patterns. Keeps the last choice while it serves. */
polsphere_status ps_plan_long_range(ps_runtime *runtime, ps_plan *plan);

/* The plan's mesh, with another size if the box has changed too much for its own. That
 * across a slab is left to its layout. */
polsphere_status ps_fit_mesh_to_box(ps_runtime *runtime, const ps_plan *plan,
                                    const polsphere_box *box, ps_ewald *ewald, bool *outgrown);

#endif
