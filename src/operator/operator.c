#include "operator/operator.h"

#include <stdint.h>

void ps_init_operator(ps_operator *H, ps_runtime *runtime) {
  *H = (ps_operator){.runtime = runtime};
  H->whole = H->coarse = (ps_buffers){.runtime = runtime, .spheres = &H->spheres};
}

static bool has_mesh(const ps_operator *H) { return H->plan->ewald.splitting > 0; }

static bool has_wall_contacts(const ps_operator *H) {
  return H->plan->walls && H->plan->summary.contact;
}

static polsphere_status list_terms(ps_operator *H) {
  H->term_count = 0;
  if (H->plan->summary.contact)
    H->terms[H->term_count++] = ps_term_of_contacts(&H->contacts, &H->pairs);
  if (H->plan->summary.nonlinear)
    H->terms[H->term_count++] =
        ps_term_of_nonlinear_pairs(&H->nonlinear, &H->pairs, &H->near_walls);
  H->terms[H->term_count++] = ps_term_of_pairs(&H->pairs);
  H->terms[H->term_count++] = ps_term_of_overlaps(&H->overlaps, &H->pairs);
  if (has_mesh(H) && PS_RESERVE(&H->runtime->pool, H->long_range, 1))
    H->terms[H->term_count++] = ps_term_of_long_range(H->long_range, &H->pairs);
  if (H->plan->walls && PS_RESERVE(&H->runtime->pool, H->walls, 1))
    H->terms[H->term_count++] = ps_term_of_walls(H->walls, &H->pairs);
  if (has_wall_contacts(H)) H->terms[H->term_count++] = ps_term_of_wall_contacts(&H->wall_contacts);
  return ps_check_memory(H->runtime);
}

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
  if (plan->walls) PS_TRY(ps_find_near_walls(H->runtime, plan, spheres, &H->near_walls));
  if (has_wall_contacts(H))
    PS_TRY(ps_find_wall_contacts(H->runtime, plan, spheres, &H->near_walls,
                                 &H->wall_contacts.contacts));
  PS_TRY(ps_load_outside_field(H->runtime, H->plan, system, spheres, &H->near_walls, &H->outside));
  PS_TRY(ps_load_ghosts(H->runtime, H->plan, spheres));

  H->wanted = *wanted;
  H->configuration = (ps_configuration){H->runtime, H->plan, spheres, system};
  PS_TRY(list_terms(H));
  for (const ps_term *term = H->terms; term < H->terms + H->term_count; term++) {
    PS_TRY(term->load(term->state, &H->configuration));
    PS_TRY(ps_check_interrupt(H->runtime->fault));
  }
  H->listed_generation = H->plan->generation;
  return POLSPHERE_OK;
}

polsphere_status ps_begin_passes(ps_operator *H, ps_care care) {
  const ps_formats formats =
      care == PS_FAST_PASSES ? ps_fast_formats(H->plan, &H->totals) : ps_exact_formats();
  H->change = formats.change.single == formats.whole.single ? &H->whole : &H->coarse;
  if (ps_prefers_changes(H))
    PS_TRY(ps_open_buffers(&H->coarse, formats.change, &(polsphere_output){0}));
  return ps_open_buffers(&H->whole, formats.whole, &H->wanted);
}

bool ps_passes_held(const ps_operator *H) {
  return ps_format_held(H->plan, H->change->format, &H->totals);
}

static polsphere_status apply_terms(ps_operator *H, ps_buffers *buffers, ps_pass_request request) {
  PS_TRY(ps_check_interrupt(H->runtime->fault));
  buffers->holds_forces |= ps_yields_force(request.kind);
  for (const ps_term *term = H->terms; term < H->terms + H->term_count; term++) {
    PS_TRY(term->apply(term->state, buffers, request));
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
  const ps_totals own = {.spheres = H->spheres.present,
                         .source_norm = H->spheres.source_norm,
                         .overlaps = H->overlaps.count,
                         .outgrown = H->spheres.outgrown,
                         .net_charge = has_mesh(H) ? H->long_range->net_charge : 0,
                         .squared_charges = has_mesh(H) ? H->long_range->squared_charges : 0,
                         .too_far_for_floats = ps_is_too_far_for_floats(H->plan, &H->spheres)};
  double all[TOTALS + PS_MAX_SUMS + 1];
  memcpy(all, &own, sizeof own);
  for (int k = 0; k < count; k++) all[TOTALS + k] = sums[k];
  PS_TRY(ps_reduce(H->runtime, all, TOTALS + count, POLSPHERE_SUM));
  memcpy(&H->totals, all, sizeof H->totals);
  for (int k = 0; k < count; k++) sums[k] = all[TOTALS + k];
  return POLSPHERE_OK;
}

static void report_on_mesh(const ps_operator *H, polsphere_report *report) {
  const double rounding = 1e-6 * sqrt(H->totals.squared_charges);
  report->outgrown = H->totals.outgrown > 0 || H->long_range->outgrown;
  report->net_charge = fabs(H->totals.net_charge) > rounding ? H->totals.net_charge : 0;
}

void ps_write_forces(ps_operator *H, const double *polarization, double *energy,
                     polsphere_report *report) {
  if (H->totals.overlaps > 0) ps_add_overlap_forces(&H->overlaps, &H->whole, polarization);
  ps_drain_forces(&H->whole, ps_energy_unit(H->plan), ps_wall_count(H->plan), &H->wanted,
                  H->plan->summary.nonlinear ? energy : NULL);
  report->outgrown = H->totals.outgrown > 0 && ps_is_by_size(H->plan);
  if (has_mesh(H)) report_on_mesh(H, report);
  report->outgrown |= ps_is_for_few(H->plan) && H->plan->settings.accuracy > 0 &&
                      H->totals.spheres > H->plan->few_until;
  report->nmax = H->plan->summary.nmax;
  report->overlaps = H->totals.overlaps;
  report->wall_gap = H->plan->walls ? H->near_walls.smallest_gap : H->plan->law.cutoff;
  report->smallest_gap = H->pairs.smallest_gap;
}
