/* What the degrees and the cutoff are known to lose, before any force is found. */
#include "advice/equation.h"
#include "spheres/span.h"
#include "terms/mesh/planning.h"

static const double large_cutoff_loss = 0.2;
static const double large_pattern_loss = 0.1;

/* ---- The cutoff ---- */

static polsphere_status doubt_cutoff(const ps_consultation *on, const polsphere_system *system) {
  const polsphere_settings *settings = &on->plan->settings;
  const polsphere_plan *summary = &on->plan->summary;
  if (settings->longrange || on->adviser->raised[PS_SHORT_CUTOFF] ||
      !(summary->cutoff_loss > large_cutoff_loss))
    return POLSPHERE_OK;
  double extent = 0;
  PS_TRY(ps_measure_span(on->runtime, on->plan->walls, system, &extent));
  if (ps_is_periodic(&on->box)) extent = INFINITY;
  if (extent <= settings->cutoff + summary->smallest_radius + summary->largest_radius)
    return POLSPHERE_OK;
  on->adviser->raised[PS_SHORT_CUTOFF] = on->adviser->cutoff_is_known = true;
  const char *longer =
      on->context->style->auto_cutoff ? "give a longer cutoff in place of auto" : "use cutoff auto";
  ps_warn(&on->adviser->notes,
          "the cutoff of %g drops about %.0f%% of the interaction at kappa %g, and no long-range "
          "sum is in use; %s",
          settings->cutoff, 100 * summary->cutoff_loss, settings->kappa,
          ps_outreaches_cutoffs(on->plan, &on->box) ? ps_cure_for_reach(on->plan, &on->box)
                                                    : longer);
  return POLSPHERE_OK;
}

/* ---- The degrees ---- */

static const char *cure_for_limit(const ps_consultation *on) {
  const polsphere_settings *given = &on->context->style->settings;
  if (given->order != POLSPHERE_ORDER_INF) return "use order inf";
  if (given->contact == POLSPHERE_CONTACT_NO) return "use contact auto";
  return "keep the spheres several Debye lengths apart";
}

static void doubt_limit(const ps_consultation *on) {
  const polsphere_plan *summary = &on->plan->summary;
  if (summary->nmax_wanted <= summary->nmax || ps_runs_dlvo(on->plan) ||
      !ps_raises(on, PS_DEGREE_LIMIT))
    return;
  ps_warn(&on->adviser->notes,
          "nmax auto wants degree %d, past the limit, and uses %d, so forces near contact will be "
          "too weak; %s",
          summary->nmax_wanted, summary->nmax, cure_for_limit(on));
}

static void doubt_kinds(const ps_consultation *on) {
  const ps_plan *plan = on->plan;
  if (ps_wants_contacts(plan) && !plan->summary.contact && ps_raises(on, PS_MANY_KINDS))
    ps_warn(&on->adviser->notes,
            "there are too many kinds of sphere to solve close pairs exactly, so forces near "
            "contact may miss the accuracy; use fewer values of eps, regulation and shell");
}

/* The setting that has led to a degree, and how to get a higher one. */
typedef struct {
  ps_phrase cause;
  const char *cure;
} blame;

static blame blame_for_degree(const ps_plan *plan) {
  const polsphere_settings *settings = &plan->settings;
  const int degree = plan->roles[plan->summary.pattern_material].degree;
  const bool at_limit =
      degree == POLSPHERE_MAX_NMAX || plan->summary.nmax_wanted > plan->summary.nmax;
  const char *smoother = "that is the limit, so use wider caps, or confine for point charges";
  if (settings->nmax != POLSPHERE_NMAX_AUTO)
    return (blame){ps_say("nmax %d", degree), at_limit ? smoother : "raise nmax"};
  if (!ps_chooses_degrees(settings))
    return (blame){ps_say("the degree %d of nmax auto", degree),
                   at_limit ? smoother : "give a higher nmax"};
  if (settings->accuracy == 0)
    return (blame){ps_say("the default degree %d", degree),
                   at_limit ? smoother : "give an accuracy below 0.003"};
  return (blame){ps_say("the degree %d of accuracy %g", degree, settings->accuracy),
                 at_limit ? smoother : "use a smaller accuracy"};
}

static void doubt_pattern(const ps_consultation *on) {
  const polsphere_plan *summary = &on->plan->summary;
  if (summary->pattern_loss <= large_pattern_loss || ps_is_controlled(&on->plan->settings) ||
      !ps_raises(on, PS_LOST_PATTERN))
    return;
  const blame found = blame_for_degree(on->plan);
  ps_warn(
      &on->adviser->notes,
      "%s is too low for the charge pattern of %s, and drops %.0f%% of its surface potential; %s",
      found.cause.text, ps_name_material(on, summary->pattern_material).text,
      100 * summary->pattern_loss, found.cure);
}

/* ---- Caps ---- */

static ps_phrase describe_obstacle(const ps_plan *plan, ps_cap_obstacle obstacle) {
  switch (obstacle) {
  case PS_THIN_LAYER:
    return ps_say("kappa a reaches %g, and the limit is %d",
                  plan->settings.kappa * plan->radii.largest, PS_MOST_KAPPA_A_OF_CAPS);
  case PS_UNEQUAL_SIZES:
    return ps_say("the radii run from %g to %g, and may differ by a factor of %d",
                  plan->radii.smallest, plan->radii.largest, PS_MOST_SIZE_RATIO_OF_CAPS);
  case PS_POINT_CHARGES:
    return ps_say("it has point charges too");
  case PS_NARROW_CAP:
    return ps_say("one has an angle below %d degree", PS_NARROWEST_SOLVED_CAP);
  case PS_MIXED_CAPS:
    return ps_say("some are given in mV and others as charges");
  case PS_MANY_CAPS:
    return ps_say("they may have %d axes of %d kinds, with %d edges each", PS_MAX_AXES,
                  PS_MAX_PROFILES, PS_MAX_EDGES);
  default:
    return ps_say("there may be %d different patterns among %d kinds of sphere", PS_MAX_PATCHWORKS,
                  PS_MOST_NODES_WITH_CAPS);
  }
}

static void doubt_caps(const ps_consultation *on) {
  const ps_plan *plan = on->plan;
  for (int k = 0; k < plan->material_count; k++) {
    const ps_role *role = &plan->roles[k];
    if (role->cap_obstacle <= PS_THICK_LAYER || !ps_raises(on, PS_UNSOLVED_CAPS)) continue;
    ps_log(&on->adviser->notes,
           "the caps of %s need degree %d, which is slow; solved pairs cannot take them, as %s",
           ps_name_material(on, k).text, role->degree,
           describe_obstacle(plan, role->cap_obstacle).text);
  }
}

polsphere_status ps_advise_on_plan(const ps_consultation *on, const polsphere_system *system) {
  ps_adviser *adviser = on->adviser;
  for (int topic = PS_SHORT_CUTOFF; topic < PS_TOPICS; topic++)
    adviser->raised[topic] &= adviser->edition == on->context->edition;
  adviser->edition = on->context->edition;
  PS_TRY(doubt_cutoff(on, system));
  doubt_limit(on);
  doubt_kinds(on);
  doubt_pattern(on);
  doubt_caps(on);
  ps_advise_on_equation(on);
  return POLSPHERE_OK;
}
