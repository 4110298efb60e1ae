#include "operator/precision.h"

#include <float.h>

enum { LONGEST_SERIES = 8 }; /* a longer one may grow past the range of a float */

static const ps_format doubles = {.single = false, .length_unit = 1, .charge_unit = 1};

static bool allows_floats(const ps_plan *plan) {
  const polsphere_settings *settings = &plan->settings;
  const bool solves_to_tol = settings->order == POLSPHERE_ORDER_INF && settings->sweeps == 0;
  const bool stays_in_range =
      plan->summary.nmax <= PS_MAX_SINGLE_DEGREE &&
      (settings->kappa * plan->summary.largest_radius <= 100 || plan->summary.contact) &&
      settings->order <= LONGEST_SERIES;
  return settings->mixed && !settings->direct && stays_in_range &&
         !(solves_to_tol && settings->tol < 1e-6);
}

static bool accuracy_hides_floats(const ps_plan *plan) {
  return (plan->settings.accuracy > 0 || ps_is_for_liquid(plan)) && ps_aim(&plan->settings) >= 1e-4;
}

/* 0 where floats are not safe. */
static double typical_moment(const ps_plan *plan, const ps_totals *totals) {
  if (totals->too_far_for_floats > 0 || totals->spheres == 0) return 0;
  return plan->summary.largest_radius * sqrt(totals->source_norm / totals->spheres);
}

ps_formats ps_exact_formats(void) { return (ps_formats){doubles, doubles}; }

ps_formats ps_fast_formats(const ps_plan *plan, const ps_totals *last) {
  const ps_format floats = {true, plan->summary.largest_radius, typical_moment(plan, last)};
  if (!allows_floats(plan) || !(floats.charge_unit > 0)) return ps_exact_formats();
  if (accuracy_hides_floats(plan)) return (ps_formats){floats, floats};
  return (ps_formats){doubles, plan->settings.order == POLSPHERE_ORDER_INF ? floats : doubles};
}

bool ps_format_held(const ps_plan *plan, ps_format format, const ps_totals *now) {
  const double change = typical_moment(plan, now) / format.charge_unit;
  return !format.single || (change > 1e-3 && change < 1e3);
}

/* Point ions are taken to keep a quarter of the smallest radius from each other. */
bool ps_is_too_far_for_floats(const ps_plan *plan, const ps_spheres *spheres) {
  const ps_radii radii = plan->radii;
  const double allowed = accuracy_hides_floats(plan) ? 0.4 * ps_tolerance(plan, PS_SWEEPS) : 3e-4;
  const double reach = spheres->farthest + plan->law.cutoff + radii.largest;
  const double per_radius = plan->law.bessel_scale + (radii.smallest > 0 ? 0 : 4);
  const double steepness = plan->law.kappa * radii.smallest_sphere + per_radius;
  return FLT_EPSILON * reach * steepness > allowed * radii.smallest_sphere;
}
