#include "solver/examine.h"

#include "math/vector3.h"

#include <float.h>
#include <string.h>

enum { ENERGY = PS_SUM_COUNT }; /* this sum stays with the process */

typedef struct {
  ps_iteration *iteration;
  ps_examination how;
} examination;

/* Adding the residual to the fixed moments makes the energy's error second order in it. */
static double sphere_energy(const ps_iteration *iteration, size_t i, const double *field,
                            const double *update) {
  const ps_spheres *spheres = &iteration->problem->spheres;
  const double fixed = ps_dot_rows(spheres->source_size, ps_source(spheres, i), field);
  const double correction = ps_dot_rows(spheres->size, update, field) -
                            ps_dot_rows(spheres->size, ps_guess_of(iteration, i), field);
  return 0.5 * ps_energy_unit(iteration->problem->plan) * (fixed + correction);
}

static void write_sphere(const ps_iteration *iteration, size_t i, const double *field,
                         const double *update, double *sums) {
  ps_problem *problem = iteration->problem;
  const int size = problem->spheres.size;
  if (iteration->fields)
    memcpy(iteration->fields + i * (size_t)size, field, (size_t)size * sizeof *field);
  ps_add_to_fit(&iteration->predictor, &problem->spheres, i, update, sums + PS_FIT);
  ps_write_torque(problem, i, field);
  ps_set_pull(&problem->crowding, i,
              problem->crowding.damping[i] < 1 ? ps_dot_rows(size, update, field) : 0);
  if (!problem->output.energy && !problem->output.sphere_energy) return;
  const double energy = sphere_energy(iteration, i, field, update);
  sums[ENERGY] += energy;
  if (problem->output.sphere_energy) problem->output.sphere_energy[i] = energy;
}

static void examine_spheres(void *job, ps_share share) {
  const ps_iteration *iteration = ((examination *)job)->iteration;
  const ps_examination how = ((examination *)job)->how;
  const ps_spheres *spheres = &iteration->problem->spheres;
  const size_t size = (size_t)spheres->size;
  double field[PS_MAX_SIZE];
  double unmixed[PS_MAX_SIZE];
  for (size_t i = share.begin; i < share.end; i++) {
    const double *weight = ps_weight(spheres, i);
    const double *guess = ps_guess_of(iteration, i);
    double *update = how == PS_AS_FINAL ? unmixed : ps_newest_update(&iteration->mixer, i);
    ps_take_field(&iteration->problem->coupling, i, field);
    ps_respond(iteration->problem, i, field, update);
    if (iteration->holds_change) ps_add_scaled(size, 1, iteration->known_update + i * size, update);
    share.sums[PS_INDUCED_NORM] += ps_weighted_dot(size, weight, update, update);
    if (how != PS_BY_SWEEP) write_sphere(iteration, i, field, update, share.sums);
    if (how == PS_AS_FINAL) {
      ps_record(&iteration->predictor, spheres, i, update);
      ps_subtract(size, update, guess, update);
      share.sums[PS_PRODUCTS] += ps_weighted_dot(size, weight, update, update);
    } else {
      ps_note_residual(&iteration->mixer, i, guess, weight, share.sums + PS_PRODUCTS);
    }
  }
}

polsphere_status ps_examine_guess(ps_iteration *iteration, ps_examination how) {
  ps_problem *problem = iteration->problem;
  const ps_pass_kind sweep = iteration->guess_is_zero ? ps_first_sweep(problem) : PS_SWEEP;
  ps_drop_forces(&problem->coupling);
  PS_TRY(ps_apply(problem, (ps_pass_request){.kind = how == PS_BY_SWEEP ? sweep : PS_FORCE}));

  const bool mixed = how != PS_AS_FINAL;
  double *sums = iteration->sums;
  memset(sums, 0, sizeof iteration->sums);
  if (mixed) ps_open_slot(&iteration->mixer);
  ps_sum_over(problem->runtime, problem->spheres.owned, examine_spheres,
              &(examination){iteration, how}, sums, ENERGY + 1);
  if (problem->output.energy) *problem->output.energy = sums[ENERGY];
  sums[PS_CHANGED_SPHERES] = iteration->changed_spheres;
  PS_TRY(ps_reduce_problem(problem, sums, PS_PRODUCTS + (mixed ? iteration->mixer.filled : 1)));

  const double norm = sums[PS_PRODUCTS + (mixed ? iteration->mixer.newest : 0)];
  iteration->residual_norm = norm;
  problem->report.residual = norm == 0 ? 0 : sqrt(norm / fmax(sums[PS_INDUCED_NORM], DBL_MIN));
  return POLSPHERE_OK;
}

bool ps_has_converged(const ps_iteration *iteration) {
  return iteration->problem->report.residual <= iteration->problem->plan->settings.tol ||
         iteration->residual_norm <= ps_square(4 * DBL_EPSILON) * iteration->sums[PS_SOURCE_NORM];
}

static void record_spheres(void *job, ps_share share) {
  const ps_iteration *iteration = job;
  for (size_t i = share.begin; i < share.end; i++)
    ps_record(&iteration->predictor, &iteration->problem->spheres, i,
              ps_newest_update(&iteration->mixer, i));
}

void ps_record_solution(ps_iteration *iteration) {
  if (iteration->predictor.slots == 0) return;
  ps_for_each(iteration->problem->runtime, iteration->problem->spheres.owned, record_spheres,
              iteration);
}
