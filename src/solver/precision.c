#include "solver/precision.h"

#include <float.h>

ps_float_use ps_allowed_floats(const ps_plan *plan) {
  const polsphere_settings *settings = &plan->settings;
  const bool solves_to_tol = settings->order == POLSPHERE_ORDER_INF && settings->sweeps == 0;
  const bool stays_in_range = plan->summary.nmax <= PS_MAX_SINGLE_DEGREE &&
                              settings->kappa * plan->summary.largest_radius <= 100;
  if (!settings->mixed || settings->direct || !stays_in_range ||
      (solves_to_tol && settings->tol < 1e-6))
    return PS_NO_FLOATS;
  return settings->accuracy >= 1e-4 ? PS_ALL_FLOATS : PS_FLOAT_CHANGES;
}

bool ps_is_too_far_for_floats(const ps_plan *plan, const ps_spheres *spheres) {
  const polsphere_plan *summary = &plan->summary;
  const double allowed =
      ps_allowed_floats(plan) == PS_ALL_FLOATS ? 0.1 * plan->settings.accuracy : 3e-4;
  const double reach = spheres->farthest + plan->law.cutoff + summary->largest_radius;
  const double steepness = plan->law.kappa * summary->smallest_radius + plan->law.bessel_scale;
  return FLT_EPSILON * reach * steepness > allowed * summary->smallest_radius;
}
