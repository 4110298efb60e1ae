/* The surfaces of spheres and walls, and what the linear model takes for each. */
#ifndef PS_SURFACES_H
#define PS_SURFACES_H

#include "plan/survey.h"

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

/* Follows the survey of the radii. Gives each surface its stand-in, and corrects no pair. */
polsphere_status ps_leave_linear(ps_runtime *runtime, ps_plan *plan);

#endif
