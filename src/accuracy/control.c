#include "accuracy/control.h"

#include "accuracy/estimate.h"
#include "accuracy/levels.h"
#include "base/hash.h"
#include "planner/planner.h"

/* Shares of the accuracy. The reference has an error too, which the first allows for. A plan that
 * is loosened must keep the bound with room to spare, or it would soon be tightened again. */
static const double trusted_share = 0.9;
static const double share_for_holding = 0.5;
static const double first_loosening = 0.9;
static const double later_loosening = 0.5;

enum { FIRST_PAUSE = 64, LONGEST_PAUSE = 16384 }; /* in calls */

typedef struct {
  ps_control *control;
  ps_step step;
  polsphere_stage stage;
  bool is_first, has_replanned;
  ps_pool pool; /* for what a measurement hands on */
} call;

static ps_taken_step as_taken(const call *now) {
  const ps_step *step = &now->step;
  return (ps_taken_step){step->runtime,
                         step->plan,
                         &now->control->references,
                         step->system,
                         step->solver,
                         step->output.force,
                         step->plan->summary.oriented ? step->output.torque : NULL,
                         step->is_periodic};
}

/* ---- Before the step ---- */

static uint64_t hash_input(const ps_plan *plan) {
  const polsphere_settings *settings = &plan->settings;
  const double numbers[] = {
      settings->kappa,       settings->smooth,     settings->sweeps,
      settings->tol,         settings->longrange,  settings->estimate,
      settings->auto_cutoff, settings->dielectric, rint(log2(plan->sphere_count))};
  return ps_hash_in(ps_input_key(plan), numbers, sizeof numbers);
}

static polsphere_stage stage_of(const polsphere_system *system) {
  if (system->stage != POLSPHERE_STAGE_AUTO) return system->stage;
  if (system->next_step) return POLSPHERE_STAGE_STEP;
  return system->tol_suffices ? POLSPHERE_STAGE_HOLD : POLSPHERE_STAGE_START;
}

static polsphere_status set_levels(call *now, ps_levels levels) {
  if (memcmp(&levels, &now->step.plan->levels, sizeof levels) == 0) return POLSPHERE_OK;
  now->has_replanned = true;
  ps_history *history = ps_history_of(&now->step.solver->full_solution);
  ps_shorten_history(history, 1);
  ps_forget_residual(history);
  return ps_set_levels(now->step.runtime, levels, now->step.plan);
}

/* New input starts from the model, but within a run the levels outlast a change of it. */
static polsphere_status begin(call *now) {
  ps_control *control = now->control;
  const ps_plan *plan = now->step.plan;
  now->stage = stage_of(now->step.system);
  const bool within_run =
      now->stage == POLSPHERE_STAGE_STEP || now->step.system->stage == POLSPHERE_STAGE_HOLD;
  const uint64_t input =
      plan->generation == control->generation ? control->input : hash_input(plan);
  now->is_first = control->input == 0 || now->step.system->starts_anew ||
                  (input != control->input && !within_run);
  control->input = input;
  control->generation = plan->generation;
  if (now->is_first) {
    control->calls = control->next_loosening = control->loosening_pause = control->next_study = 0;
    control->finding = (ps_finding){.number = control->finding.number};
    if (now->stage == POLSPHERE_STAGE_HOLD) now->stage = POLSPHERE_STAGE_START_HOLD;
  }
  const bool holds = now->stage == POLSPHERE_STAGE_START_HOLD;
  const bool is_controlled = ps_is_controlled(&plan->settings);
  ps_levels levels = now->is_first || !is_controlled ? (ps_levels){{0}} : plan->levels;
  return set_levels(now, holds && is_controlled ? ps_levels_for_holding(levels) : levels);
}

/* ---- A measurement, and what follows from it ---- */

static bool covers_cutoff(const polsphere_settings *settings) {
  return settings->auto_cutoff || settings->longrange;
}

static double bound_of(const call *now) {
  return ps_aim(&now->step.plan->settings) * trusted_share *
         (now->stage == POLSPHERE_STAGE_START_HOLD ? share_for_holding : 1);
}

static polsphere_status measure(call *now, ps_errors *errors) {
  const polsphere_settings *settings = &now->step.plan->settings;
  const ps_taken_step taken = as_taken(now);
  ps_pool_free(&now->pool);
  ps_drop_scratch(&now->step.solver->full_solution, &now->step.solver->H.runtime->pool);
  const bool with_cutoff =
      covers_cutoff(settings) || settings->estimate || now->step.wants_estimate;
  return ps_measure_errors(&taken, with_cutoff, &now->pool, errors);
}

static polsphere_status step_again(call *now, ps_levels levels) {
  polsphere_system system = *now->step.system;
  system.tol_suffices |= system.next_step;
  system.next_step = false;
  PS_TRY(set_levels(now, levels));
  return ps_take_step(now->step.solver, now->step.plan, &system, &now->step.output);
}

/* What the plan's own causes may leave, beside the cutoff's share and their own scatter. */
static double room_for_plan(const call *now, const ps_errors *errors) {
  const polsphere_settings *settings = &now->step.plan->settings;
  const bool shares = covers_cutoff(settings) && errors->of[PS_CUTOFF] > 0.1 * ps_aim(settings);
  const double left = shares ? sqrt(1 - ps_square(ps_allotment_of(PS_CUTOFF).share)) : 1;
  return bound_of(now) * left / (1 + 2 * errors->scatter);
}

/* One cause, as far as the errors promise, and back if they were wrong. */
static polsphere_status loosen(call *now, ps_cause cause, double share, int least,
                               ps_errors *errors) {
  for (;;) {
    const ps_levels before = now->step.plan->levels;
    ps_levels looser = before;
    looser.of[cause] = (int)fmax(
        ps_loosest_level(now->step.plan, errors, cause, share * room_for_plan(now, errors)), least);
    if (looser.of[cause] >= before.of[cause]) return POLSPHERE_OK;
    ps_errors found;
    PS_TRY(step_again(now, looser));
    PS_TRY(measure(now, &found));
    if (!found.valid || found.shaken || found.plan > share * room_for_plan(now, &found))
      return step_again(now, before);
    *errors = found;
    now->control->finding.has_loosened = true;
  }
}

static polsphere_status fit_levels(call *now, ps_errors *errors) {
  ps_control *control = now->control;
  const ps_plan *plan = now->step.plan;
  const ps_levels before = plan->levels;
  ps_levels levels = before;
  while (ps_tighten(errors, room_for_plan(now, errors), &levels)) {
    control->finding.has_tightened = true;
    PS_TRY(step_again(now, levels));
    PS_TRY(measure(now, errors));
  }
  control->bound = bound_of(now);
  const bool may_loosen = now->is_first || (now->stage == POLSPHERE_STAGE_STEP &&
                                            control->calls >= control->next_loosening);
  const bool is_sound =
      errors->valid && !errors->shaken &&
      !(covers_cutoff(&plan->settings) && errors->of[PS_CUTOFF] > ps_aim(&plan->settings));
  if (!may_loosen || !is_sound || now->stage == POLSPHERE_STAGE_START_HOLD) return POLSPHERE_OK;

  for (int cause = PS_LEVELS - 1; cause >= 0; cause--)
    if (levels.of[cause] == before.of[cause])
      PS_TRY(loosen(now, cause, now->is_first ? first_loosening : later_loosening,
                    ps_is_for_liquid(plan) ? ps_allotment_of(cause).lowest : 0, errors));
  if (now->has_replanned && !now->is_first) {
    control->loosening_pause = (long)fmax(2.0 * (double)control->loosening_pause, FIRST_PAUSE);
    control->next_loosening = control->calls + control->loosening_pause;
  }
  return POLSPHERE_OK;
}

static uint64_t hash_for_cutoff(const polsphere_settings *settings) {
  return ps_hash_in(PS_FIRST_HASH, (double[]){settings->kappa, settings->accuracy},
                    sizeof(double[2]));
}

double ps_least_cutoff(const ps_control *control, const polsphere_settings *settings) {
  return control->cutoff_key == hash_for_cutoff(settings) ? control->least_cutoff : 0;
}

/* The study of a cluster costs far more than a small system's steps, so it is made ever more
 * rarely. */
static polsphere_status record_finding(call *now, const ps_errors *errors) {
  ps_control *control = now->control;
  ps_finding *finding = &control->finding;
  const polsphere_settings *settings = &now->step.plan->settings;
  const ps_taken_step taken = as_taken(now);
  const bool studies =
      now->step.wants_estimate || (settings->estimate && control->calls >= control->next_study);
  if (studies && errors->valid)
    control->next_study =
        control->calls + (long)fmin(fmax((double)control->calls, FIRST_PAUSE), LONGEST_PAUSE);
  finding->errors = *errors;
  PS_TRY(ps_write_estimate(&taken, studies, &finding->errors, &finding->estimate,
                           &finding->nonlinear));
  const double own =
      ps_is_controlled(settings)
          ? errors->plan
          : hypot(hypot(finding->estimate.degree, finding->estimate.order), errors->of[PS_MESH]);
  finding->total = hypot(own, covers_cutoff(settings) ? finding->errors.of[PS_CUTOFF] : 0);
  if (settings->auto_cutoff && !settings->longrange &&
      finding->errors.of[PS_CUTOFF] > 0.7 * ps_aim(settings)) {
    control->least_cutoff = finding->estimate.better_cutoff;
    control->cutoff_key = hash_for_cutoff(settings);
  }
  return POLSPHERE_OK;
}

/* The factor by which the error may rise before something must be done or said. */
static double room_to_rise(const call *now) {
  const polsphere_settings *settings = &now->step.plan->settings;
  const double share = now->control->finding.total / ps_aim(settings);
  if (!ps_is_controlled(settings) || share > PS_WARNING_SHARE) return INFINITY;
  return (share < 1 ? 1 : PS_WARNING_SHARE) / share;
}

/* A held plan also meets wild trial moves, which are soon taken back and deserve no warning. */
static bool awaits_confirmation(const ps_control *control) {
  enum { CONFIRMING_CALLS = 5 };
  return control->high_in_a_row > 0 && control->high_in_a_row < CONFIRMING_CALLS;
}

static polsphere_status check(call *now) {
  ps_control *control = now->control;
  ps_finding *finding = &control->finding;
  finding->is_first = now->is_first;
  finding->was_held = now->stage == POLSPHERE_STAGE_HOLD;
  finding->has_tightened = now->has_replanned;
  finding->has_loosened = false;

  ps_errors errors;
  PS_TRY(measure(now, &errors));
  ps_note_measurement(&control->watch, &errors, now->is_first);
  if (ps_is_controlled(&now->step.plan->settings) && !finding->was_held)
    PS_TRY(fit_levels(now, &errors));
  else if (errors.plan > share_for_holding * bound_of(now) && finding->was_held)
    control->bound = INFINITY;
  PS_TRY(record_finding(now, &errors));
  const bool is_high =
      finding->was_held && errors.plan > PS_WARNING_SHARE * ps_aim(&now->step.plan->settings);
  control->high_in_a_row = is_high ? control->high_in_a_row + 1 : 0;
  finding->number += !awaits_confirmation(control);
  const ps_taken_step taken = as_taken(now);

  return ps_resume_watch(&control->watch, &taken, &errors, room_to_rise(now),
                         now->is_first || finding->has_loosened);
}

/* ---- The step ---- */

static polsphere_status is_check_due(call *now, bool *due) {
  ps_control *control = now->control;
  const bool must_refit = ps_is_controlled(&now->step.plan->settings) &&
                          now->stage != POLSPHERE_STAGE_HOLD && bound_of(now) < control->bound;
  *due = now->is_first || now->has_replanned || must_refit || now->step.wants_estimate ||
         awaits_confirmation(control);
  if (*due) return POLSPHERE_OK;
  const ps_taken_step taken = as_taken(now);
  return ps_is_measurement_due(
      &control->watch, &taken,
      now->stage == POLSPHERE_STAGE_STEP || now->stage == POLSPHERE_STAGE_HOLD, due);
}

polsphere_status ps_take_controlled_step(ps_control *control, ps_step step) {
  const polsphere_settings *settings = &step.plan->settings;
  ps_runtime *runtime = step.runtime;
  const bool is_watched = ps_is_controlled(settings) || settings->estimate ||
                          settings->auto_cutoff || step.wants_estimate;
  if (is_watched && !step.output.force)
    step.output.force = PS_RESERVE(&runtime->pool, control->force, 3 * (size_t)step.system->owned);
  PS_TRY(ps_check_memory(runtime));
  step.is_periodic |= step.system->box ? ps_is_periodic(step.system->box)
                                       : ps_is_alone(runtime) && step.system->ghosts > 0;
  call now = {control, step, .stage = POLSPHERE_STAGE_AUTO};
  PS_TRY(begin(&now));
  PS_TRY(ps_take_step(step.solver, step.plan, step.system, &step.output));

  bool due = false;
  if (is_watched) PS_TRY(is_check_due(&now, &due));
  const polsphere_status status = due ? check(&now) : POLSPHERE_OK;
  ps_pool_free(&now.pool);
  control->calls++;

  polsphere_report *report = &step.solver->answer.report;
  report->checked = due;
  report->checked_error = control->finding.total;
  report->replanned = now.has_replanned;
  report->short_cutoff =
      settings->auto_cutoff && ps_least_cutoff(control, settings) > settings->cutoff;
  report->outgrown |= step.plan->few_until > 0 && ps_is_by_size(step.plan) &&
                      now.stage != POLSPHERE_STAGE_HOLD &&
                      step.solver->H.totals.spheres > step.plan->few_until;
  return status;
}
