/* The constants of the harmonics, and the materials' patterns expanded in them. */
#ifndef PS_EXPANSIONS_H
#define PS_EXPANSIONS_H

#include "plan/plan.h"

/* Serves this nmax. Does nothing if that is what the plan holds. */
polsphere_status ps_expand(ps_runtime *runtime, ps_plan *plan, int nmax);

/* Adds the settings that caps of a zeta potential follow, but for kappa. */
uint64_t ps_hash_for_zeta_caps(uint64_t key, const polsphere_settings *settings);

/* Patterns are expanded past nmax, to tell how much of them is lost. */
int ps_expansion_degree(const ps_plan *plan, int nmax);

/* The mean square of each degree of the potential that a lone sphere has on its surface, times the
 * squared radius. The charge of a plain sphere is unknown, so it counts as 1. */
void ps_potential_spectrum(const ps_plan *plan, int material, double radius, int degree,
                           double *power);

/* Fills in what the degrees leave of them: the loss in the summary, and the power of solved caps.
 */
void ps_measure_patterns(ps_plan *plan);

#endif
