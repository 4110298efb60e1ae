#include "solver/precision.h"

#include <float.h>

bool ps_allows_floats(const ps_plan *plan) {
  const polsphere_settings *settings = &plan->settings;
  const bool solves_to_tol = settings->order == POLSPHERE_ORDER_INF && settings->sweeps == 0;
  return settings->mixed && settings->accuracy >= 1e-4 && !settings->direct &&
         (!solves_to_tol || settings->tol >= 1e-6) && plan->summary.nmax <= PS_MAX_SINGLE_DEGREE &&
         settings->kappa * plan->summary.largest_radius <= 100;
}

bool ps_is_too_far_for_floats(const ps_plan *plan, const ps_spheres *spheres) {
  const polsphere_plan *summary = &plan->summary;
  const double reach = spheres->farthest + plan->law.cutoff + summary->largest_radius;
  const double steepness = plan->law.kappa * summary->smallest_radius + plan->law.bessel_scale;
  return FLT_EPSILON * reach * steepness > 0.1 * plan->settings.accuracy * summary->smallest_radius;
}
