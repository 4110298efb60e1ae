#include "terms/mesh/multipoles.h"

#include "terms/degrees.h"

static void fill_scales(const ps_spheres *spheres, size_t rows, ps_multipoles *multipoles) {
  const ps_plan *plan = multipoles->plan;
  for (size_t i = 0; i < rows; i++) {
    const double radius = spheres->radius[i];
    const double screening = plan->law.kappa * radius;
    multipoles->scales[i][0] = radius < 0 ? 0 : screening > 0 ? exp(screening) : 1;
    multipoles->scales[i][1] =
        radius < 0 ? 0 : plan->ewald.splitting * radius / (screening + plan->law.bessel_scale);
  }
}

static polsphere_status reserve_rows(ps_runtime *runtime, size_t rows, ps_multipoles *multipoles) {
  multipoles->stride = multipoles->potentials.width =
      (size_t)(PS_MONOMIALS(multipoles->degree) + PS_QUAD - 1) / PS_QUAD * PS_QUAD;
  const size_t bytes = rows * multipoles->stride * sizeof(double);
  PS_RESERVE(&runtime->pool, multipoles->scales, rows);
  PS_RESERVE(&runtime->pool, multipoles->polynomials, bytes);
  PS_RESERVE(&runtime->pool, multipoles->potentials.data, (size_t)runtime->threads * bytes);
  return ps_check_memory(runtime);
}

polsphere_status ps_load_multipoles(ps_configuration *configuration, double farthest,
                                    ps_multipoles *multipoles) {
  const ps_plan *plan = configuration->plan;
  const ps_ewald *ewald = &plan->ewald;
  const ps_spheres *spheres = configuration->spheres;
  const int degree = ewald->degree < spheres->degree ? ewald->degree : spheres->degree;
  if (!multipoles->plan || degree != multipoles->degree)
    ps_write_solid_harmonics(degree, plan->tables, &multipoles->harmonics);
  multipoles->plan = plan;
  multipoles->degree = degree;

  const size_t rows = ps_row_count(configuration->runtime, spheres);
  PS_TRY(reserve_rows(configuration->runtime, rows, multipoles));
  fill_scales(spheres, rows, multipoles);
  if (!configuration->smooth_part) configuration->smooth_part = &multipoles->own_smooth;
  multipoles->smooth = configuration->smooth_part;
  return ps_tabulate_smooth_part(configuration->runtime, plan->law.kappa / ewald->splitting,
                                 ewald->degree, 2 * ps_tolerance(plan, PS_MESH),
                                 ewald->splitting * farthest, multipoles->smooth);
}

/* The force between two sets, both ways round, is half the difference between those of their sum
 * and of their difference. So the second way round has nothing left to do. */
int ps_sets_for(ps_multipoles *multipoles, ps_buffers *buffers, ps_pass_request request,
                ps_moment_set sets[2]) {
  if (request.near_only || request.slot[0] > request.slot[1]) return 0;
  const size_t count = (size_t)ps_size(multipoles->degree);
  const ps_moment_rows monopoles = {buffers->monopoles, PS_QUAD, 1};
  sets[0] = (ps_moment_set){.multipoles = multipoles,
                            .buffers = buffers,
                            .first = {buffers->moments[request.slot[0]], buffers->stride, count},
                            .second = {buffers->moments[request.slot[1]], buffers->stride, count},
                            .force_weight = ps_yields_force(request.kind),
                            .with_field = ps_yields_field(request)};
  if (request.kind == PS_MONOPOLE_SWEEP) sets[0].first = monopoles;
  if (request.kind == PS_MONOPOLE_FORCE) sets[0].second = monopoles;
  if (request.kind != PS_MONOPOLE_FORCE && request.slot[0] == request.slot[1]) return 1;
  sets[1] = sets[0];
  for (int k = 0; k < 2; k++) {
    sets[k].mix = k == 0 ? 1 : -1;
    sets[k].force_weight = 0.5 * sets[k].mix;
  }
  return 2;
}

/* ---- From moments to polynomials ---- */

/* Multiplies each degree by what makes it a multipole at the sphere's centre. */
PS_BY_DEGREE void scale_degrees(const ps_moment_set *set, size_t i, int degree, double *expansion) {
  double scale = set->multipoles->scales[i][0];
  for (int n = 0; n <= degree; n++) {
    for (int k = ps_size(n - 1); k < ps_size(n); k++) expansion[k] *= scale;
    scale *= set->multipoles->scales[i][1];
  }
}

static inline double moment_of(const ps_moment_set *set, ps_moment_rows from, size_t i, size_t k) {
  return k < from.count ? ps_load_real(set->buffers->format.single, from.rows, i * from.stride + k)
                        : 0;
}

PS_BY_DEGREE void find_multipoles(const ps_moment_set *set, size_t i, int degree, double *moments) {
  for (size_t k = 0; k < (size_t)ps_size(degree); k++)
    moments[k] = moment_of(set, set->first, i, k) +
                 (set->mix != 0 ? set->mix * moment_of(set, set->second, i, k) : 0);
  scale_degrees(set, i, degree, moments);
}

PS_BY_DEGREE void store_polynomial(int degree, const ps_moment_set *set, size_t i) {
  const ps_multipoles *multipoles = set->multipoles;
  const bool single = set->buffers->format.single;
  char *row = multipoles->polynomials + i * ps_row_bytes(set->buffers, multipoles->stride);
  double moments[PS_MESH_MONOMIALS];
  double polynomial[PS_MONOMIALS(PS_MAX_MESH_DEGREE)];
  find_multipoles(set, i, degree, moments);
  ps_combine_rows(&multipoles->harmonics, PS_HARMONIC_ROWS, degree, moments, polynomial);
  if (degree < multipoles->degree) ps_clear_quads(single, row, multipoles->stride);
  ps_store_reals(single, row, (size_t)PS_MONOMIALS(degree), 1, polynomial);
}

static void store_slice(void *job, ps_slice slice) {
  const ps_moment_set *set = job;
  for (size_t i = slice.begin; i < slice.end; i++)
    PS_FOR_DEGREE(ps_degree_of(set, i), store_polynomial, set, i);
}

void ps_store_polynomials(ps_moment_set *set) {
  ps_for_each(set->buffers->runtime, set->buffers->rows, store_slice, set);
}

/* ---- The pairs ---- */

typedef struct {
  const ps_moment_set *set;
  const ps_pair_term *pairs;
} taking;

static ps_smooth_lookup lookup_for(const ps_moment_set *set) {
  const ps_smooth_part *table = set->multipoles->smooth;
  return (ps_smooth_lookup){
      .cubics = set->buffers->format.single ? (const void *)table->single_cubics : table->cubics,
      .functions = table->functions,
      .intervals = table->intervals,
      .per_step = 1 / table->step,
      .splitting = ps_splitting_of(set),
      .force_weight = set->force_weight};
}

static void take_out_slice(void *job, ps_slice slice) {
  const ps_moment_set *set = ((taking *)job)->set;
  const ps_pair_term *pairs = ((taking *)job)->pairs;
  const ps_multipoles *multipoles = set->multipoles;
  const ps_plan *plan = multipoles->plan;
  const ps_format format = set->buffers->format;
  ps_smooth_lookup lookup = lookup_for(set);
  lookup.strength = exp(plan->law.kappa * pairs->setback);
  const ps_law law = {.cutoff = plan->law.cutoff / format.length_unit,
                      .smooth = pairs->setback > 0 ? 0 : plan->law.smooth / format.length_unit,
                      .setback = pairs->setback / format.length_unit};
  ps_pass kernel = ps_pass_over(set->buffers, &pairs->sorted, slice);
  if (pairs->is_image) kernel.pairs.share = kernel.pairs.weight;
  kernel.kind = set->force_weight != 0 ? PS_FORCE : PS_SWEEP;
  kernel.law = &law;
  kernel.smooth = &lookup;
  kernel.stride = (unsigned)multipoles->stride;
  kernel.moments[0] = multipoles->polynomials;
  if (pairs->setback > 0) kernel.energies = pairs->energies;
  if (set->with_field)
    kernel.incident = ps_thread_row(set->buffers, multipoles->potentials, slice.thread, 0);
  for (int group = 0; group < plan->class_count * plan->class_count; group++) {
    const int degree =
        plan->laws[group].is_ion[0] && plan->laws[group].is_ion[1] ? 0 : multipoles->degree;
    lookup.degree = degree;
    ps_run_chunks(ps_smooth_kernel_for(plan->summary.isa, format.single), kernel, 2 * degree,
                  set->buffers->runtime->fault, ps_part_of_group(pairs, group, slice.thread));
  }
}

void ps_take_out_of_pairs(const ps_moment_set *set, const ps_pair_term *pairs) {
  if (!ps_has_smooth_part(set->multipoles->plan)) return;
  ps_sum_over(set->buffers->runtime, pairs->sorted.chunks, take_out_slice, &(taking){set, pairs},
              set->buffers->virial, 6);
}

/* ---- From potentials to fields ---- */

PS_BY_DEGREE void add_field(int degree, const ps_moment_set *set, size_t i, const double *of_mesh) {
  const ps_buffers *buffers = set->buffers;
  const ps_multipoles *multipoles = set->multipoles;
  double potential[PS_MESH_MONOMIALS] = {0};
  for (int k = 0; of_mesh && k < PS_MONOMIALS(degree); k++) potential[k] = of_mesh[k];
  for (int thread = 0; thread < buffers->runtime->threads; thread++) {
    char *row = ps_thread_row(buffers, multipoles->potentials, thread, i);
    for (size_t k = 0; k < (size_t)PS_MONOMIALS(degree); k++)
      potential[k] += ps_load_real(buffers->format.single, row, k);
    ps_clear_quads(buffers->format.single, row, multipoles->stride);
  }
  double field[PS_MESH_MONOMIALS];
  ps_apply_rows(&multipoles->harmonics, PS_HARMONIC_ROWS, degree, potential, field);
  if (of_mesh) {
    double own[PS_MESH_MONOMIALS];
    find_multipoles(set, i, degree, own);
    for (int n = 0; n <= degree; n++)
      for (int k = ps_size(n - 1); k < ps_size(n); k++)
        field[k] -= multipoles->smooth->own[n] * own[k];
  }
  scale_degrees(set, i, degree, field);
  ps_add_reals(buffers->format.single, ps_thread_row(buffers, buffers->incident, 0, i),
               (size_t)ps_size(degree), ps_splitting_of(set), field);
}

void ps_add_smooth_field(const ps_moment_set *set, size_t i, const double *of_mesh) {
  PS_FOR_DEGREE(ps_degree_of(set, i), add_field, set, i, of_mesh);
}

static void add_fields_of_slice(void *job, ps_slice slice) {
  const ps_moment_set *set = job;
  for (size_t i = slice.begin; i < slice.end; i++) ps_add_smooth_field(set, i, NULL);
}

void ps_add_fields_of_pairs(ps_moment_set *set) {
  if (set->with_field)
    ps_for_each(set->buffers->runtime, set->buffers->rows, add_fields_of_slice, set);
}
