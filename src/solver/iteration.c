#include "solver/iteration.h"

#include "math/vector3.h"

#include <float.h>
#include <string.h>

static double *guess_of(const ps_iteration *iteration, size_t i) {
  return iteration->guess + i * (size_t)iteration->problem->spheres.size;
}

static void put_guess(const ps_iteration *iteration, size_t i) {
  ps_put_moments(&iteration->problem->coupling, 0, i, 1, guess_of(iteration, i));
}

static void for_each_sphere(ps_iteration *iteration, ps_task *task) {
  ps_for_each(iteration->problem->runtime, iteration->problem->spheres.owned, task, iteration);
}

static void put_guesses(void *job, ps_share share) {
  for (size_t i = share.begin; i < share.end; i++) put_guess(job, i);
}

void ps_keep_guess(ps_iteration *iteration) { for_each_sphere(iteration, put_guesses); }

void ps_guess_zero(ps_iteration *iteration) {
  const ps_spheres *spheres = &iteration->problem->spheres;
  memset(iteration->guess, 0, spheres->owned * (size_t)spheres->size * sizeof(double));
  ps_keep_guess(iteration);
  iteration->guess_is_zero = true;
}

static void predict_guesses(void *job, ps_share share) {
  const ps_iteration *iteration = job;
  for (size_t i = share.begin; i < share.end; i++) {
    share.sums[0] +=
        !ps_predict(&iteration->predictor, &iteration->problem->spheres, i, guess_of(iteration, i));
    put_guess(iteration, i);
  }
}

void ps_guess_from_history(ps_iteration *iteration) {
  ps_sum_over(iteration->problem->runtime, iteration->problem->spheres.owned, predict_guesses,
              iteration, &iteration->changed_spheres, 1);
  iteration->guess_is_zero = false;
}

static void blend_guesses(void *job, ps_share share) {
  const ps_iteration *iteration = job;
  for (size_t i = share.begin; i < share.end; i++) {
    ps_blend_updates(&iteration->mixer, i, guess_of(iteration, i));
    put_guess(iteration, i);
  }
}

void ps_guess_from_blend(ps_iteration *iteration) {
  for_each_sphere(iteration, blend_guesses);
  iteration->guess_is_zero = false;
}

static void update_guesses(void *job, ps_share share) {
  const ps_iteration *iteration = job;
  double field[PS_MAX_SIZE];
  for (size_t i = share.begin; i < share.end; i++) {
    ps_take_field(&iteration->problem->coupling, i, field);
    ps_respond(iteration->problem, i, field, guess_of(iteration, i));
    put_guess(iteration, i);
  }
}

polsphere_status ps_sweep_plainly(ps_iteration *iteration) {
  PS_TRY(ps_apply(iteration->problem, (ps_pass_request){.kind = PS_SWEEP}));
  for_each_sphere(iteration, update_guesses);
  return POLSPHERE_OK;
}

static double weighted_norm(int size, const double *weight, const double *values) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (int k = 0; k < size; k++) sum += weight[k] * values[k] * values[k];
  return sum;
}

static void examine_sphere(const ps_iteration *iteration, size_t i, double *field, double *sums) {
  const ps_spheres *spheres = &iteration->problem->spheres;
  const double *weight = ps_weight(spheres, i);
  double *update = ps_newest_update(&iteration->mixer, i);
  ps_take_field(&iteration->problem->coupling, i, field);
  ps_respond(iteration->problem, i, field, update);
  ps_note_residual(&iteration->mixer, i, guess_of(iteration, i), weight, sums + PS_PRODUCTS);
  sums[PS_INDUCED_NORM] += weighted_norm(spheres->size, weight, update);
}

static void examine_spheres(void *job, ps_share share) {
  double field[PS_MAX_SIZE];
  for (size_t i = share.begin; i < share.end; i++) examine_sphere(job, i, field, share.sums);
}

/* Adding the residual to the fixed moments makes the energy's error second order in it. */
static double sphere_energy(const ps_iteration *iteration, size_t i, const double *field) {
  const ps_spheres *spheres = &iteration->problem->spheres;
  const double fixed = ps_dot_rows(spheres->source_size, ps_source(spheres, i), field);
  const double correction =
      ps_dot_rows(spheres->size, ps_newest_update(&iteration->mixer, i), field) -
      ps_dot_rows(spheres->size, guess_of(iteration, i), field);
  return 0.5 * ps_energy_unit(iteration->problem->plan) * (fixed + correction);
}

enum { ENERGY = PS_SUM_COUNT }; /* this sum stays with the process */

static void examine_and_write_spheres(void *job, ps_share share) {
  const ps_iteration *iteration = job;
  ps_problem *problem = iteration->problem;
  const int size = problem->spheres.size;
  double own_field[PS_MAX_SIZE];
  for (size_t i = share.begin; i < share.end; i++) {
    double *field = iteration->fields ? iteration->fields + i * (size_t)size : own_field;
    examine_sphere(iteration, i, field, share.sums);
    const double *update = ps_newest_update(&iteration->mixer, i);
    ps_add_to_fit(&iteration->predictor, &problem->spheres, i, update, share.sums + PS_FIT);
    ps_write_torque(problem, i, field);
    ps_set_pull(&problem->crowding, i,
                problem->crowding.damping[i] < 1 ? ps_dot_rows(size, update, field) : 0);
    if (!problem->output.energy && !problem->output.sphere_energy) continue;
    const double energy = sphere_energy(iteration, i, field);
    share.sums[ENERGY] += energy;
    if (problem->output.sphere_energy) problem->output.sphere_energy[i] = energy;
  }
}

polsphere_status ps_examine_guess(ps_iteration *iteration, bool with_forces) {
  ps_problem *problem = iteration->problem;
  const ps_pass_kind sweep = iteration->guess_is_zero ? ps_first_sweep(problem) : PS_SWEEP;
  ps_drop_forces(&problem->coupling);
  PS_TRY(ps_apply(problem, (ps_pass_request){.kind = with_forces ? PS_FORCE : sweep}));

  double *sums = iteration->sums;
  memset(sums, 0, sizeof iteration->sums);
  ps_open_slot(&iteration->mixer);
  ps_sum_over(problem->runtime, problem->spheres.owned,
              with_forces ? examine_and_write_spheres : examine_spheres, iteration, sums,
              ENERGY + 1);
  if (problem->output.energy) *problem->output.energy = sums[ENERGY];
  sums[PS_CHANGED_SPHERES] = iteration->changed_spheres;
  PS_TRY(ps_reduce_problem(problem, sums, PS_PRODUCTS + iteration->mixer.filled));

  const double change = sums[PS_PRODUCTS + iteration->mixer.newest];
  problem->report.residual = change == 0 ? 0 : sqrt(change / fmax(sums[PS_INDUCED_NORM], DBL_MIN));
  return POLSPHERE_OK;
}

bool ps_has_converged(const ps_iteration *iteration) {
  const double change = iteration->sums[PS_PRODUCTS + iteration->mixer.newest];
  return iteration->problem->report.residual <= iteration->problem->plan->settings.tol ||
         change <= ps_square(4 * DBL_EPSILON) * iteration->sums[PS_SOURCE_NORM];
}

static void record_spheres(void *job, ps_share share) {
  const ps_iteration *iteration = job;
  for (size_t i = share.begin; i < share.end; i++)
    ps_record(&iteration->predictor, &iteration->problem->spheres, i,
              ps_newest_update(&iteration->mixer, i));
}

void ps_record_solution(ps_iteration *iteration) { for_each_sphere(iteration, record_spheres); }
