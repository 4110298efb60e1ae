/* What to do about a measured error. */
#include "accuracy/levels.h"
#include "accuracy/truncation.h"
#include "advice/equation.h"
#include "advice/finding.h"
#include "caps/tables.h"
#include "plan/surfaces.h"
#include "terms/mesh/planning.h"

#include <string.h>

static const double large_error = 0.1;
static const double worth_a_line = 0.02;
static const double smallest_accuracy = 1e-8;
static const double clearly_worse = 2; /* a smaller change may be the estimate's own scatter */

/* Passing from a missed aim to a large error is always clearly worse. */
static bool is_news(const ps_consultation *on, ps_part part, double share, double allowed) {
  double *warned = &on->adviser->warned_share[part];
  const bool became_large = share > large_error && *warned <= large_error;
  if (share <= allowed || (share <= clearly_worse * *warned && !became_large)) return false;
  *warned = share;
  return true;
}

static ps_phrase better_degree(const ps_plan *plan, const polsphere_estimate *estimate) {
  const polsphere_plan *summary = &plan->summary;
  const bool has_accuracy = plan->settings.accuracy > 0;
  if (estimate->better_nmax <= summary->nmax && !summary->contact && has_accuracy)
    return ps_say("use a smaller accuracy");
  if (summary->nmax == POLSPHERE_MAX_NMAX)
    return ps_say("the degree is at its limit, so keep the spheres further apart");
  if (summary->contact) return ps_say("raise nmax, or use nmax auto");
  if (estimate->better_nmax <= POLSPHERE_MAX_NMAX)
    return ps_say("use nmax %d", (int)fmax(estimate->better_nmax, summary->nmax + 1));
  return ps_say(
      "it needs about degree %d, so use nmax %d, the limit, or keep the spheres further apart",
      estimate->better_nmax, POLSPHERE_MAX_NMAX);
}

static ps_phrase better_accuracy(const ps_consultation *on, double error) {
  const ps_plan *plan = on->plan;
  if (plan->summary.nmax_wanted > plan->summary.nmax ||
      ps_aim(&plan->settings) <= smallest_accuracy)
    return ps_say("the degree is at its limit, so keep the spheres further apart");
  if (plan->summary.solved_caps && ps_are_modes_spent(plan->contacts))
    return ps_say("the modes of the caps are at their limit, so ask for no accuracy below %.2g",
                  1.1 * error);
  const bool gap_helps = ps_is_controlled(&plan->settings) && !on->adviser->conductors_touch;
  return ps_say("use accuracy %.1g%s", ps_better_accuracy(plan, error),
                gap_helps ? ", or a core that keeps a wider gap" : "");
}

/* From about this kappa a, three orders over solved pairs beat any few without them. */
static ps_phrase fixed_cost_cure(const ps_plan *plan) {
  const polsphere_settings *settings = &plan->settings;
  const bool wins = settings->contact == POLSPHERE_CONTACT_AUTO &&
                    settings->nmax == POLSPHERE_NMAX_AUTO && !plan->summary.oriented &&
                    settings->kappa * plan->radii.smallest_sphere >= 2;
  return wins ? ps_say(", or contact yes with order %d for a fixed cost",
                       (int)fmax(settings->order, 3))
              : ps_say("%s", "");
}

static double warning_level(const ps_plan *plan, bool has_aim) {
  return has_aim ? PS_WARNING_SHARE * ps_aim(&plan->settings) : large_error;
}

static void doubt_degree(const ps_consultation *on, const polsphere_estimate *estimate,
                         const char *caveat) {
  const ps_plan *plan = on->plan;
  const bool has_aim = ps_aims_at_convergence(&plan->settings);
  if (!is_news(on, PS_DEGREE_PART, estimate->degree, warning_level(plan, has_aim))) return;
  ps_warn(&on->adviser->notes, "the degree leaves a force error of about %s%s; %s%s%s",
          ps_percent(estimate->degree).text,
          has_aim ? ps_say(", above the aim of %s", ps_percent(ps_aim(&plan->settings)).text).text
                  : "",
          (has_aim ? better_accuracy(on, estimate->degree) : better_degree(plan, estimate)).text,
          on->adviser->conductors_touch ? ", and a core that keeps a gap, since the force between "
                                          "touching conductors has no limit"
                                        : "",
          caveat);
}

static ps_phrase better_cutoff(const ps_consultation *on, const polsphere_estimate *estimate) {
  if (ps_outreaches_cutoffs(on->plan, &on->box))
    return ps_say("no cutoff suffices in a periodic box %s salt, so %s",
                  ps_has_salt(&on->plan->settings) ? "with so little" : "without",
                  ps_cure_for_reach(on->plan, &on->box));
  const ps_phrase longer = estimate->better_cutoff > 0
                               ? ps_say("a cutoff of %.4g", estimate->better_cutoff)
                               : ps_say("a longer cutoff");
  if (on->context->style->auto_cutoff)
    return ps_say("start a new run, for which auto takes a longer one, or give %s", longer.text);
  return ps_say("use cutoff auto, or %s", longer.text);
}

static const char *better_mesh(const ps_consultation *on) {
  const bool has_accuracy = on->plan->settings.accuracy > 0;
  if (on->plan->walls && !ps_has_mesh(on->plan))
    return "no mesh takes the 1/r^3 tail along the wall, so give a much longer cutoff";
  if (on->context->style->auto_cutoff)
    return has_accuracy ? "use a smaller accuracy" : "give an accuracy below 0.0001";
  return has_accuracy ? "use a smaller accuracy, with cutoff auto or a longer cutoff"
                      : "use cutoff auto or a longer cutoff";
}

/* Other settings deserve new advice, but a loop over materials does not. */
static void follow_settings(ps_adviser *adviser, const polsphere_settings *now) {
  const polsphere_settings *before = &adviser->warned_for;
  if (now->cutoff != before->cutoff || now->smooth != before->smooth ||
      now->accuracy != before->accuracy || now->nmax != before->nmax ||
      now->order != before->order || now->nonlinear != before->nonlinear)
    memset(adviser->warned_share, 0, sizeof adviser->warned_share);
  adviser->warned_for = *now;
}

/* ---- Against the nonlinear equation ---- */

static ps_phrase of_miss(double miss) {
  if (miss < -1) return ps_say("of the wrong sign");
  return ps_say("%s too %s", ps_percent(fabs(miss)).text, miss > 0 ? "strong" : "weak");
}

/* A script without zeta or bare has chosen the linear model, and is only told. */
static void doubt_linear_pair(const ps_consultation *on, const ps_linear_pair *pair) {
  const bool is_real = ps_has_real_surface(on->plan);
  const bool is_meant = on->context->dlvo_is_meant && on->plan->settings.order == 1;
  const bool warns = is_real && !is_meant && is_news(on, PS_LINEAR_PART, pair->error, large_error);
  const bool tells = pair->error > worth_a_line && (is_real || ps_knows_temperature(on)) &&
                     ps_raises(on, PS_LINEAR_PAIR);
  if (!warns && !tells) return;
  const int first = (int)pair->surface[0];
  const int second = (int)pair->surface[1];
  ps_add_note(
      &on->adviser->notes, warns,
      "%s and %s stay linear; against the nonlinear equation, near their typical gap of %.2g "
      "Debye lengths, the linear force may be %s, and DLVO's %s; %s",
      ps_name_surface(on, first).text, ps_name_surface(on, second).text, pair->gap,
      of_miss(pair->linear_miss).text, of_miss(pair->dlvo_miss).text,
      ps_cure_for_linear_pair(on, first, second).text);
}

static void doubt_equation(const ps_consultation *on, const ps_nonlinear_error *nonlinear) {
  ps_notes *notes = &on->adviser->notes;
  doubt_linear_pair(on, &nonlinear->pair);
  if (nonlinear->between > 1 && ps_has_real_surface(on->plan) && ps_raises(on, PS_CROWDED))
    ps_warn(
        notes,
        "the potential between the spheres stays at about %.2g kT/e, where their own counterions "
        "screen more than the salt, so the many-body force is only rough; expect errors of several "
        "percent or more against the nonlinear equation, or add salt",
        nonlinear->between);
  if (is_news(on, PS_CORRECTION_PART, nonlinear->cut_off,
              PS_WARNING_SHARE * fmax(ps_aim(&on->plan->settings), nonlinear->many_body)))
    ps_warn(
        notes,
        "the cutoff of %g leaves a force error of about %s, since the long-range sum holds none "
        "of the nonlinear equation's pair energy; use cutoff auto, or a longer cutoff",
        on->plan->settings.cutoff, ps_percent(nonlinear->cut_off).text);
}

/* A higher order or degree alone would lead to the linear equation's force, which at a high
 * potential may be further from the truth than the present one. */
static void doubt_truncation(const ps_consultation *on, const polsphere_estimate *estimate,
                             const ps_linear_pair *pair) {
  const ps_plan *plan = on->plan;
  const bool is_meant = on->context->dlvo_is_meant && plan->settings.order == 1;
  const double order_error = is_meant ? 0 : estimate->order;
  if (!plan->summary.contact && ps_has_real_surface(plan) &&
      fabs(pair->linear_miss) > worth_a_line) {
    const double error = fmax(order_error, estimate->degree);
    if (pair->error <= large_error && is_news(on, PS_ORDER_PART, error, large_error))
      ps_warn(&on->adviser->notes,
              "the order and the degree leave a force error of about %s in the linear equation; %s",
              ps_percent(error).text,
              ps_cure_for_linear_pair(on, (int)pair->surface[0], (int)pair->surface[1]).text);
    return;
  }
  const bool is_nonlinear =
      !plan->summary.contact && pair->potential > 1 && pair->gap < 2 && ps_knows_temperature(on);
  const char *caveat =
      is_nonlinear
          ? "; that holds for the linear equation, and above kT/e a surface needs zeta or bare too"
          : "";
  doubt_degree(on, estimate, caveat);
  if (is_news(on, PS_ORDER_PART, order_error, large_error))
    ps_warn(&on->adviser->notes, "order %d leaves a force error of about %s; use order inf%s%s",
            plan->settings.order, ps_percent(estimate->order).text, fixed_cost_cure(plan).text,
            caveat);
}

static void doubt_reach(const ps_consultation *on, const polsphere_estimate *estimate) {
  const ps_plan *plan = on->plan;
  const polsphere_settings *settings = &plan->settings;
  if (is_news(on, PS_CUTOFF_PART, estimate->cutoff, warning_level(plan, settings->auto_cutoff)))
    ps_warn(&on->adviser->notes, "%s of %g %sleaves a force error of about %s; %s",
            settings->auto_cutoff ? "cutoff auto" : "the cutoff", settings->cutoff,
            settings->auto_cutoff ? ps_say("is too short%s, and ", ps_at_step(on).text).text : "",
            ps_percent(estimate->cutoff).text, better_cutoff(on, estimate).text);
  if (is_news(on, PS_MESH_PART, estimate->mesh, warning_level(plan, ps_is_controlled(settings))))
    ps_warn(&on->adviser->notes,
            "the long-range sum with a cutoff of %g leaves a force error of about %s; %s",
            settings->cutoff, ps_percent(estimate->mesh).text, better_mesh(on));
}

/* ---- The bound ---- */

/* Under the control it is the whole error that counts, and its worst cause takes the blame. */
static polsphere_estimate lay_blame(const ps_consultation *on, const ps_finding *finding) {
  const ps_plan *plan = on->plan;
  const polsphere_settings *settings = &plan->settings;
  polsphere_estimate blamed = finding->estimate;
  if (!ps_is_controlled(settings)) return blamed;
  const ps_cause cause =
      ps_worst_cause(&finding->errors, settings->auto_cutoff || settings->longrange);
  blamed.degree = blamed.mesh = 0;
  if (finding->was_held && cause != PS_CUTOFF &&
      plan->levels.of[cause] < ps_allotment_of(cause).highest) {
    if (is_news(on, PS_HELD_PART, finding->total, warning_level(plan, true)))
      ps_warn(&on->adviser->notes,
              "the force error has risen to about %s%s, above the aim of %s, since a minimization "
              "or Monte Carlo run keeps the plan that it began with; begin it again from here, "
              "which tightens the plan",
              ps_percent(finding->total).text, ps_at_step(on).text,
              ps_percent(ps_aim(settings)).text);
  } else if (settings->longrange && (cause == PS_CUTOFF || cause == PS_MESH)) {
    blamed.mesh = finding->total;
  } else {
    *(cause == PS_CUTOFF ? &blamed.cutoff : &blamed.degree) = finding->total;
  }
  return blamed;
}

static void doubt(const ps_consultation *on, const ps_finding *finding, bool in_full) {
  ps_adviser *adviser = on->adviser;
  const polsphere_settings *settings = &on->plan->settings;
  adviser->last_finding = finding->number;
  follow_settings(adviser, settings);
  if (!finding->was_held) adviser->warned_share[PS_HELD_PART] = 0;
  const polsphere_estimate estimate = lay_blame(on, finding);
  if (adviser->cutoff_is_known) is_news(on, PS_CUTOFF_PART, estimate.cutoff, 0);
  adviser->cutoff_is_known = false;

  if (in_full) {
    doubt_truncation(on, &estimate, &finding->nonlinear.pair);
    doubt_equation(on, &finding->nonlinear);
  }
  if (ps_is_controlled(settings)) doubt_degree(on, &estimate, "");
  doubt_reach(on, &estimate);
}

void ps_advise_on_estimate(const ps_consultation *on, const ps_finding *finding) {
  doubt(on, finding, true);
}

void ps_advise_on_finding(const ps_consultation *on, const ps_finding *finding) {
  if (finding->number == on->adviser->last_finding) return;
  ps_log_finding(on, finding);
  doubt(on, finding, on->plan->settings.estimate);
}
