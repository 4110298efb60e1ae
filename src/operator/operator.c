#include "operator/operator.h"

#include "spheres/ghosts.h"

#include <stdint.h>

void ps_init_operator(ps_operator *H, ps_runtime *runtime) {
  *H = (ps_operator){.runtime = runtime};
  H->whole = H->coarse = (ps_buffers){.runtime = runtime, .spheres = &H->spheres};
}

static polsphere_status load_terms(ps_operator *H) {
  H->term_count = 0;
  for (int k = 0; k < PS_TERMS; k++) {
    const ps_term *term = ps_terms[k];
    if (!term->is_used(H->plan)) continue;
    H->states[k] = ps_reserve(&H->runtime->pool, H->states[k], 1, term->state_size);
    PS_TRY(ps_check_memory(H->runtime));
    H->used[H->term_count++] = (struct ps_used_term){term, H->states[k]};
    PS_TRY(term->load(H->states[k], &H->configuration));
    PS_TRY(ps_check_interrupt(H->runtime->fault));
  }
  return POLSPHERE_OK;
}

#define EACH_TERM(at, H)                                                                           \
  for (const struct ps_used_term *(at) = (H)->used; (at) < (H)->used + (H)->term_count; (at)++)

/* The kernels address rows with 32 bits. */
static polsphere_status check_size(const ps_operator *H, int degree, double count) {
  const double limit =
      floor((double)UINT32_MAX / (ps_size(degree) + PS_WIDEST_VECTOR / (double)sizeof(float))) - 1;
  if (count <= limit) return POLSPHERE_OK;
  return ps_fail(H->runtime->fault, POLSPHERE_OUT_OF_MEMORY,
                 "one process holds %.0f spheres and ghosts, but at nmax %d the limit is %.0f; "
                 "use more processes or a lower nmax",
                 count, H->plan->summary.nmax, limit);
}

polsphere_status ps_load_operator(ps_operator *H, const ps_plan *plan, int degree,
                                  const polsphere_system *system, const polsphere_output *wanted) {
  H->plan = plan;
  ps_spheres *spheres = &H->spheres;
  const size_t owned = (size_t)system->owned;
  const size_t all = owned + (size_t)system->ghosts;
  PS_TRY(check_size(H, degree, (double)all));
  spheres->listed_as_before = H->listed_generation == H->plan->generation && system->pairs &&
                              system->pairs->unchanged && spheres->owned == owned &&
                              spheres->all == all;
  spheres->degree = degree;
  H->listed_generation = 0;
  PS_TRY(ps_load_spheres(H->runtime, H->plan, system, spheres));
  PS_TRY(ps_load_ghosts(H->runtime, H->plan, spheres));
  H->wanted = *wanted;
  H->configuration =
      (ps_configuration){H->runtime, H->plan, spheres, .system = system, .wanted = &H->wanted};
  PS_TRY(load_terms(H));
  H->listed_generation = H->plan->generation;
  return POLSPHERE_OK;
}

polsphere_status ps_begin_passes(ps_operator *H, ps_care care) {
  const ps_formats formats =
      care == PS_FAST_PASSES ? ps_fast_formats(H->plan, &H->totals) : ps_exact_formats();
  H->change = formats.change.single == formats.whole.single ? &H->whole : &H->coarse;
  if (ps_prefers_changes(H))
    PS_TRY(ps_open_buffers(&H->coarse, formats.change, &(polsphere_output){0}));
  PS_TRY(ps_open_buffers(&H->whole, formats.whole, &H->wanted));
  EACH_TERM(at, H)
    if (at->term->begin) PS_TRY(at->term->begin(at->state, &H->whole));
  return POLSPHERE_OK;
}

bool ps_passes_held(const ps_operator *H) {
  return ps_format_held(H->plan, H->change->format, &H->totals);
}

static polsphere_status apply_terms(ps_operator *H, ps_buffers *buffers, ps_pass_request request) {
  PS_TRY(ps_check_interrupt(H->runtime->fault));
  buffers->holds_forces |= ps_yields_force(request.kind);
  EACH_TERM(at, H) {
    if (at->term->apply) PS_TRY(at->term->apply(at->state, buffers, request));
    PS_TRY(ps_check_interrupt(H->runtime->fault));
  }
  if (ps_yields_field(request)) ps_collect_fields(buffers);
  H->latest = buffers;
  return POLSPHERE_OK;
}

polsphere_status ps_apply(ps_operator *H, ps_pass_request request) {
  if (request.kind != PS_MONOPOLE_SWEEP) ps_send_moments(&H->whole, 0);
  if (ps_is_from_monopoles(request.kind)) ps_send_monopoles(&H->whole);
  return apply_terms(H, &H->whole, request);
}

polsphere_status ps_sweep_change(ps_operator *H, bool near_only) {
  ps_send_moments(H->change, 0);
  return apply_terms(H, H->change, (ps_pass_request){.kind = PS_SWEEP, .near_only = near_only});
}

polsphere_status ps_add_cross_forces(ps_operator *H) {
  for (int slot = 0; slot < 2; slot++) ps_send_moments(&H->whole, slot);
  PS_TRY(apply_terms(H, &H->whole, (ps_pass_request){PS_FORCE, {0, 1}, .without_field = true}));
  return apply_terms(H, &H->whole, (ps_pass_request){PS_FORCE, {1, 0}, .without_field = true});
}

polsphere_status ps_reduce_with_totals(ps_operator *H, double *sums, int count) {
  enum { TOTALS = sizeof(ps_totals) / sizeof(double) };
  ps_totals own = {.processes = 1,
                   .spheres = H->spheres.present,
                   .source_norm = H->spheres.source_norm,
                   .outgrown = H->spheres.outgrown,
                   .too_far_for_floats = ps_is_too_far_for_floats(H->plan, &H->spheres)};
  EACH_TERM(at, H)
    if (at->term->count) at->term->count(at->state, &own);
  double all[TOTALS + PS_MAX_SUMS + 1];
  memcpy(all, &own, sizeof own);
  for (int k = 0; k < count; k++) all[TOTALS + k] = sums[k];
  PS_TRY(ps_reduce(H->runtime, all, TOTALS + count, POLSPHERE_SUM));
  memcpy(&H->totals, all, sizeof H->totals);
  for (int k = 0; k < count; k++) sums[k] = all[TOTALS + k];
  return POLSPHERE_OK;
}

static void clear(double *values, size_t count) {
  if (values) memset(values, 0, count * sizeof *values);
}

void ps_finish_terms(ps_operator *H, ps_results results) {
  const polsphere_output *output = results.output = &H->wanted;
  results.totals = &H->totals;
  results.buffers = &H->whole;
  clear(output->force, 3 * H->spheres.owned);
  clear(output->sphere_virial, 6 * H->spheres.owned);
  clear(output->virial, 6);
  clear(output->wall_force, (size_t)ps_wall_count(H->plan));
  clear(output->wall_charge, (size_t)ps_wall_count(H->plan));
  results.report->nmax = H->plan->summary.nmax;
  results.report->wall_gap = H->plan->law.cutoff;
  results.report->outgrown = H->totals.outgrown > 0 && ps_is_by_size(H->plan);
  EACH_TERM(at, H)
    if (at->term->finish) at->term->finish(at->state, &results);
  ps_drain_forces(&H->whole, ps_energy_unit(H->plan), ps_wall_count(H->plan), output,
                  results.energy);
}
