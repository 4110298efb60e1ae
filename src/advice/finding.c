#include "advice/finding.h"

/* A smaller change may be the estimate's own scatter. */
static bool differ(double first, double second) {
  const double worth_a_line = 0.01;
  return fmax(first, second) > fmax(2 * fmin(first, second), worth_a_line);
}

static bool is_news(const polsphere_estimate *now, const polsphere_estimate *logged) {
  return now->valid &&
         (!logged->valid || differ(now->degree, logged->degree) ||
          differ(now->order, logged->order) || differ(now->cutoff, logged->cutoff) ||
          differ(now->mesh, logged->mesh) || differ(now->nonlinear, logged->nonlinear));
}

static ps_phrase describe(const polsphere_estimate *estimate, bool longrange) {
  return ps_say("estimated force error: degree %s, order %s, %s %s%s%s%s",
                ps_percent(estimate->degree).text, ps_percent(estimate->order).text,
                longrange ? "mesh" : "cutoff",
                ps_percent(longrange ? estimate->mesh : estimate->cutoff).text,
                estimate->nonlinear > 0 ? ", nonlinear " : "",
                estimate->nonlinear > 0 ? ps_percent(estimate->nonlinear).text : "",
                estimate->melted ? " (on a disordered copy, as the forces cancel)" : "");
}

void ps_log_finding(const ps_consultation *on, const ps_finding *finding) {
  ps_adviser *adviser = on->adviser;
  const polsphere_estimate *estimate = &finding->estimate;
  if (!finding->is_first && (finding->has_tightened || finding->has_loosened))
    ps_log(&adviser->notes, "the plan is %s%s, with degree %d; measured force error %s",
           finding->has_tightened ? "tightened" : "loosened", ps_at_step(on).text,
           on->plan->summary.nmax, ps_percent(finding->total).text);
  if (finding->errors.failed && ps_is_controlled(&on->plan->settings) &&
      ps_raises(on, PS_UNMEASURED))
    ps_warn(&adviser->notes,
            "the force error could not be measured%s, since a finer solve failed, so the accuracy "
            "may be missed; raise maxiter, or keep the spheres apart with a harder core",
            ps_at_step(on).text);

  /* The error of trial moves leaps to and fro. */
  const bool has_moved = !finding->was_held && is_news(estimate, &adviser->logged);
  if (!on->plan->settings.estimate || !(finding->is_first || has_moved)) return;
  adviser->logged = *estimate;
  if (!estimate->valid)
    ps_log(&adviser->notes, "no error estimate, as %s",
           finding->errors.failed          ? "its tighter solve failed"
           : finding->errors.is_past_model ? "many spheres overlap"
                                           : "there is no force to compare with");
  else
    ps_log(&adviser->notes, "%s%s",
           finding->is_first || on->context->step < 0
               ? ""
               : ps_say("at step %lld, ", on->context->step).text,
           describe(estimate, on->plan->settings.longrange).text);
}
