/* Which pairs the nonlinear equation gets, and the layers that stand in for their surfaces. */
#ifndef PS_NONLINEAR_PLANNING_H
#define PS_NONLINEAR_PLANNING_H

#include "plan/surfaces.h"
#include "terms/nonlinear/corrections.h"

/* Whether a sphere is large enough for its pairs to be corrected. */
bool ps_is_wide_enough(double kappa_a);

/* In kT / e, for a surface of this sign. */
double ps_highest_potential(ps_valence valence, double sign);

/* Whether the settings would correct the surfaces that have zeta, bare or groups. */
bool ps_wants_corrections(const ps_plan *plan);

/* Follows the survey of the radii. Refuses what `nonlinear yes` cannot have. */
polsphere_status ps_plan_surfaces(ps_runtime *runtime, ps_plan *plan);

/* For a derived plan, whose radii are in place. Under `nonlinear no` it does without the layers. */
polsphere_status ps_borrow_surfaces(ps_runtime *runtime, const ps_plan *base, ps_plan *plan);

/* As ps_plan_surfaces(), since the surfaces turned out too many. */
polsphere_status ps_give_up_corrections(ps_runtime *runtime, ps_plan *plan);

/* Words the plan's obstacle, after the name of the surface that has it. */
void ps_describe_obstacle(const ps_plan *plan, char *text, size_t size);

/* PS_LEFT_LINEAR for a sphere that takes no part, and for a point ion. A charge of its own may
 * still keep it linear. */
int ps_species_of(const ps_plan *plan, ps_identity sphere);

#endif
