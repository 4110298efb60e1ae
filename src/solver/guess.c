#include "solver/guess.h"

#include <string.h>

static void put_guess(const ps_iteration *iteration, size_t i) {
  ps_put_moments(&iteration->problem->coupling, 0, i, 1, ps_guess_of(iteration, i));
}

static void put_guesses(void *job, ps_share share) {
  for (size_t i = share.begin; i < share.end; i++) put_guess(job, i);
}

void ps_keep_guess(ps_iteration *iteration) {
  iteration->holds_change = false;
  ps_for_each(iteration->problem->runtime, iteration->problem->spheres.owned, put_guesses,
              iteration);
}

void ps_guess_zero(ps_iteration *iteration) {
  const ps_spheres *spheres = &iteration->problem->spheres;
  memset(iteration->guess, 0, spheres->owned * (size_t)spheres->size * sizeof(double));
  ps_keep_guess(iteration);
  iteration->guess_is_zero = true;
}

static void predict_guesses(void *job, ps_share share) {
  const ps_iteration *iteration = job;
  for (size_t i = share.begin; i < share.end; i++) {
    share.sums[0] += !ps_predict(&iteration->predictor, &iteration->problem->spheres, i,
                                 ps_guess_of(iteration, i));
    put_guess(iteration, i);
  }
}

void ps_guess_from_history(ps_iteration *iteration) {
  ps_sum_over(iteration->problem->runtime, iteration->problem->spheres.owned, predict_guesses,
              iteration, &iteration->changed_spheres, 1);
  iteration->guess_is_zero = iteration->holds_change = false;
}

/* Moves one sphere's guess, and keeps its change up to date unless that is NULL. */
typedef void move(const ps_iteration *iteration, size_t i, double *change);

static void take_blend(const ps_iteration *iteration, size_t i, double *change) {
  const ps_anderson *mixer = &iteration->mixer;
  double *guess = ps_guess_of(iteration, i);
  ps_blend(mixer, mixer->updates, i, guess);
  if (!change) return;
  ps_blend(mixer, mixer->residuals, i, change);
  if (iteration->float_changes)
    memcpy(iteration->known_update + i * mixer->size, guess, mixer->size * sizeof *guess);
}

static void take_update(const ps_iteration *iteration, size_t i, double *change) {
  const size_t size = (size_t)iteration->problem->spheres.size;
  double *guess = ps_guess_of(iteration, i);
  if (change) memcpy(change, guess, size * sizeof *guess);
  ps_take_induced(iteration->problem, i, guess);
  if (change) ps_subtract(size, guess, change, change);
}

static void add_induced(const ps_iteration *iteration, size_t i, double *change) {
  const size_t size = (size_t)iteration->problem->spheres.size;
  double induced[PS_MAX_SIZE];
  ps_take_induced(iteration->problem, i, induced);
  ps_add_scaled(size, 1, induced, ps_guess_of(iteration, i));
  if (change) ps_add_scaled(size, 1, induced, change);
}

typedef struct {
  const ps_iteration *iteration;
  move *moves; /* may be NULL */
  bool puts;
} sphere_loop;

static void move_and_put(void *job, ps_share share) {
  const sphere_loop *loop = job;
  const ps_iteration *iteration = loop->iteration;
  const ps_problem *problem = iteration->problem;
  double passing[PS_MAX_SIZE];
  for (size_t i = share.begin; i < share.end; i++) {
    double *change =
        iteration->float_changes ? iteration->change + i * (size_t)problem->spheres.size : passing;
    if (loop->moves) loop->moves(iteration, i, iteration->holds_change ? change : NULL);
    if (!loop->puts) continue;
    if (iteration->holds_change)
      ps_put_moments(&problem->coupling, 0, i, 0, change);
    else
      put_guess(iteration, i);
  }
}

/* Moves the guess, and leaves it or its change in the coupling. Fields must be taken out before the
 * precision changes, and moments put in after. */
static polsphere_status advance(ps_iteration *iteration, move *moves, bool leave_change) {
  ps_problem *problem = iteration->problem;
  iteration->guess_is_zero = false;
  iteration->holds_change = leave_change;
  const bool rebinds = iteration->float_changes && problem->coupling.single != leave_change;
  ps_for_each(problem->runtime, problem->spheres.owned, move_and_put,
              &(sphere_loop){iteration, moves, !rebinds});
  if (!rebinds) return POLSPHERE_OK;
  PS_TRY(ps_bind(problem, leave_change));
  ps_for_each(problem->runtime, problem->spheres.owned, move_and_put,
              &(sphere_loop){iteration, NULL, true});
  return POLSPHERE_OK;
}

static polsphere_status sweep_change(ps_iteration *iteration, bool near_only, bool leave_change) {
  PS_TRY(ps_apply(iteration->problem, (ps_pass_request){.kind = PS_SWEEP, .near_only = near_only}));
  return advance(iteration, add_induced, leave_change);
}

polsphere_status ps_guess_from_blend(ps_iteration *iteration, ps_blend_request request) {
  PS_TRY(advance(iteration, take_blend, request.near_sweep || request.leave_change));
  return request.near_sweep ? sweep_change(iteration, true, request.leave_change) : POLSPHERE_OK;
}

polsphere_status ps_guess_from_sweeps(ps_iteration *iteration, ps_second_sweep second) {
  PS_TRY(ps_apply(iteration->problem, (ps_pass_request){.kind = PS_SWEEP}));
  PS_TRY(advance(iteration, take_update, second != PS_NO_SECOND_SWEEP));
  if (second == PS_NO_SECOND_SWEEP) return POLSPHERE_OK;
  return sweep_change(iteration, second == PS_NEAR_SECOND_SWEEP, false);
}
