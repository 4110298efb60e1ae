#include "solver/guess.h"

#include <string.h>

/* One loop over the spheres that moves the guess. */
typedef struct {
  ps_iteration *iteration;
  bool with_near;
} move;

static void put_guess(const ps_iteration *iteration, size_t i) {
  ps_put_moments(&iteration->problem->coupling, 0, i, 1, ps_guess_of(iteration, i));
}

static void put_guesses(void *job, ps_share share) {
  for (size_t i = share.begin; i < share.end; i++) put_guess(job, i);
}

void ps_keep_guess(ps_iteration *iteration) {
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
  iteration->guess_is_zero = false;
}

/* A near sweep acts on the change, and a full pass on the guess. */
static void put_next(const move *step, size_t i, const double *change) {
  if (step->with_near)
    ps_put_moments(&step->iteration->problem->coupling, 0, i, 0, change);
  else
    put_guess(step->iteration, i);
}

static void take_blends(void *job, ps_share share) {
  const move *step = job;
  const ps_anderson *mixer = &step->iteration->mixer;
  double change[PS_MAX_SIZE];
  for (size_t i = share.begin; i < share.end; i++) {
    ps_blend(mixer, mixer->updates, i, ps_guess_of(step->iteration, i));
    if (step->with_near) ps_blend(mixer, mixer->residuals, i, change);
    put_next(step, i, change);
  }
}

static void take_updates(void *job, ps_share share) {
  const move *step = job;
  const ps_problem *problem = step->iteration->problem;
  const size_t size = (size_t)problem->spheres.size;
  double field[PS_MAX_SIZE];
  double change[PS_MAX_SIZE];
  for (size_t i = share.begin; i < share.end; i++) {
    double *guess = ps_guess_of(step->iteration, i);
    if (step->with_near) memcpy(change, guess, size * sizeof *guess);
    ps_take_field(&problem->coupling, i, field);
    ps_respond(problem, i, field, guess);
    if (step->with_near) ps_subtract(size, guess, change, change);
    put_next(step, i, change);
  }
}

static void take_near_changes(void *job, ps_share share) {
  const ps_iteration *iteration = job;
  const ps_problem *problem = iteration->problem;
  double change[PS_MAX_SIZE];
  for (size_t i = share.begin; i < share.end; i++) {
    ps_take_field(&problem->coupling, i, change);
    ps_respond(problem, i, change, change);
    ps_add_scaled((size_t)problem->spheres.size, 1, change, ps_guess_of(iteration, i));
    put_guess(iteration, i);
  }
}

static polsphere_status advance(ps_iteration *iteration, ps_task *first, bool with_near) {
  ps_problem *problem = iteration->problem;
  iteration->guess_is_zero = false;
  ps_for_each(problem->runtime, problem->spheres.owned, first, &(move){iteration, with_near});
  if (!with_near) return POLSPHERE_OK;
  PS_TRY(ps_apply(problem, (ps_pass_request){.kind = PS_SWEEP, .near_only = true}));
  ps_for_each(problem->runtime, problem->spheres.owned, take_near_changes, iteration);
  return POLSPHERE_OK;
}

polsphere_status ps_guess_from_blend(ps_iteration *iteration, bool with_near) {
  return advance(iteration, take_blends, with_near);
}

polsphere_status ps_guess_from_sweep(ps_iteration *iteration, bool with_near) {
  PS_TRY(ps_apply(iteration->problem, (ps_pass_request){.kind = PS_SWEEP}));
  return advance(iteration, take_updates, with_near);
}
