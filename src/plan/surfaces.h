/* What the linear model takes for each surface, and which pairs the nonlinear equation gets. */
#ifndef PS_SURFACES_H
#define PS_SURFACES_H

#include "plan/survey.h"

/* Whether a sphere is large enough for its pairs to be corrected. */
bool ps_is_wide_enough(double kappa_a);

/* In kT / e, for a surface of this sign. */
double ps_highest_potential(ps_valence valence, double sign);

/* Surfaces are numbered with the walls after the materials. */
static inline int ps_surface_count(const ps_plan *plan) {
  return plan->material_count + ps_wall_count(plan);
}

/* NULL for a material. */
static inline const polsphere_wall *ps_wall_of_surface(const ps_plan *plan, int surface) {
  return surface < plan->material_count ? NULL : &plan->walls->wall[surface - plan->material_count];
}

/* Whether it has zeta, bare or groups. */
static inline bool ps_is_real_surface(const ps_plan *plan, int surface) {
  const polsphere_wall *wall = ps_wall_of_surface(plan, surface);
  return wall ? ps_is_real_wall(wall) : ps_has_effective_charge(&plan->materials[surface]);
}

bool ps_has_real_surface(const ps_plan *plan);

/* Whether the settings would correct those. */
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
