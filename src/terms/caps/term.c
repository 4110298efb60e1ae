/* With L the field of these degrees and P themselves, the energy gains
 *
 *     P' H P / 2 + Gs . L + L . T L / 2,
 *
 * where Gs are the sources before T L is added to them. Its slopes are those of P' H P / 2 + G . L
 * at fixed moments G, which is what the last pass finds.
 */
#include "terms/caps/term.h"

#include "caps/tables.h"
#include "terms/caps/pass.h"
#include "terms/outside.h"
#include "terms/wall/near.h"

typedef struct {
  ps_cap_pass pass;
  ps_outside_field outside;
  bool has_field;
  int format_in_hand; /* of the pass and the field: 1 for single precision, and -1 for none */
} cap_term;

/* Where no sphere responds or has a dipole, only the forces need the field. */
static polsphere_status load_caps(void *state, ps_configuration *configuration) {
  cap_term *term = state;
  const ps_plan *plan = configuration->plan;
  term->pass.configuration = configuration;
  term->format_in_hand = -1;
  term->has_field = !plan->summary.pairwise || configuration->spheres->size > 1;
  PS_TRY(ps_complete_cap_tables(plan->contacts));
  term->outside.size = configuration->spheres->size;
  term->outside.needs_fields = !plan->summary.pairwise;
  return term->has_field ? ps_open_outside_field(&term->outside, configuration) : POLSPHERE_OK;
}

/* ---- Before the solver's passes ---- */

typedef struct {
  cap_term *term;
  ps_buffers *buffers;
  const ps_results *results;
} stage;

static void take_fields(void *job, ps_slice slice) {
  const stage *at = job;
  for (size_t i = slice.begin; i < slice.end; i++)
    ps_drain_row(at->buffers, i, ps_outside_incident(&at->term->outside, i));
}

static polsphere_status find_field(void *state, ps_buffers *buffers) {
  cap_term *term = state;
  if (term->format_in_hand == buffers->format.single) return POLSPHERE_OK;
  term->format_in_hand = buffers->format.single;
  PS_TRY(ps_open_cap_pass(&term->pass, buffers));
  if (!term->has_field) return POLSPHERE_OK;
  ps_run_cap_pass(&term->pass, buffers, PS_SWEEP);
  ps_collect_fields(buffers);
  ps_for_each(buffers->runtime, buffers->spheres->owned, take_fields,
              &(stage){term, .buffers = buffers});
  ps_polarize(&term->outside, buffers->runtime);
  return POLSPHERE_OK;
}

/* ---- After them ---- */

/* The part of the energy that the last pass counts and should not. */
static double excess_energy(const stage *at, size_t i, const double *induced) {
  const ps_spheres *spheres = at->buffers->spheres;
  const double *field = ps_outside_incident(&at->term->outside, i);
  const size_t size = ps_size_of(spheres, i);
  return ps_dot_rows(size, field, induced) +
         ps_weighted_dot(size, ps_response(spheres, i), field, field) / 2;
}

/* As T L is a source, no overlap damps its response. */
static void put_moments(void *job, ps_slice slice) {
  const stage *at = job;
  const ps_spheres *spheres = at->buffers->spheres;
  const bool responds = at->term->outside.needs_fields;
  double induced[PS_MAX_SIZE];
  memset(induced, 0, spheres->size * sizeof *induced);
  for (size_t i = slice.begin; i < slice.end; i++) {
    for (size_t k = 0; responds && k < ps_size_of(spheres, i); k++)
      induced[k] = ps_response(spheres, i)[k] * at->results->fields[ps_start_of(spheres, i) + k];
    ps_store_moments(at->buffers, 0, i, 1, responds ? induced : NULL);
    if (!responds || !at->results->energy) continue;
    const double excess = excess_energy(at, i, induced);
    at->results->energy[i] -= excess;
    slice.sums[0] -= excess;
  }
}

static void add_torques(void *job, ps_slice slice) {
  const stage *at = job;
  const ps_buffers *buffers = at->buffers;
  const double unit = ps_energy_unit(at->term->pass.configuration->plan);
  double *torque = at->results->output->torque;
  for (size_t i = slice.begin; i < slice.end; i++) {
    double row[PS_QUAD];
    ps_load_reals(buffers->format.single, ps_thread_row(buffers, at->term->pass.torque, 0, i),
                  PS_QUAD, buffers->field_unit * buffers->format.charge_unit, row);
    if (torque) ps_add_scaled(3, unit, row, torque + 3 * i);
    if (at->results->energy) at->results->energy[i] += row[3];
    slice.sums[0] += row[3];
  }
}

static void add_wall_forces(const ps_cap_pass *pass, const ps_results *results) {
  const ps_plan *plan = pass->configuration->plan;
  const ps_buffers *buffers = results->buffers;
  const ps_wall_potentials potentials = ps_wall_potentials_in(plan);
  const double field_unit = ps_energy_unit(plan) * buffers->field_unit;
  for (int wall = 0; wall < plan->walls->count; wall++)
    for (size_t k = 0; k < pass->approach_count[wall]; k++) {
      const ps_cap_approach *at = &pass->approaches[wall][k];
      const size_t i = at->sphere / PS_QUAD;
      ps_add_wall_slopes(
          plan->walls, &potentials, wall, i,
          (ps_wall_slopes){field_unit * buffers->field_unit * at->slope,
                           field_unit * buffers->spheres->radius[i] * at->wall_field},
          results->output);
    }
}

static void add_forces(void *state, const ps_results *results) {
  cap_term *term = state;
  const ps_plan *plan = term->pass.configuration->plan;
  ps_buffers *buffers = results->buffers;
  stage at = {term, buffers, results};
  double energy = 0;
  ps_sum_over(buffers->runtime, buffers->spheres->owned, put_moments, &at, &energy, 1);
  ps_send_moments(buffers, 0);
  buffers->holds_forces = true;
  ps_clear_sums(buffers, term->pass.torque);
  ps_run_cap_pass(&term->pass, buffers, PS_FORCE);
  ps_collect_sums(buffers, term->pass.torque);
  ps_sum_over(buffers->runtime, buffers->spheres->owned, add_torques, &at, &energy, 1);
  ps_add_to_first_order(plan, results, energy);
  if (plan->walls) add_wall_forces(&term->pass, results);
}

static bool solves_caps(const ps_plan *plan) { return plan->summary.solved_caps; }

const ps_term ps_term_of_caps = {sizeof(cap_term), solves_caps, load_caps, .begin = find_field,
                                 .finish = add_forces};
