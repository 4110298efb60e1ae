#include "solver/solver.h"

#include "solver/examine.h"
#include "solver/guess.h"

#include <math.h>

enum {
  SHALLOW_DEPTH = 5,   /* of Anderson's ring; enough for a suspension */
  NEAR_DEPTH = 3,      /* enough where near sweeps do half of the work */
  SHALLOW_SWEEPS = 16, /* after which the system counts as hard, and the ring is deepened */
};

/* `sweeps N` goes on to tol if it leaves more than this. */
static const double large_residual = 0.05;

/* From this accuracy up, every second one of `sweeps N` is a near sweep. */
static const double loose_accuracy = 1e-3;

/* The deep rings of all processes together stay below this many bytes. */
static const double deep_memory = 2e9;

static polsphere_status restart_mixer(ps_iteration *iteration, int depth) {
  return ps_restart_anderson(&iteration->mixer, iteration->problem->runtime,
                             &iteration->problem->spheres, depth);
}

/* Mixes until the guess converges or the report counts `limit` sweeps. The pass that is expected to
 * be the last is a force pass, which then costs no sweep of its own. */
static polsphere_status converge(ps_solver *solver, int depth, bool with_near, int limit,
                                 bool *converged) {
  ps_iteration *iteration = &solver->iteration;
  polsphere_report *report = &iteration->problem->report;
  const polsphere_settings *settings = &iteration->problem->plan->settings;
  PS_TRY(restart_mixer(iteration, depth));
  double blended = 0;   /* the relative residual of the last blend */
  bool checked = false; /* by a force pass in vain, perhaps for the rounding of floats */
  for (bool last = false;; report->sweeps++) {
    PS_TRY(ps_examine_guess(iteration, last ? PS_BY_FORCES : PS_BY_SWEEP));
    if (!ps_floats_were_safe(iteration->problem, iteration->sums)) return POLSPHERE_OK;
    *converged = ps_has_converged(iteration);
    if (*converged && last) return POLSPHERE_OK;
    if (!*converged && (report->sweeps >= limit || isnan(report->residual))) return POLSPHERE_OK;

    if (iteration->mixer.filled == 1 && !iteration->guess_is_zero && report->residual > 1 &&
        report->sweeps == 0) { /* the history is worse than none */
      ps_guess_zero(iteration);
      PS_TRY(restart_mixer(iteration, depth));
      continue;
    }
    if (blended > 0) solver->rate = fmin(report->residual / blended, 1);
    blended = ps_choose_blend(&iteration->mixer, iteration->sums + PS_PRODUCTS) /
              sqrt(iteration->sums[PS_INDUCED_NORM]);
    checked |= last;
    last = *converged || solver->rate * blended <= settings->tol ||
           report->sweeps + 1 == settings->maxiter;
    const bool leave_change = iteration->float_changes && !last && !checked;
    PS_TRY(
        ps_guess_from_blend(iteration, (ps_blend_request){with_near && !*converged, leave_change}));
  }
}

/* Goes on in double precision from the guess in hand, or from zero if that is no good. */
static polsphere_status regroup(ps_iteration *iteration) {
  ps_problem *problem = iteration->problem;
  problem->report.sweeps++;
  iteration->float_changes = false;
  if (problem->coupling.single) PS_TRY(ps_bind(problem, false));
  if (problem->report.residual < 1)
    ps_keep_guess(iteration);
  else
    ps_guess_zero(iteration);
  return POLSPHERE_OK;
}

static polsphere_status solve_directly(ps_solver *solver, bool *converged) {
  ps_iteration *iteration = &solver->iteration;
  if (iteration->problem->coupling.single) PS_TRY(ps_bind(iteration->problem, false));
  PS_TRY(ps_solve_directly(iteration->problem, &solver->direct, iteration->guess));
  ps_keep_guess(iteration);
  PS_TRY(restart_mixer(iteration, 1));
  PS_TRY(ps_examine_guess(iteration, PS_BY_FORCES));
  *converged = ps_has_converged(iteration);
  return POLSPHERE_OK;
}

static polsphere_status solve_to_tol(ps_solver *solver, bool warm) {
  ps_iteration *iteration = &solver->iteration;
  ps_problem *problem = iteration->problem;
  const polsphere_settings *settings = &problem->plan->settings;
  const int spent = problem->report.sweeps; /* by `sweeps N`, and not held against maxiter */
  problem->report.sweeps = 0;

  /* Near sweeps help an easy system, and could hinder a hard one. */
  const bool with_near = warm && !solver->hard && problem->plan->law.near_gap > 0;
  const int shallow_limit = (int)fmin(SHALLOW_SWEEPS, settings->maxiter);
  bool converged = false;
  if (!settings->direct)
    PS_TRY(converge(solver, with_near ? NEAR_DEPTH : SHALLOW_DEPTH, with_near, shallow_limit,
                    &converged));
  solver->hard |= !converged;
  if (!settings->direct && !converged && problem->report.sweeps < settings->maxiter) {
    const double slot = 2 * sizeof(double) * iteration->sums[PS_SPHERES] * problem->spheres.size;
    const int depth = (int)fmax(SHALLOW_DEPTH, fmin(deep_memory / slot, PS_MAX_FIT));
    solver->floats_stalled |= problem->coupling.single;
    PS_TRY(regroup(iteration));
    PS_TRY(converge(solver, depth, false, settings->maxiter, &converged));
  }
  if (!converged && (settings->direct || ps_can_solve_directly(problem)))
    PS_TRY(solve_directly(solver, &converged));
  problem->report.sweeps += spent;
  if (!converged)
    return ps_fail(
        problem->runtime->fault, POLSPHERE_NOT_CONVERGED,
        "the solve did not converge: the residual is %.3g, above tol %g, at the limit of "
        "maxiter %d sweeps. Raise maxiter or tol, lower nmax, or keep the spheres apart "
        "with a harder core; with little salt, try a wider smooth",
        problem->report.residual, settings->tol, settings->maxiter);
  ps_record_solution(iteration);
  return POLSPHERE_OK;
}

/* Whether this step continues the trajectory in the history. Known only after a reduction. */
static bool is_continuous(const ps_iteration *iteration) {
  const ps_predictor *predictor = &iteration->predictor;
  return iteration->sums[PS_CHANGED_SPHERES] == 0 &&
         iteration->sums[PS_SPHERES] == predictor->spheres &&
         !ps_is_unrelated(iteration->sums + PS_FIT) &&
         !ps_has_jumped(predictor->kappa, iteration->problem->plan->settings.kappa);
}

static polsphere_status sweep_fixed(ps_solver *solver) {
  ps_iteration *iteration = &solver->iteration;
  ps_problem *problem = iteration->problem;
  const polsphere_settings *settings = &problem->plan->settings;
  const bool near = settings->accuracy >= loose_accuracy && problem->plan->law.near_gap > 0;
  for (int pair = 0; pair < settings->sweeps / 2; pair++)
    PS_TRY(ps_guess_from_sweeps(iteration, near ? PS_NEAR_SECOND_SWEEP : PS_FULL_SECOND_SWEEP));
  if (settings->sweeps % 2 == 1) PS_TRY(ps_guess_from_sweeps(iteration, PS_NO_SECOND_SWEEP));
  problem->report.sweeps = settings->sweeps;
  PS_TRY(ps_examine_guess(iteration, PS_AS_FINAL));
  if (is_continuous(iteration) && ps_floats_were_safe(problem, iteration->sums) &&
      (problem->report.residual <= large_residual || ps_has_converged(iteration)))
    return POLSPHERE_OK;
  iteration->predictor.kept = 1; /* the older solution is overwritten */
  PS_TRY(regroup(iteration));
  return solve_to_tol(solver, false);
}

static void remember(ps_solver *solver, bool next_step) {
  ps_iteration *iteration = &solver->iteration;
  ps_predictor *predictor = &iteration->predictor;
  const ps_plan *plan = iteration->problem->plan;
  const double *sums = iteration->sums;
  ps_advance_history(predictor, next_step && is_continuous(iteration) ? sums + PS_FIT : NULL);
  predictor->spheres = sums[PS_SPHERES];
  predictor->kappa = plan->settings.kappa;
}

static polsphere_status begin(ps_problem *problem, ps_solver *solver, ps_float_use floats) {
  ps_iteration *iteration = &solver->iteration;
  iteration->problem = problem;
  iteration->changed_spheres = 0;
  iteration->float_changes = floats == PS_FLOAT_CHANGES;
  if (!(solver->rate > 0)) solver->rate = 1;
  ps_pool *pool = &problem->runtime->pool;
  const size_t count = problem->spheres.owned * (size_t)problem->spheres.size;
  PS_RESERVE(pool, iteration->guess, count);
  if (iteration->float_changes) {
    PS_RESERVE(pool, iteration->change, count);
    PS_RESERVE(pool, iteration->known_update, count);
  }
  return ps_bind(problem, floats == PS_ALL_FLOATS);
}

polsphere_status ps_solve_step(ps_problem *problem, const polsphere_system *system,
                               ps_solver *solver) {
  ps_iteration *iteration = &solver->iteration;
  const ps_plan *plan = problem->plan;
  PS_TRY(ps_open_history(&iteration->predictor, problem->runtime, plan, system));
  const bool has_history = iteration->predictor.kept > 0;
  const bool next_step = has_history && system->next_step;
  solver->floats_stalled &= next_step;
  solver->hard &= next_step;
  PS_TRY(begin(problem, solver,
               next_step && !solver->floats_stalled ? ps_usable_floats(problem) : PS_NO_FLOATS));

  if (has_history)
    ps_guess_from_history(iteration);
  else
    ps_guess_zero(iteration);
  const bool fixed = next_step && plan->settings.sweeps > 0 && !plan->settings.direct;
  PS_TRY(fixed ? sweep_fixed(solver) : solve_to_tol(solver, next_step));
  if (iteration->predictor.slots > 0) remember(solver, next_step);
  ps_finish_problem(problem, iteration->sums);
  return POLSPHERE_OK;
}

polsphere_status ps_solve_afresh(ps_problem *problem, ps_solver *solver, double *fields) {
  PS_TRY(begin(problem, solver, PS_NO_FLOATS));
  solver->iteration.fields = fields;
  ps_guess_zero(&solver->iteration);
  PS_TRY(solve_to_tol(solver, false));
  ps_finish_problem(problem, solver->iteration.sums);
  return POLSPHERE_OK;
}
