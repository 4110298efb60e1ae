#include "accuracy/watch.h"
#include <float.h>

/* In calls. The first look is early, since the sweeps leave their residual only on timesteps. */
enum {
  FIRST_LOOK = 3,
  BETWEEN_LOOKS = 10,
  BETWEEN_BRIEF_MEASUREMENTS = 20,
  SHORTEST_INTERVAL = 16,
  FIRST_INTERVAL = 128,
  LONGEST_INTERVAL = 2048
};

static double source_of(const ps_taken_step *step) {
  const ps_totals *totals = &step->solver->H.totals;
  return totals->source_norm > 0
             ? ps_energy_unit(step->plan) * totals->source_norm / sqrt(totals->spheres)
             : 1;
}

static polsphere_status read_signs(ps_watch *watch, const ps_taken_step *step, double *signs) {
  const ps_plan *plan = step->plan;
  const ps_solver *solver = step->solver;
  const size_t count = 3 * solver->H.spheres.owned;
  double sums[PS_SIGNS + 1] = {[PS_FORCE_SIGN] = ps_dot_rows(count, step->force, step->force)};
  if (step->torque) sums[PS_TORQUE_SIGN] = ps_dot_rows(count, step->torque, step->torque);
  if (ps_is_controlled(&plan->settings))
    PS_TRY(ps_add_up_crowding(&watch->crowding, step->runtime, solver, &sums[PS_CROWDING_SIGN],
                              &sums[PS_INDUCED_SIGN]));
  PS_TRY(ps_reduce(step->runtime, sums, PS_SIGNS, POLSPHERE_SUM));

  const double source = source_of(step);
  const double force = fmax(sqrt(sums[PS_FORCE_SIGN]), watch->least_force * source);
  const double per_force = force > 0 ? 1 / force : 0;
  const bool lags =
      plan->settings.sweeps > 0 && !plan->summary.pairwise && ps_is_controlled(&plan->settings);
  const double residual = lags ? sqrt(solver->full_solution.iteration.residual_norm /
                                      fmax(solver->H.totals.source_norm, DBL_MIN))
                               : 0;
  signs[PS_FORCE_SIGN] = force / source;
  signs[PS_TORQUE_SIGN] =
      fmax(sqrt(sums[PS_TORQUE_SIGN]) * per_force, PS_LEAST_LEVER * plan->radii.largest);
  signs[PS_INDUCED_SIGN] = sqrt(sums[PS_INDUCED_SIGN]) * per_force;
  signs[PS_CROWDING_SIGN] = sqrt(sqrt(sums[PS_CROWDING_SIGN]) * per_force);
  /* It is about the error that the sweeps leave, or up to ten times less. */
  signs[PS_RESIDUAL_SIGN] = fmax(residual * source * per_force, ps_aim(&plan->settings) / 100);
  signs[PS_TAIL_SIGN] = exp(-plan->law.kappa * plan->law.cutoff / 3);
  return POLSPHERE_OK;
}

/* No sum tells how far the error has leapt, but the crowding tells that it may have. */
static polsphere_status rule_out_leap(ps_watch *watch, const ps_taken_step *step, double crowding,
                                      bool *due) {
  const double least_change = 0.02;
  ps_leap_guard *guard = &watch->leap;
  guard->change += fabs(crowding - guard->crowding);
  guard->crowding = crowding;
  if (watch->calls < guard->next_call || guard->change <= least_change * crowding)
    return POLSPHERE_OK;
  guard->next_call = watch->calls + BETWEEN_BRIEF_MEASUREMENTS;
  guard->change = 0;
  double error = 0;
  PS_TRY(ps_measure_briefly(step, &error));
  *due = error > guard->most_error;
  return POLSPHERE_OK;
}

polsphere_status ps_is_measurement_due(ps_watch *watch, const ps_taken_step *step,
                                       bool follows_course, bool *due) {
  *due = ++watch->calls >= watch->interval;
  if (*due || (follows_course && watch->calls % BETWEEN_LOOKS != FIRST_LOOK)) return POLSPHERE_OK;
  double signs[PS_SIGNS];
  PS_TRY(read_signs(watch, step, signs));
  for (int k = 0; k < PS_SIGNS; k++) *due |= signs[k] < watch->low[k] || signs[k] > watch->high[k];
  if (*due || isinf(watch->leap.most_error)) return POLSPHERE_OK;
  return rule_out_leap(watch, step, signs[PS_CROWDING_SIGN], due);
}

/* A steady run is measured ever more rarely. */
void ps_note_measurement(ps_watch *watch, const ps_errors *errors, bool is_first) {
  const double change = ps_structural_error(errors) / watch->error;
  const double noise = 1.1 + errors->scatter / 2;
  watch->was_timed = watch->calls >= watch->interval;
  if (is_first)
    watch->interval = FIRST_INTERVAL;
  else if (change > noise || (!watch->was_timed && change < 1 / noise))
    watch->interval = (long)fmax((double)watch->calls / 4, SHORTEST_INTERVAL);
  else if (watch->was_timed && watch->interval < LONGEST_INTERVAL)
    watch->interval *= 2;
  watch->calls = 0;
}

/* The factor by which a sign may change. The error may follow its cube, while neighbours move into
 * a switch. A force that rises does no harm that the crowding would not show first. */
static double leeway_of(ps_sign sign, bool upward, double room) {
  if (sign == PS_RESIDUAL_SIGN) return 2;
  return fmin(sign == PS_FORCE_SIGN && upward ? fmax(room, 1.25) : fmax(cbrt(room), 1.1), 1.6);
}

/* Where a few spheres carry the error, three that come together may raise it tenfold, and no sum
 * foretells that. */
static bool may_leap(const ps_taken_step *step, const ps_errors *errors) {
  const double few_spheres = 0.15; /* the scatter in a liquid of some 150 */
  const double longest_leap = 30;
  return !errors->shaken && errors->scatter > few_spheres &&
         longest_leap * errors->of[PS_DEGREES] > ps_aim(&step->plan->settings);
}

/* What earlier measurements allowed still holds, until one comes by the clock alone. */
polsphere_status ps_resume_watch(ps_watch *watch, const ps_taken_step *step,
                                 const ps_errors *errors, double room, bool is_new) {
  double signs[PS_SIGNS];
  watch->error = ps_structural_error(errors);
  watch->least_force = errors->shaken ? errors->force / PS_CANCELLED / source_of(step) : 0;
  PS_TRY(read_signs(watch, step, signs));
  watch->leap = (ps_leap_guard){may_leap(step, errors) ? room * errors->plan : INFINITY,
                                signs[PS_CROWDING_SIGN], .next_call = BETWEEN_BRIEF_MEASUREMENTS};
  for (int k = 0; k < PS_SIGNS; k++) {
    const double low = k < PS_CROWDING_SIGN ? signs[k] / leeway_of(k, false, room) : 0;
    const double high = signs[k] * leeway_of(k, true, room);
    const bool forgets = is_new || (watch->was_timed && k != PS_RESIDUAL_SIGN);
    watch->low[k] = forgets ? low : fmin(watch->low[k], low);
    watch->high[k] = forgets ? high : fmax(watch->high[k], high);
  }
  return POLSPHERE_OK;
}
