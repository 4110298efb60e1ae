/* What one evaluation has shown. Most steps need no message between the processes. */
#include "advice/adviser.h"

static const double touching = 0.01; /* of the length over which a sphere's field decays */

/* Calls that are no steps of one run are each judged alone, in words that do not vary. */
static bool stands_alone(const ps_consultation *on) { return on->context->step < 0; }

static bool is_open(const ps_consultation *on, ps_topic topic) {
  return stands_alone(on) || !on->adviser->raised[topic];
}

static bool raises(const ps_consultation *on, ps_topic topic) {
  return stands_alone(on) || ps_raises(on, topic);
}

/* The report does not say which pair is the closest, so any bare conductor is suspected. */
static bool has_conductor(const ps_plan *plan) {
  for (int k = 0; k < plan->material_count; k++) {
    const polsphere_material *material = &plan->materials[k];
    if ((isinf(material->permittivity) || material->has_potential) && !ps_has_shell(material) &&
        plan->roles[k].radii.largest > 0)
      return true;
  }
  return false;
}

static void warn_of_overlaps(const ps_consultation *on, double count, double depth) {
  const ps_phrase found = ps_say("%.0f overlapping pair(s) of spheres%s, the worst by %.4g",
                                 ceil(count), ps_at_step(on).text, depth);
  ps_warn(&on->adviser->notes,
          "%s; the model ends at contact and its force levels off there, so if this persists, keep "
          "them apart by a stiffer core or a shorter timestep",
          stands_alone(on) ? "spheres overlap" : found.text);
}

static void warn_of_wall(const ps_consultation *on, double depth) {
  ps_warn(
      &on->adviser->notes,
      "a sphere overlaps a wall%s; the wall has no repulsive core, so add one, or make it stiffer",
      stands_alone(on) ? "" : ps_say(" by %.4g%s", depth, ps_at_step(on).text).text);
}

static polsphere_status doubt_gaps(const ps_consultation *on, const polsphere_report *report) {
  ps_adviser *adviser = on->adviser;
  const ps_plan *plan = on->plan;
  const bool overlaps = report->overlaps > 0 && raises(on, PS_OVERLAP);
  const bool watches_wall = plan->walls && is_open(on, PS_WALL_OVERLAP);
  const bool watches_conductors = on->context->style->estimate && has_conductor(plan);
  adviser->conductors_touch = false;
  if (!overlaps && !watches_wall && !watches_conductors) return POLSPHERE_OK;
  enum { PAIR, WALL, DEPTHS };
  double depth[DEPTHS + 1] = {-report->smallest_gap, -report->wall_gap};
  PS_TRY(ps_reduce(on->runtime, depth, DEPTHS, POLSPHERE_MAX));
  if (overlaps) warn_of_overlaps(on, report->overlaps, depth[PAIR]);
  if (watches_wall && depth[WALL] > 0 && raises(on, PS_WALL_OVERLAP)) warn_of_wall(on, depth[WALL]);
  if (!watches_conductors) return POLSPHERE_OK;
  adviser->conductors_touch =
      -depth[PAIR] * (plan->settings.kappa + 1 / plan->radii.largest) < touching;
  adviser->wants_estimate =
      adviser->conductors_touch && !plan->settings.estimate && ps_raises(on, PS_CONDUCTORS_TOUCH);
  return POLSPHERE_OK;
}

polsphere_status ps_advise_on_step(const ps_consultation *on, const polsphere_report *report) {
  PS_TRY(doubt_gaps(on, report));
  if (report->net_charge != 0 && raises(on, PS_NET_CHARGE))
    ps_warn(&on->adviser->notes,
            "system is not charge neutral: its net charge is %.8g, which the long-range sum "
            "without salt cancels by a uniform background; add counterions unless that is meant",
            report->net_charge);
  if (report->direct && !on->plan->settings.direct && raises(on, PS_DIRECT_SOLVE))
    ps_warn(&on->adviser->notes,
            "the iteration did not converge%s, and the slower direct solve took over; raise "
            "maxiter or tol",
            ps_at_step(on).text);
  return POLSPHERE_OK;
}
