#include "terms/mesh/term.h"

#include "math/vector3.h"
#include "terms/mesh/pass.h"
#include "terms/mesh/planning.h"
#include "terms/mesh/slab/layout.h"

typedef struct {
  const ps_configuration *configuration;
  bool outgrown; /* the box is no longer the one that was planned for */
  ps_multipoles multipoles;
  ps_slab_layout layout;
  ps_mesh mesh;
} mesh_term;

/* A pair that a bond scales needs the smooth part beyond the cutoff too. */
static double farthest_distance(const mesh_term *term) {
  const ps_spheres *spheres = term->configuration->spheres;
  const ps_sorted_pairs *sorted = &term->configuration->pairs->sorted;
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
  mesh_term *term = state;
  const ps_plan *plan = configuration->plan;
  const ps_spheres *spheres = configuration->spheres;
  term->configuration = configuration;
  ps_mesh_spheres owned = {.count = spheres->owned,
                           .position = spheres->position,
                           .radius = spheres->radius,
                           .box = configuration->system->box,
                           .kappa = plan->law.kappa,
                           .is_screened = plan->is_screened,
                           .kernels = ps_footprint_kernels_for(plan->summary.isa)};
  ps_ewald ewald;
  PS_TRY(ps_fit_mesh_to_box(configuration->runtime, plan, owned.box, &ewald, &term->outgrown));
  term->mesh.slab = NULL;
  if (ps_slab_axis(owned.box) >= 0) {
    PS_TRY(ps_lay_out_slab(configuration, &ewald, &term->layout));
    term->outgrown |= term->layout.outgrown;
    term->mesh.slab = &term->layout.slab;
    owned.box = &term->layout.box;
  }
  PS_TRY(ps_load_multipoles(configuration, farthest_distance(term), &term->multipoles));
  ewald.degree = term->multipoles.degree;
  return ps_load_mesh(configuration->runtime, &ewald, owned, &term->mesh);
}

static polsphere_status apply_mesh(void *state, ps_buffers *buffers, ps_pass_request request) {
  mesh_term *term = state;
  ps_moment_set sets[2];
  const int count = ps_sets_for(&term->multipoles, buffers, request, sets);
  for (int k = 0; k < count; k++)
    PS_TRY(ps_run_mesh_pass(&term->mesh, term->configuration->pairs, sets[k]));
  return POLSPHERE_OK;
}

static void count_charge(const void *state, ps_totals *totals) {
  const mesh_term *term = state;
  const ps_spheres *spheres = term->configuration->spheres;
  if (term->configuration->plan->is_screened || term->mesh.slab) return;
  for (size_t i = 0; i < spheres->owned; i++) {
    totals->net_charge += ps_source(spheres, i)[0];
    totals->squared_charges += ps_square(ps_source(spheres, i)[0]);
  }
}

static void report_on_mesh(void *state, const ps_results *results) {
  const ps_totals *totals = results->totals;
  const double rounding = 1e-6 * sqrt(totals->squared_charges);
  results->report->outgrown |= totals->outgrown > 0 || ((const mesh_term *)state)->outgrown;
  results->report->net_charge = fabs(totals->net_charge) > rounding ? totals->net_charge : 0;
}

const ps_term ps_term_of_mesh = {
    sizeof(mesh_term),   ps_has_mesh,           load_mesh,
    .apply = apply_mesh, .count = count_charge, .finish = report_on_mesh};
