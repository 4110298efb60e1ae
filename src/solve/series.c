/* With G^(k) = T Lambda^(k-1) and the partial sums P^(k), the force through order L is
 *
 *     -1/2 sum over k + l < L of G^(k)' (grad H) G^(l).
 *
 * By symmetry that is one square, of P^(h) with h = (L - 1) / 2, and the products of G^(k) and
 * P^(L-1-k) for k > h. For an even L the square and the first product have the factor P^(h) in
 * common.
 */
#include "solve/series.h"

/* One side of a product: partial_weight P^(partial) + G^(term). Term 0 adds nothing. */
typedef struct {
  double partial_weight;
  int partial, term;
} factor;

typedef struct {
  ps_operator *H;
  ps_series *series;
  ps_answer *answer;
  int order;
  int term;               /* for storing */
  factor moments, addend; /* for putting */
  bool as_partner;
} stage;

static double *field_of(const stage *at, size_t i, int term) {
  return ps_term_field(at->series, &at->H->spheres, i, term);
}

static void sum_fields(const stage *at, size_t i, int terms, double *sum) {
  const size_t size = ps_size_of(&at->H->spheres, i);
  memset(sum, 0, size * sizeof *sum);
  for (int term = 0; term < terms; term++) ps_add_scaled(size, 1, field_of(at, i, term), sum);
}

/* Returns its induced moments, or NULL if it has none. */
static const double *find_induced(const stage *at, size_t i, factor wanted, double *induced) {
  const double *field = wanted.term > 0 ? field_of(at, i, wanted.term - 1) : NULL;
  if (wanted.partial > 0) {
    sum_fields(at, i, wanted.partial, induced);
    for (size_t k = 0; k < ps_size_of(&at->H->spheres, i); k++)
      induced[k] = wanted.partial_weight * induced[k] + (field ? field[k] : 0);
    field = induced;
  }
  if (!field) return NULL;
  ps_respond(at->H, i, field, induced);
  return induced;
}

static void put_factors(void *job, ps_slice slice) {
  const stage *at = job;
  double induced[PS_MAX_SIZE];
  for (size_t i = slice.begin; i < slice.end; i++)
    (at->as_partner ? ps_put_partner : ps_put_moments)(at->H, i, at->moments.partial_weight,
                                                       find_induced(at, i, at->moments, induced));
}

/* Over the root of 2, so that the difference of two such squares is twice the product. */
static void put_sums(void *job, ps_slice slice) {
  const stage *at = job;
  const double scale = sqrt(0.5);
  double sum[PS_MAX_SIZE];
  double addend[PS_MAX_SIZE];
  for (size_t i = slice.begin; i < slice.end; i++) {
    const size_t size = ps_size_of(&at->H->spheres, i);
    if (!find_induced(at, i, at->moments, sum)) memset(sum, 0, size * sizeof *sum);
    if (find_induced(at, i, at->addend, addend)) ps_add_scaled(size, 1, addend, sum);
    ps_scale(size, scale, sum, sum);
    ps_put_moments(at->H, i, scale * (at->moments.partial_weight + at->addend.partial_weight), sum);
  }
}

static void put(stage at, factor moments) {
  at.moments = moments;
  ps_for_each(at.H->runtime, at.H->spheres.owned, put_factors, &at);
}

static void store_fields(void *job, ps_slice slice) {
  const stage *at = job;
  for (size_t i = slice.begin; i < slice.end; i++)
    ps_drain_field(at->H, i, field_of(at, i, at->term));
}

/* At order 1 the force pass is on the fixed moments, and so yields the only field. */
static polsphere_status sweep_terms(stage at) {
  for (at.term = 0; at.term < at.series->terms; at.term++) {
    const ps_pass_kind sweep = at.term == 0 ? ps_first_sweep(at.H) : PS_SWEEP;
    const ps_pass_kind kind = at.order == 1 ? PS_FORCE : sweep;
    if (kind != PS_MONOPOLE_SWEEP)
      put(at, (factor){.partial_weight = at.term == 0, .term = at.term});
    PS_TRY(ps_apply(at.H, (ps_pass_request){.kind = kind}));
    ps_for_each(at.H->runtime, at.H->spheres.owned, store_fields, &at);
  }
  at.answer->report.sweeps = at.order > 1 ? at.series->terms : 0;
  return POLSPHERE_OK;
}

static polsphere_status add_square(stage at, int partial) {
  put(at, (factor){.partial_weight = 1, .partial = partial});
  return ps_apply(at.H, (ps_pass_request){.kind = PS_FORCE, .without_field = true});
}

/* Adds the square of first + sign P^(partial), halved, or takes it away if the sign is negative. */
static polsphere_status add_signed_square(stage at, factor first, int partial, double sign) {
  at.moments = first;
  at.addend = (factor){.partial_weight = sign, .partial = partial};
  ps_for_each(at.H->runtime, at.H->spheres.owned, put_sums, &at);
  if (sign < 0) ps_negate_forces(at.H);
  PS_TRY(ps_apply(at.H, (ps_pass_request){.kind = PS_FORCE, .without_field = true}));
  if (sign < 0) ps_negate_forces(at.H);
  return POLSPHERE_OK;
}

/* A solved pair couples each sphere to itself too, which only a square includes. */
static polsphere_status add_product(stage at, factor first, int partial) {
  if (at.H->plan->summary.contact) {
    PS_TRY(add_signed_square(at, first, partial, -1));
    return add_signed_square(at, first, partial, 1);
  }
  put(at, first);
  if (partial == 0 && at.H->spheres.source_size == 1)
    return ps_apply(at.H, (ps_pass_request){.kind = PS_MONOPOLE_FORCE});
  PS_TRY(ps_reserve_partners(at.H));
  at.as_partner = true;
  put(at, (factor){.partial_weight = 1, .partial = partial});
  return ps_add_cross_forces(at.H);
}

static polsphere_status add_forces(stage at) {
  const int order = at.order;
  const int half = (order - 1) / 2;
  if (order == 1) return at.series->terms == 1 ? POLSPHERE_OK : add_square(at, 0);
  if (order % 2 == 1) PS_TRY(add_square(at, half));
  for (int term = half + 1; term < order; term++) {
    const bool with_square = order % 2 == 0 && term == half + 1;
    const factor first = with_square ? (factor){0.5, half, term} : (factor){.term = term};
    PS_TRY(add_product(at, first, order - 1 - term));
  }
  return POLSPHERE_OK;
}

/* G0 . Lambda^(term) / 2, which summed over the spheres equals G^(term) . Lambda^(0) / 2. */
static double term_energy(const stage *at, size_t i, int term) {
  const ps_spheres *spheres = &at->H->spheres;
  if (term == 0 || at->series->terms == at->order)
    return 0.5 * ps_dot_source(spheres, i, field_of(at, i, term));
  double induced[PS_MAX_SIZE];
  ps_respond(at->H, i, field_of(at, i, term - 1), induced);
  return 0.5 * ps_dot_rows(ps_size_of(spheres, i), induced, field_of(at, i, 0));
}

/* The sum of Lambda^(k) T Lambda^(l) over the terms of the energy in which this T appears. */
static double polarization(const stage *at, size_t i) {
  double sum = 0;
  for (int term = 0; term < at->order - 1; term++) {
    double induced[PS_MAX_SIZE];
    sum_fields(at, i, at->order - 1 - term, induced);
    ps_respond(at->H, i, induced, induced);
    sum += ps_dot_rows(ps_size_of(&at->H->spheres, i), induced, field_of(at, i, term));
  }
  return sum;
}

static void answer_for_spheres(void *job, ps_slice slice) {
  const stage *at = job;
  const ps_answer *answer = at->answer;
  for (size_t i = slice.begin; i < slice.end; i++) {
    if (ps_response_varies(at->H, i)) answer->polarization[i] = polarization(at, i);
    if (answer->wants_fields)
      sum_fields(at, i, at->order, answer->fields + ps_start_of(&at->H->spheres, i));
    if (!answer->wants_energy) continue;
    answer->energy[i] = 0;
    for (int term = 0; term < at->order; term++) {
      const double part = term_energy(at, i, term);
      slice.sums[term] += part;
      answer->energy[i] += part;
    }
  }
}

static void fill_answer(stage at) {
  double energy[POLSPHERE_MAX_ORDER] = {0};
  ps_sum_over(at.H->runtime, at.H->spheres.owned, answer_for_spheres, &at, energy, at.order);
  for (int term = 0; term < at.H->plan->settings.order && at.H->wanted.order_energy; term++)
    at.H->wanted.order_energy[term] = ps_energy_unit(at.H->plan) * energy[term];
}

/* A series that diverges fast enough would overflow in the forces, which are its squares. */
static void check_growth(stage at) {
  for (size_t i = 0; i < at.H->spheres.owned && at.order > 2; i++) {
    const double *field = field_of(&at, i, at.series->terms - 1);
    if (ps_dot_rows(ps_size_of(&at.H->spheres, i), field, field) < 1e250) continue;
    ps_fail(at.H->runtime->fault, POLSPHERE_NOT_CONVERGED,
            "the series diverges, and overflows by order %d; use order inf", at.order);
  }
}

static polsphere_status sum_terms(stage at, ps_care care) {
  PS_TRY(ps_begin_passes(at.H, care));
  PS_TRY(sweep_terms(at));
  PS_TRY(add_forces(at));
  fill_answer(at);
  if (!ps_passes_are_provisional(at.H)) check_growth(at);
  return ps_reduce_with_totals(at.H, NULL, 0);
}

polsphere_status ps_sum_series(ps_series *series, ps_operator *H, int order, bool timestep,
                               ps_answer *answer) {
  const bool needs_last_field =
      answer->wants_fields || H->wanted.sphere_energy || (order == 1 && answer->wants_energy);
  series->terms = needs_last_field ? order : order - 1;
  PS_RESERVE(&H->runtime->pool, series->fields, (size_t)series->terms * ps_numbers(&H->spheres));

  const stage at = {.H = H, .series = series, .answer = answer, .order = order};
  PS_TRY(sum_terms(at, timestep ? PS_FAST_PASSES : PS_EXACT_PASSES));
  return ps_passes_held(H) ? POLSPHERE_OK : sum_terms(at, PS_EXACT_PASSES);
}
