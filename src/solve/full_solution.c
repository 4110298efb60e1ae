#include "solve/full_solution.h"

enum {
  LEAST_DEPTH = 3,     /* of Anderson's ring; enough where near sweeps do half of the work */
  SHALLOW_DEPTH = 5,   /* enough for a suspension */
  SHALLOW_SWEEPS = 16, /* after which the system counts as hard, and the ring is deepened */
  PLAIN_SWEEPS = 8,    /* that a good start is given with no mixing, which saves memory */
};

/* ---- Ever greater efforts ---- */

static bool has_reached(const ps_iteration *iteration, double tol) {
  return ps_is_within(iteration, tol) && ps_passes_held(iteration->H);
}

/* Goes on from the guess in hand, or from zero if that is no good. */
static polsphere_status regroup(ps_iteration *iteration, ps_care care) {
  const bool held = ps_passes_held(iteration->H);
  iteration->fit[PS_FIT_CHANGED] += !held;
  iteration->answer->report.sweeps++;
  PS_TRY(ps_begin_passes(iteration->H, held ? care : PS_EXACT_PASSES));
  (held && iteration->answer->report.residual < 1 ? ps_guess_again : ps_guess_zero)(iteration);
  return POLSPHERE_OK;
}

/* The rings of all processes together keep within these bytes. */
static int affordable_depth(const ps_operator *H, int wanted, double bytes) {
  const double slot =
      2 * sizeof(double) * fmax(H->totals.spheres, H->plan->sphere_count) * (double)H->spheres.size;
  return (int)fmax(LEAST_DEPTH, fmin(bytes / slot, wanted));
}

/* Near sweeps and fast passes help an easy system, and could hinder a hard one. */
static polsphere_status converge(ps_full_solution *solution, double tol, ps_care care) {
  ps_iteration *iteration = &solution->iteration;
  const ps_operator *H = iteration->H;
  const polsphere_report *report = &iteration->answer->report;
  const int first_sweep = report->sweeps;
  const int last_sweep = first_sweep + H->plan->settings.maxiter;
  const bool near = care == PS_FAST_PASSES && !solution->is_hard && ps_has_near_sweeps(H);
  const int shallow = affordable_depth(H, SHALLOW_DEPTH, 5e7);
  const ps_effort usual = {tol, (int)fmin(first_sweep + SHALLOW_SWEEPS, last_sweep),
                           near ? LEAST_DEPTH : shallow, near, true};
  PS_TRY(ps_iterate(&solution->convergence, iteration, usual));
  if (has_reached(iteration, tol)) return POLSPHERE_OK;
  const bool had_bad_start = report->sweeps == first_sweep || !ps_passes_held(H);
  if (!had_bad_start) {
    solution->is_hard = true;
    solution->needs_exact_passes |= ps_passes_are_provisional(H) && !ps_prefers_changes(H);
    if (report->sweeps >= last_sweep) return POLSPHERE_OK;
  }
  PS_TRY(regroup(iteration, PS_EXACT_PASSES));
  return ps_iterate(
      &solution->convergence, iteration,
      (ps_effort){tol, last_sweep,
                  .depth = had_bad_start ? shallow : affordable_depth(H, PS_MAX_FIT, 2e9)});
}

static polsphere_status solve_directly(ps_full_solution *solution) {
  ps_iteration *iteration = &solution->iteration;
  PS_TRY(ps_begin_passes(iteration->H, PS_EXACT_PASSES));
  PS_TRY(ps_solve_directly(&solution->direct, iteration->H, iteration->guess));
  iteration->answer->report.direct = true;
  ps_guess_again(iteration);
  return ps_iterate(&solution->convergence, iteration, (ps_effort){INFINITY, .depth = 1});
}

static polsphere_status solve_to(ps_full_solution *solution, double tol, ps_care care) {
  const ps_iteration *iteration = &solution->iteration;
  const polsphere_settings *settings = &iteration->H->plan->settings;
  if (!settings->direct) PS_TRY(converge(solution, tol, care));
  if (settings->direct || (!has_reached(iteration, tol) && ps_can_solve_directly(iteration->H)))
    PS_TRY(solve_directly(solution));
  if (has_reached(iteration, tol)) return POLSPHERE_OK;
  return ps_fail(iteration->H->runtime->fault, POLSPHERE_NOT_CONVERGED,
                 "the solve did not converge: the residual is %.3g, above tol %g, at the limit of "
                 "maxiter %d sweeps. Raise maxiter or tol, lower nmax, or keep the spheres apart "
                 "with a harder core; with little salt, try a wider smooth",
                 iteration->answer->report.residual, tol, settings->maxiter);
}

/* The accuracy may ask for less of a residual than the settings' tol does. */
static double tol_of(const ps_plan *plan) {
  if (!ps_is_controlled(&plan->settings)) return plan->settings.tol;
  return fmin(plan->settings.tol, 0.8 * ps_tolerance(plan, PS_SWEEPS));
}

/* ---- `sweeps N` ---- */

/* Extra sweeps are mostly for the closest pairs, so they go to make rows of three. */
static ps_effort fixed_effort(const ps_full_solution *solution) {
  const ps_operator *H = solution->iteration.H;
  const ps_plan *plan = H->plan;
  const bool is_loose =
      (plan->settings.accuracy > 0 || ps_is_for_liquid(plan)) && ps_aim(&plan->settings) >= 1e-3;
  return (ps_effort){.last_sweep = plan->settings.sweeps + solution->extra_sweeps,
                     .follow_ups = solution->extra_sweeps > 0 ? 2 : 1,
                     .near_only = is_loose && ps_has_near_sweeps(H)};
}

/* Under the control, the residual counts against the whole surface potential, and steers the sweeps
 * of the steps to come. Returns the largest that this one may keep. */
static double steer_sweeps(ps_full_solution *solution) {
  const ps_iteration *iteration = &solution->iteration;
  const ps_plan *plan = iteration->H->plan;
  if (!ps_is_controlled(&plan->settings)) return fmax(0.05, plan->settings.tol);
  const double wanted =
      fmax(tol_of(plan), ps_tolerance(plan, PS_SWEEPS) / 4 *
                             sqrt(iteration->H->totals.source_norm / iteration->induced_norm));
  const double residual = iteration->answer->report.residual;
  if (residual > wanted && solution->extra_sweeps < SHALLOW_SWEEPS) solution->extra_sweeps++;
  if (residual < wanted / 4 && solution->extra_sweeps > 0) solution->extra_sweeps--;
  return 1.5 * wanted;
}

/* A jump of the system is solved to tol, and so is a large residual that no accuracy bounds. */
static polsphere_status make_fixed_sweeps(ps_full_solution *solution, ps_care care) {
  ps_iteration *iteration = &solution->iteration;
  const ps_plan *plan = iteration->H->plan;
  PS_TRY(ps_iterate(&solution->convergence, iteration, fixed_effort(solution)));
  const bool trusted = ps_is_continuous(iteration) && ps_passes_held(iteration->H);
  const double allowed = trusted ? steer_sweeps(solution) : 0;
  if (trusted && ps_is_within(iteration, allowed)) return POLSPHERE_OK;
  const bool is_bounded = trusted && ps_is_controlled(&plan->settings);
  if (!is_bounded) care = PS_EXACT_PASSES;
  PS_TRY(regroup(iteration, care));
  return solve_to(solution, is_bounded ? allowed / 2 : tol_of(plan), care);
}

/* ---- Finite differences ---- */

/* A move that leaves less than the first is solved to the second, if it may be differenced. */
static const double tiny_move = 1e-2;
static const double finest_tol = 1e-12;

/* A solve to tol has an error that would swamp the effect of a tiny move. So the next solve aims at
 * the same residual as the last, and the error drops out of the difference between their forces. */
static polsphere_status follow_tiny_move(ps_full_solution *solution) {
  ps_iteration *iteration = &solution->iteration;
  polsphere_report *report = &iteration->answer->report;
  iteration->keeps_residual = true;
  PS_TRY(ps_iterate(&solution->convergence, iteration,
                    (ps_effort){finest_tol, .depth = SHALLOW_DEPTH}));
  if (report->residual < tiny_move && !has_reached(iteration, finest_tol)) {
    PS_TRY(regroup(iteration, PS_EXACT_PASSES));
    PS_TRY(converge(solution, finest_tol, PS_EXACT_PASSES));
  }
  iteration->keeps_residual = has_reached(iteration, finest_tol);
  if (!iteration->keeps_residual) return regroup(iteration, PS_EXACT_PASSES);
  report->residual = fmax(report->residual, iteration->history.residual);
  return POLSPHERE_OK;
}

static void record_guesses_and_residuals(void *job, ps_slice slice) {
  ps_full_solution *solution = job;
  const ps_anderson *mixer = &solution->convergence.mixer;
  ps_history *history = ps_history_of(solution);
  for (size_t i = slice.begin; i < slice.end; i++) {
    double *residual = ps_ring_row(mixer, mixer->residuals, mixer->newest, i);
    if (solution->iteration.keeps_residual)
      ps_add_scaled(ps_size_of(mixer->spheres, i), 1, ps_kept_residual(history, i), residual);
    ps_record_residual(history, i, residual);
    ps_record(history, i, ps_guess_of(&solution->iteration, i));
  }
}

static polsphere_status solve_for_differences(ps_full_solution *solution, double tol) {
  ps_iteration *iteration = &solution->iteration;
  const ps_history *history = &iteration->history;
  if (history->kept > 0 && history->residual >= 0 && history->residual <= tol)
    PS_TRY(follow_tiny_move(solution));
  if (!iteration->keeps_residual) PS_TRY(solve_to(solution, tol, PS_EXACT_PASSES));
  ps_for_each(iteration->H->runtime, iteration->H->spheres.owned, record_guesses_and_residuals,
              solution);
  return POLSPHERE_OK;
}

/* ---- The two entries ---- */

static polsphere_status begin(ps_iteration *iteration, ps_operator *H, ps_answer *answer,
                              ps_care care) {
  *iteration = (ps_iteration){H, answer, iteration->history, .guess = iteration->guess};
  PS_RESERVE(&H->runtime->pool, iteration->guess, ps_numbers(&H->spheres));
  return ps_begin_passes(H, care);
}

polsphere_status ps_solve_from_history(ps_full_solution *solution, ps_operator *H,
                                       const polsphere_system *system, ps_answer *answer) {
  ps_iteration *iteration = &solution->iteration;
  ps_history *history = &iteration->history;
  const polsphere_settings *settings = &H->plan->settings;
  const double tol = tol_of(H->plan);
  PS_TRY(ps_open_history(history, H->runtime, H->plan, system, &H->spheres));
  const bool timestep = history->kept > 0 && system->next_step;
  const bool differenced = history->slots > 0 && !system->next_step && !system->tol_suffices &&
                           !settings->direct && tol > finest_tol;
  if (!timestep) solution->is_hard = solution->needs_exact_passes = false;
  if (!ps_is_controlled(settings)) solution->extra_sweeps = 0;
  const ps_care care = timestep && !solution->needs_exact_passes ? PS_FAST_PASSES : PS_EXACT_PASSES;
  PS_TRY(begin(iteration, H, answer, care));
  iteration->records = history->slots > 0 && !differenced;
  (history->kept > 0 ? ps_guess_from_history : ps_guess_zero)(iteration);

  if (differenced)
    PS_TRY(solve_for_differences(solution, tol));
  else if (timestep && settings->sweeps > 0 && !settings->direct)
    PS_TRY(make_fixed_sweeps(solution, care));
  else
    PS_TRY(solve_to(solution, tol, care));

  if (history->slots == 0) return POLSPHERE_OK;
  const double *fit = timestep && ps_is_continuous(iteration) ? iteration->fit : NULL;
  ps_advance_history(history, fit, H->totals.spheres, settings->kappa);
  if (differenced) history->residual = answer->report.residual;
  return POLSPHERE_OK;
}

polsphere_status ps_solve_afresh(ps_full_solution *solution, ps_operator *H,
                                 const ps_full_solution *nearby, ps_answer *answer) {
  ps_iteration *iteration = &solution->iteration;
  const double tol = tol_of(H->plan);
  const ps_care care = nearby && !nearby->needs_exact_passes ? PS_FAST_PASSES : PS_EXACT_PASSES;
  PS_TRY(begin(iteration, H, answer, care));
  ps_guess_from(iteration, nearby ? &nearby->iteration : NULL);
  if (nearby && !nearby->is_hard) {
    PS_TRY(ps_iterate(&solution->convergence, iteration,
                      (ps_effort){tol, PLAIN_SWEEPS, 0, ps_has_near_sweeps(H), true}));
    if (has_reached(iteration, tol)) return POLSPHERE_OK;
    PS_TRY(regroup(iteration, care));
  }
  return solve_to(solution, tol, care);
}

void ps_drop_scratch(ps_full_solution *solution, ps_pool *pool) {
  PS_RELEASE(pool, solution->convergence.mixer.updates);
  PS_RELEASE(pool, solution->convergence.mixer.residuals);
}
