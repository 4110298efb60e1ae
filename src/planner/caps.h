/* Whose caps the solved pairs take, and how fine their tables are. */
#ifndef PS_PLANNER_CAPS_H
#define PS_PLANNER_CAPS_H

#include "plan/survey.h"

/* For a material with caps, once the patterns are expanded. */
ps_cap_obstacle ps_find_cap_obstacle(const ps_plan *plan, int material);

/* The share of the force that the modes can be trusted to. Past it the degree must rise. */
#define PS_FINEST_CAP_TOLERANCE 1e-4

/* Returns the number of the material's patchwork in the design, which gains it if it is new: 0 for
 * none, and more than the limit if there is no room. */
int ps_enter_patchwork(ps_plan *plan, int material);

/* Follows the families. */
void ps_design_caps(ps_plan *plan);

#endif
