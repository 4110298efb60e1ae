/* With G^(k) = T Lambda^(k-1) and the partial sums P^(k), the force through order L is
 *
 *     -1/2 sum over k + l < L of G^(k)' (grad H) G^(l).
 *
 * By symmetry that is one square, of P^(h) with h = (L - 1) / 2, and the products of G^(k) and
 * P^(L-1-k) for k > h. For an even L the square and the first product share the factor P^(h).
 */
#include "solver/series.h"

#include "math/vector3.h"

#include <string.h>

/* One factor of a product: partial_share P^(partial) + G^(term). Term 0 adds nothing. */
typedef struct {
  double partial_share;
  int partial, term;
} blend;

typedef struct {
  ps_problem *problem;
  ps_series *series;
  int order;
  int term;      /* for storing */
  blend moments; /* for putting */
  int slot;
} stage;

void ps_sum_fields(const ps_problem *problem, const ps_series *series, size_t i, int terms,
                   double *sum) {
  const size_t size = (size_t)problem->spheres.size;
  memset(sum, 0, size * sizeof *sum);
  for (int term = 0; term < terms; term++)
    ps_add_scaled(size, 1, ps_term_field(problem, series, i, term), sum);
}

static void put_blend(void *job, ps_share share) {
  const stage *at = job;
  const ps_problem *problem = at->problem;
  const blend wanted = at->moments;
  double sum[PS_MAX_SIZE];
  double induced[PS_MAX_SIZE];
  for (size_t i = share.begin; i < share.end; i++) {
    const double *field =
        wanted.term > 0 ? ps_term_field(problem, at->series, i, wanted.term - 1) : NULL;
    if (wanted.partial > 0) {
      ps_sum_fields(problem, at->series, i, wanted.partial, sum);
      for (int k = 0; k < problem->spheres.size; k++)
        sum[k] = wanted.partial_share * sum[k] + (field ? field[k] : 0);
      field = sum;
    }
    if (field) ps_respond(problem, i, field, induced);
    ps_put_moments(&problem->coupling, at->slot, i, wanted.partial_share, field ? induced : NULL);
  }
}

static void put(stage at, int slot, blend moments) {
  at.slot = slot;
  at.moments = moments;
  ps_for_each(at.problem->runtime, at.problem->spheres.owned, put_blend, &at);
}

static void store_fields(void *job, ps_share share) {
  const stage *at = job;
  for (size_t i = share.begin; i < share.end; i++)
    ps_take_field(&at->problem->coupling, i, ps_term_field(at->problem, at->series, i, at->term));
}

/* At order 1 the force pass is on the fixed moments, and so yields the only field. */
static polsphere_status sweep_terms(stage at) {
  ps_problem *problem = at.problem;
  for (at.term = 0; at.term < at.series->terms; at.term++) {
    const ps_pass_kind sweep = at.term == 0 ? ps_first_sweep(problem) : PS_SWEEP;
    const ps_pass_kind kind = at.order == 1 ? PS_FORCE : sweep;
    if (kind != PS_MONOPOLE_SWEEP)
      put(at, 0, (blend){.partial_share = at.term == 0, .term = at.term});
    PS_TRY(ps_apply(problem, (ps_pass_request){.kind = kind}));
    ps_for_each(problem->runtime, problem->spheres.owned, store_fields, &at);
    problem->report.sweeps += at.order > 1;
  }
  return POLSPHERE_OK;
}

static polsphere_status add_square(stage at, int partial) {
  put(at, 0, (blend){.partial_share = 1, .partial = partial});
  return ps_apply(at.problem, (ps_pass_request){.kind = PS_FORCE, .without_field = true});
}

static polsphere_status add_product(stage at, blend factor, int partial) {
  ps_coupling *coupling = &at.problem->coupling;
  put(at, 0, factor);
  if (partial == 0 && at.problem->spheres.source_size == 1)
    return ps_apply(at.problem, (ps_pass_request){.kind = PS_MONOPOLE_FORCE});
  PS_TRY(ps_add_second_slot(coupling));
  put(at, 1, (blend){.partial_share = 1, .partial = partial});
  for (int slot = 0; slot < 2; slot++) ps_share_moments(coupling, slot);
  ps_run_pass(coupling, (ps_pass_request){PS_FORCE, {0, 1}, .without_field = true});
  ps_run_pass(coupling, (ps_pass_request){PS_FORCE, {1, 0}, .without_field = true});
  return POLSPHERE_OK;
}

static polsphere_status add_forces(stage at) {
  const int order = at.order;
  const int half = (order - 1) / 2;
  if (order == 1) return at.series->terms == 1 ? POLSPHERE_OK : add_square(at, 0);
  if (order % 2 == 1) PS_TRY(add_square(at, half));
  for (int term = half + 1; term < order; term++) {
    const bool with_square = order % 2 == 0 && term == half + 1;
    const blend factor = with_square ? (blend){0.5, half, term} : (blend){.term = term};
    PS_TRY(add_product(at, factor, order - 1 - term));
  }
  return POLSPHERE_OK;
}

/* G0 . Lambda^(term) / 2, which summed over the spheres equals G^(term) . Lambda^(0) / 2. */
static double term_energy(const stage *at, size_t i, int term) {
  const ps_problem *problem = at->problem;
  if (at->series->terms == at->order)
    return 0.5 * ps_dot_rows(problem->spheres.source_size, ps_source(&problem->spheres, i),
                             ps_term_field(problem, at->series, i, term));
  const double *first = ps_term_field(problem, at->series, i, 0);
  if (term == 0)
    return 0.5 * ps_dot_rows(problem->spheres.source_size, ps_source(&problem->spheres, i), first);
  double induced[PS_MAX_SIZE];
  ps_respond(problem, i, ps_term_field(problem, at->series, i, term - 1), induced);
  return 0.5 * ps_dot_rows(problem->spheres.size, induced, first);
}

/* The sum of Lambda^(k) T Lambda^(l) over the terms of the energy in which this T appears. */
static double polarization(const stage *at, size_t i) {
  const ps_problem *problem = at->problem;
  double sum = 0;
  for (int term = 0; term < at->order - 1; term++) {
    double field[PS_MAX_SIZE];
    double induced[PS_MAX_SIZE];
    ps_sum_fields(problem, at->series, i, at->order - 1 - term, field);
    ps_respond(problem, i, field, induced);
    sum += ps_dot_rows(problem->spheres.size, induced, ps_term_field(problem, at->series, i, term));
  }
  return sum;
}

static bool wants_energy(const polsphere_output *output) {
  return output->energy || output->order_energy || output->sphere_energy;
}

static void write_spheres(void *job, ps_share share) {
  const stage *at = job;
  ps_problem *problem = at->problem;
  const polsphere_output *output = &problem->output;
  for (size_t i = share.begin; i < share.end; i++) {
    ps_set_pull(&problem->crowding, i, problem->crowding.damping[i] < 1 ? polarization(at, i) : 0);
    if (output->torque) {
      double field[PS_MAX_SIZE];
      ps_sum_fields(problem, at->series, i, at->series->terms, field);
      ps_write_torque(problem, i, field);
    }
    double energy = 0;
    for (int term = 0; term < at->order && wants_energy(output); term++) {
      const double part = ps_energy_unit(problem->plan) * term_energy(at, i, term);
      share.sums[term] += part;
      energy += part;
    }
    if (output->sphere_energy) output->sphere_energy[i] = energy;
  }
}

static void write_outputs(stage at) {
  const polsphere_output *output = &at.problem->output;
  double energy[POLSPHERE_MAX_ORDER] = {0};
  ps_sum_over(at.problem->runtime, at.problem->spheres.owned, write_spheres, &at, energy, at.order);
  if (output->order_energy) memcpy(output->order_energy, energy, (size_t)at.order * sizeof *energy);
  if (!output->energy) return;
  *output->energy = 0;
  for (int term = 0; term < at.order; term++) *output->energy += energy[term];
}

/* A series that diverges fast enough would overflow in the forces, which are its squares. */
static void check_growth(stage at) {
  const ps_problem *problem = at.problem;
  for (size_t i = 0; i < problem->spheres.owned && at.order > 2 && !problem->coupling.single; i++) {
    const double *field = ps_term_field(problem, at.series, i, at.series->terms - 1);
    if (ps_dot_rows(problem->spheres.size, field, field) < 1e250) continue;
    ps_fail(problem->runtime->fault, POLSPHERE_NOT_CONVERGED,
            "the series diverges, and overflows by order %d; use order inf", at.order);
  }
}

static polsphere_status sum_terms(stage at, bool single, double *sums) {
  at.problem->report.sweeps = 0;
  PS_TRY(ps_bind(at.problem, single));
  PS_TRY(sweep_terms(at));
  PS_TRY(add_forces(at));
  write_outputs(at);
  check_growth(at);
  return ps_reduce_problem(at.problem, sums, PS_COMMON_SUMS);
}

polsphere_status ps_sum_series(ps_problem *problem, ps_series_request request, ps_series *series) {
  const polsphere_output *output = &problem->output;
  const int order = request.order;
  const bool every_field = request.every_field || output->sphere_energy ||
                           (output->torque && problem->spheres.source_size > 1) ||
                           (order == 1 && wants_energy(output));
  series->terms = every_field ? order : order - 1;
  PS_RESERVE(&problem->runtime->pool, series->fields,
             problem->spheres.owned * (size_t)series->terms * (size_t)problem->spheres.size);

  const stage at = {.problem = problem, .series = series, .order = order};
  double sums[PS_COMMON_SUMS + 1];
  /* A long series may grow past the range of a float. */
  const bool single = request.next_step && order <= 8 && ps_usable_floats(problem) == PS_ALL_FLOATS;
  PS_TRY(sum_terms(at, single, sums));
  if (!ps_floats_were_safe(problem, sums)) PS_TRY(sum_terms(at, false, sums));
  ps_finish_problem(problem, sums);
  return POLSPHERE_OK;
}
