#include "terms/mesh/term.h"

#include "math/vector3.h"
#include "terms/mesh/pass.h"
#include "terms/mesh/planning.h"

static void fill_scales(ps_mesh_term *term, size_t rows) {
  const ps_plan *plan = term->configuration->plan;
  const ps_spheres *spheres = term->configuration->spheres;
  for (size_t i = 0; i < rows; i++) {
    const double radius = spheres->radius[i];
    const double screening = plan->law.kappa * radius;
    term->scales[i][0] = radius < 0 ? 0 : screening > 0 ? exp(screening) : 1;
    term->scales[i][1] =
        radius < 0 ? 0 : term->ewald.splitting * radius / (screening + plan->law.bessel_scale);
  }
}

static polsphere_status reserve_rows(ps_mesh_term *term, size_t rows) {
  ps_runtime *runtime = term->configuration->runtime;
  term->stride = term->potentials.width =
      (size_t)(PS_MONOMIALS(term->ewald.degree) + PS_QUAD - 1) / PS_QUAD * PS_QUAD;
  const size_t bytes = rows * term->stride * sizeof(double);
  PS_RESERVE(&runtime->pool, term->scales, rows);
  PS_RESERVE(&runtime->pool, term->polynomials, bytes);
  PS_RESERVE(&runtime->pool, term->potentials.data, (size_t)runtime->threads * bytes);
  return ps_check_memory(runtime);
}

/* A pair that a bond scales needs the smooth part beyond the cutoff too. */
static double farthest_distance(const ps_mesh_term *term) {
  const ps_spheres *spheres = term->configuration->spheres;
  const ps_sorted_pairs *sorted = &term->pairs->sorted;
  const ps_pair_arrays *pairs = &sorted->arrays;
  double farthest = term->configuration->plan->law.cutoff + 2 * spheres->widest;
  for (size_t k = 0; pairs->weight && k < sorted->chunks * PS_CHUNK; k++) {
    if (pairs->weight[k] == (pairs->share ? pairs->share[k] : 1)) continue;
    const size_t ends[2] = {pairs->first[k] / PS_QUAD, pairs->second[k] / PS_QUAD};
    farthest = fmax(farthest, ps_gap_between(spheres, ends[0], ends[1]) + 2 * spheres->widest);
  }
  return farthest;
}

static polsphere_status load_mesh(void *state, ps_configuration *configuration) {
  ps_mesh_term *term = state;
  ps_runtime *runtime = configuration->runtime;
  const ps_plan *plan = configuration->plan;
  const ps_spheres *spheres = configuration->spheres;
  const polsphere_box *box = configuration->system->box;
  term->configuration = configuration;
  term->pairs = configuration->pairs;
  PS_TRY(ps_fit_mesh_to_box(runtime, plan, box, &term->ewald, &term->outgrown));
  if (term->ewald.degree > spheres->degree) term->ewald.degree = spheres->degree;

  const size_t rows = ps_row_count(runtime, spheres);
  PS_TRY(reserve_rows(term, rows));
  fill_scales(term, rows);
  ps_write_solid_harmonics(term->ewald.degree, plan->tables, &term->harmonics);
  PS_TRY(ps_tabulate_smooth_part(runtime, plan->law.kappa / term->ewald.splitting,
                                 plan->ewald.degree, 2 * ps_tolerance(plan, PS_MESH),
                                 term->ewald.splitting * farthest_distance(term), &term->smooth));
  const ps_mesh_spheres owned = {spheres->owned,  spheres->position,
                                 spheres->radius, box,
                                 plan->law.kappa, ps_footprint_kernels_for(plan->summary.isa)};
  PS_TRY(ps_load_mesh(runtime, &term->ewald, owned, &term->mesh));

  return POLSPHERE_OK;
}

/* The force between two sets, both ways round, is half the difference between those of their sum
 * and of their difference. So the second way round has nothing left to do. */
static polsphere_status apply_mesh(void *state, ps_buffers *buffers, ps_pass_request request) {
  ps_mesh_term *term = state;
  if (request.near_only || request.slot[0] > request.slot[1]) return POLSPHERE_OK;
  const size_t count = (size_t)ps_size(term->ewald.degree);
  const ps_moment_rows monopoles = {buffers->monopoles, PS_QUAD, 1};
  ps_mesh_pass pass = {.term = term,
                       .buffers = buffers,
                       .first = {buffers->moments[request.slot[0]], buffers->stride, count},
                       .second = {buffers->moments[request.slot[1]], buffers->stride, count},
                       .force_weight = ps_yields_force(request.kind),
                       .with_field = ps_yields_field(request)};
  if (request.kind == PS_MONOPOLE_SWEEP) pass.first = monopoles;
  if (request.kind == PS_MONOPOLE_FORCE) pass.second = monopoles;
  if (request.kind != PS_MONOPOLE_FORCE && request.slot[0] == request.slot[1])
    return ps_run_mesh_pass(pass);
  for (int sign = 1; sign >= -1; sign -= 2) {
    pass.mix = sign;
    pass.force_weight = 0.5 * sign;
    PS_TRY(ps_run_mesh_pass(pass));
  }
  return POLSPHERE_OK;
}

static void count_charge(const void *state, ps_totals *totals) {
  const ps_mesh_term *term = state;
  const ps_spheres *spheres = term->configuration->spheres;
  if (ps_screens_box(term->mesh.space.kappa, term->mesh.space.volume)) return;
  for (size_t i = 0; i < spheres->owned; i++) {
    totals->net_charge += ps_source(spheres, i)[0];
    totals->squared_charges += ps_square(ps_source(spheres, i)[0]);
  }
}

static void report_on_mesh(void *state, const ps_results *results) {
  const ps_totals *totals = results->totals;
  const double rounding = 1e-6 * sqrt(totals->squared_charges);
  results->report->outgrown |= totals->outgrown > 0 || ((const ps_mesh_term *)state)->outgrown;
  results->report->net_charge = fabs(totals->net_charge) > rounding ? totals->net_charge : 0;
}

const ps_term ps_term_of_mesh = {
    sizeof(ps_mesh_term), ps_has_mesh,           load_mesh,
    .apply = apply_mesh,  .count = count_charge, .finish = report_on_mesh};
