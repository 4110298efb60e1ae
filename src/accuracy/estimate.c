#include "accuracy/estimate.h"

#include "accuracy/census.h"
#include "accuracy/truncation.h"
#include "spheres/span.h"

/* In kT: what a force must do as it decays, for its loss to matter. */
static const double least_work = 1e-2;

/* Where no close pair carries the force, the cutoff may take all of it. That counts only if heat
 * does not hide it. Returns the gap of the neighbours. */
static polsphere_status judge_lone_spheres(const ps_taken_step *step, ps_errors *errors,
                                           double *gap) {
  const ps_plan *plan = step->plan;
  const polsphere_report *report = &step->solver->answer.report;
  double closeness[2] = {-fmin(report->smallest_gap, report->wall_gap)};
  PS_TRY(ps_reduce(step->runtime, closeness, 1, POLSPHERE_MAX));
  *gap = -closeness[0];
  const bool may_be_gas =
      plan->settings.auto_cutoff && plan->few_until == 0 && *gap > plan->law.cutoff / 3;
  if (ps_has_mesh(plan) || isinf(plan->settings.cutoff) || errors->failed ||
      (errors->valid && !may_be_gas))
    return POLSPHERE_OK;

  ps_census census;
  PS_TRY(ps_take_census(step->runtime, plan, &step->solver->H.spheres, step->system, &census));
  *gap = fmin(census.gap, 2 * census.wall_gap);
  if (!errors->valid && census.gap >= plan->law.cutoff && isfinite(census.gap))
    errors->of[PS_CUTOFF] = 1;
  const double decay = 1 / (plan->law.kappa + 1 / (fmin(*gap, plan->law.cutoff) + census.contact));
  const double work = fmax(ps_pair_energy(&census, plan->law.kappa, census.gap),
                           errors->force * decay / sqrt(plan->sphere_count));
  if (!(work > least_work * plan->settings.thermal_energy)) errors->of[PS_CUTOFF] = 0;
  errors->valid |= errors->of[PS_CUTOFF] > 0;
  return POLSPHERE_OK;
}

/* The neighbours to blame may be anywhere up to the cutoff, or the nearest ones beyond it. The new
 * switch starts far enough past them for screening to hide it. Without salt it must span them all.
 */
static double better_cutoff(const ps_plan *plan, double error, double gap, double span) {
  const ps_law *law = &plan->law;
  const double aim = ps_tolerance_at(&plan->settings, PS_CUTOFF, 0);
  if (error <= aim || ps_has_mesh(plan)) return 0;
  const double passed =
      error > 0.1 && isfinite(gap) ? fmax(law->cutoff, gap) : law->cutoff - law->smooth;
  const double start = fmin(passed + 1.2 * log(fmin(error, 1) / aim) / law->kappa, span);
  return isinf(start) ? 0 : start + fmax(law->smooth, plan->settings.auto_cutoff ? 0 : start / 4);
}

polsphere_status ps_write_estimate(const ps_taken_step *step, bool studies, ps_errors *errors,
                                   polsphere_estimate *estimate, ps_nonlinear_error *nonlinear) {
  enum { STEPS_A_MEASUREMENT = 20 };
  const ps_plan *plan = step->plan;
  double gap = 0;
  double span = INFINITY;
  if (studies && errors->valid)
    PS_TRY(ps_study_truncation(step, errors->shaken, estimate, nonlinear));
  PS_TRY(judge_lone_spheres(step, errors, &gap));
  if (!step->is_periodic) PS_TRY(ps_measure_span(step->runtime, plan->walls, step->system, &span));

  const double *of = errors->of;
  const double of_walls = plan->settings.longrange ? 0 : of[PS_MESH];
  if (ps_is_controlled(&plan->settings)) {
    estimate->degree = hypot(hypot(hypot(of[PS_DEGREES], of[PS_MODES]), of[PS_RANGES]),
                             hypot(of[PS_SWEEPS], of_walls));
    estimate->better_nmax = plan->summary.nmax;
  }
  if (ps_aims_at_convergence(&plan->settings))
    estimate->better_accuracy = ps_better_accuracy(plan, estimate->degree);
  estimate->cutoff = plan->settings.longrange ? 0 : of[PS_CUTOFF];
  estimate->mesh = plan->settings.longrange ? hypot(of[PS_MESH], of[PS_CUTOFF]) : 0;
  estimate->better_cutoff = better_cutoff(plan, of[PS_CUTOFF], gap, span);
  estimate->melted = errors->shaken;
  estimate->valid = errors->valid;
  estimate->cost = STEPS_A_MEASUREMENT;
  if (!errors->valid) errors->of[PS_CUTOFF] = 0;
  if (!errors->valid) *estimate = (polsphere_estimate){.better_nmax = plan->summary.nmax};
  return POLSPHERE_OK;
}
