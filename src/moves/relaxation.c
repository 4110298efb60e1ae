#include "moves/relaxation.h"

typedef struct {
  ps_relaxation *relaxation;
  ps_trial *trial;
  ps_operator *H;
  size_t size; /* of a row */
  bool has_passes;
} stage;

static double *residual_of(const stage *at, size_t member) {
  return at->relaxation->residual + member * at->size;
}

static double *step_of(const stage *at, size_t member) {
  return at->relaxation->step + member * at->size;
}

static const double *softness_of(const stage *at, size_t member) {
  return at->relaxation->softness + (size_t)at->H->spheres.kind[member] * at->size;
}

static bool is_solved_for(const stage *at, size_t member) {
  return at->trial->patch.members[member].is_linked;
}

static double unrest_of(const stage *at, size_t member, const double *residual) {
  return ps_weighted_dot(ps_size_of(&at->H->spheres, member), softness_of(at, member), residual,
                         residual);
}

/* ---- The members ---- */

static void find_residual(const stage *at, size_t member, ps_record_view record, double *residual) {
  const double damping = ps_damping_of(&at->trial->kept, record);
  const double *response = ps_response(&at->H->spheres, member);
#pragma omp simd
  for (size_t k = 0; k < ps_size_of(&at->H->spheres, member); k++)
    residual[k] = damping * response[k] * record.field[k] - record.induced[k];
}

/* What earlier trials have left stays, or a tiny move would be credited with clearing it. */
static void take_up_member(stage *at, size_t member) {
  double *residual = residual_of(at, member);
  double *kept = step_of(at, member);
  const size_t size = ps_size_of(&at->H->spheres, member);
  find_residual(at, member, ps_tried_record(at->trial, member), residual);
  find_residual(at, member, ps_kept_record(at->trial, member), kept);
  if (ps_changes_kind(at->trial, member)) memset(kept, 0, size * sizeof *kept);
  ps_subtract(size, residual, kept, residual);
  at->relaxation->standing[member] = unrest_of(at, member, kept);
  at->relaxation->unrest[member] = unrest_of(at, member, residual);
}

/* After each load. */
static polsphere_status take_up_members(stage *at) {
  ps_relaxation *own = at->relaxation;
  const ps_spheres *spheres = &at->H->spheres;
  ps_pool *pool = &at->H->runtime->pool;
  PS_TRY(ps_record_members(at->trial));
  PS_EXTEND(pool, own->residual, spheres->owned * at->size);
  PS_EXTEND(pool, own->step, spheres->owned * at->size);
  PS_EXTEND(pool, own->unrest, spheres->owned);
  PS_EXTEND(pool, own->standing, spheres->owned);
  PS_EXTEND(pool, own->softness, spheres->kind_count * at->size);
  PS_TRY(ps_check_memory(at->H->runtime));
  for (size_t kind = 0; kind < spheres->kind_count; kind++)
    for (size_t k = 0; k < at->size; k++) {
      const double response = fabs(ps_response_of_kind(spheres, kind)[k]);
      own->softness[kind * at->size + k] = response > 1e-200 ? 1 / response : 0;
    }
  for (; own->known < spheres->owned; own->known++) take_up_member(at, own->known);
  return POLSPHERE_OK;
}

/* Of the members that are not solved for, and have less than `below` each. */
static double unrest_outside(const stage *at, double below) {
  double sum = 0;
  for (size_t k = 0; k < at->relaxation->known; k++)
    if (!is_solved_for(at, k) && at->relaxation->unrest[k] < below)
      sum += at->relaxation->unrest[k];
  return sum;
}

/* Solves for so many more that the others have at most this unrest. */
static polsphere_status widen(stage *at, double left) {
  ps_trial *trial = at->trial;
  double least = left;
  while (unrest_outside(at, least) > left) least /= 2;
  for (size_t k = 0; k < at->relaxation->known; k++)
    if (!is_solved_for(at, k) && at->relaxation->unrest[k] >= least)
      PS_TRY(ps_link_member(&trial->patch, &trial->locator, k, &(double){0}));
  PS_TRY(ps_load_patch(&trial->patch, trial->plan, trial->population, &trial->locator,
                       (ps_links){0, trial->patch.link_count}));
  at->has_passes = false;
  return take_up_members(at);
}

/* ---- A step along the residual, as far as lowers it most ---- */

static polsphere_status sweep_residuals(stage *at) {
  if (!at->has_passes) PS_TRY(ps_begin_passes(at->H, PS_FAST_PASSES));
  at->has_passes = true;
  for (size_t k = 0; k < at->relaxation->known; k++)
    ps_put_change(at->H, k, is_solved_for(at, k) ? residual_of(at, k) : NULL);
  PS_TRY(ps_sweep_change(at->H, false));
  for (size_t k = 0; k < at->relaxation->known; k++) ps_drain_field(at->H, k, step_of(at, k));
  return POLSPHERE_OK;
}

static double length_of_step(const stage *at) {
  double along = 0;
  double square = 0;
  double drop[PS_MAX_SIZE];
  for (size_t k = 0; k < at->relaxation->known; k++) {
    if (!is_solved_for(at, k)) continue;
    const size_t size = ps_size_of(&at->H->spheres, k);
    const double damping = ps_damping_of(&at->trial->kept, ps_tried_record(at->trial, k));
    for (size_t n = 0; n < size; n++)
      drop[n] =
          residual_of(at, k)[n] - damping * ps_response(&at->H->spheres, k)[n] * step_of(at, k)[n];
    along += ps_weighted_dot(size, softness_of(at, k), drop, residual_of(at, k));
    square += unrest_of(at, k, drop);
  }
  return square > 0 ? along / square : 0;
}

static void take_step(stage *at, size_t member, double length) {
  const ps_spheres *spheres = &at->H->spheres;
  const size_t size = ps_size_of(spheres, member);
  const ps_record_view record = ps_tried_record(at->trial, member);
  const double *response = ps_response(spheres, member);
  const double *step = step_of(at, member);
  double *residual = residual_of(at, member);
  if (is_solved_for(at, member)) {
    ps_add_scaled(size, length, residual, record.induced);
    ps_scale(size, 1 - length, residual, residual);
  }
  const double answer = length * ps_damping_of(&at->trial->kept, record);
#pragma omp simd
  for (size_t k = 0; k < size; k++) {
    record.field[k] += length * step[k];
    residual[k] += answer * response[k] * step[k];
  }
  at->relaxation->unrest[member] = unrest_of(at, member, residual);
  ps_update_energy(&at->trial->tried, spheres, member, record);
}

/* ---- The loop ---- */

/* Where another charge takes a sphere's place, the change may be a hundred times a move's. What it
 * leaves unsettled must not swamp the moves after it. */
static double strictness_of(const ps_trial *trial) {
  const ps_change *change = &trial->change;
  const polsphere_sphere *now = &trial->population->spheres[change->sphere[0]];
  const polsphere_sphere *ousted = &change->other[change->count - 1];
  const bool is_alike = now->material == ousted->material && now->charge == ousted->charge;
  return is_alike && !ps_changes_kind(trial, 0) ? 1 : 100;
}

typedef struct {
  double sum, allowed;
} verdict;

/* The energy is off by about the unrest, and by its cross term with the standing one. Spheres that
 * egg each other on magnify both, and show that by steps that are longer than 1. */
static verdict judge_unrest(const stage *at, double longest_step) {
  const ps_relaxation *own = at->relaxation;
  double sum = 0;
  for (size_t k = 0; k < own->known; k++) sum += own->unrest[k];
  const double cross = ps_dot_rows(own->known, own->unrest, own->standing);
  const double error = ps_allowed_error(at->trial->plan, ps_change_of_energy(at->trial)) /
                       (longest_step * strictness_of(at->trial));
  return (verdict){sum, fmin(error, sum * ps_square(error) / cross)};
}

polsphere_status ps_relax(ps_relaxation *relaxation, ps_trial *trial) {
  const polsphere_settings *settings = &trial->plan->settings;
  stage at = {relaxation, trial, &trial->patch.H, .size = trial->kept.size};
  relaxation->known = 0;
  PS_TRY(take_up_members(&at));
  verdict unrest = judge_unrest(&at, 1);
  /* A change that cancels to nothing would ask for endless work. */
  const double negligible = unrest.sum * ps_square(ps_aim(settings) / 100);
  double longest_step = 1;
  for (int steps = 0; !(unrest.sum <= fmax(unrest.allowed, negligible)); steps++) {
    if (steps == settings->maxiter || !isfinite(unrest.sum))
      return ps_fail(trial->patch.runtime.fault, POLSPHERE_NOT_CONVERGED,
                     "the spheres around sphere %d did not settle in maxiter %d sweeps; raise "
                     "maxiter, or keep the spheres apart with a hard core",
                     trial->change.sphere[0], settings->maxiter);
    const double allowed = fmax(unrest.allowed, negligible);
    if (unrest_outside(&at, INFINITY) > fmax(allowed / 2, unrest.sum / 8))
      PS_TRY(widen(&at, allowed / 4));
    PS_TRY(sweep_residuals(&at));
    const double length = length_of_step(&at);
    for (size_t k = 0; k < relaxation->known; k++) take_step(&at, k, length);
    longest_step = fmax(longest_step, length);
    unrest = judge_unrest(&at, longest_step);
  }
  return POLSPHERE_OK;
}
