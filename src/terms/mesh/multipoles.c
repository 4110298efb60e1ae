#include "terms/mesh/multipoles.h"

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

polsphere_status ps_load_multipoles(const ps_configuration *configuration, double farthest,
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
  return ps_tabulate_smooth_part(configuration->runtime, plan->law.kappa / ewald->splitting,
                                 ewald->degree, 2 * ps_tolerance(plan, PS_MESH),
                                 ewald->splitting * farthest, &multipoles->smooth);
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

static void add_moments(const ps_moment_set *set, ps_moment_rows from, double weight, size_t i,
                        double *moments) {
  double row[PS_MESH_MONOMIALS];
  ps_load_reals(set->buffers->format.single,
                from.rows + i * ps_row_bytes(set->buffers, from.stride), from.count, weight, row);
  for (size_t k = 0; k < from.count; k++) moments[k] += row[k];
}

/* Multiplies each degree by what makes it a multipole at the sphere's centre. */
static void scale_degrees(const ps_multipoles *multipoles, size_t i, double *expansion) {
  double scale = multipoles->scales[i][0];
  for (int n = 0; n <= multipoles->degree; n++) {
    for (int k = ps_size(n - 1); k < ps_size(n); k++) expansion[k] *= scale;
    scale *= multipoles->scales[i][1];
  }
}

static void find_multipoles(const ps_moment_set *set, size_t i, double *moments) {
  memset(moments, 0, (size_t)ps_size(set->multipoles->degree) * sizeof *moments);
  add_moments(set, set->first, 1, i, moments);
  if (set->mix != 0) add_moments(set, set->second, set->mix, i, moments);
  scale_degrees(set->multipoles, i, moments);
}

static void store_slice(void *job, ps_slice slice) {
  const ps_moment_set *set = job;
  const ps_multipoles *multipoles = set->multipoles;
  for (size_t i = slice.begin; i < slice.end; i++) {
    double moments[PS_MESH_MONOMIALS];
    double polynomial[PS_MONOMIALS(PS_MAX_MESH_DEGREE)] = {0};
    find_multipoles(set, i, moments);
    ps_combine_rows(&multipoles->harmonics, PS_HARMONIC_ROWS, multipoles->degree, moments,
                    polynomial);
    ps_store_reals(set->buffers->format.single,
                   multipoles->polynomials + i * ps_row_bytes(set->buffers, multipoles->stride),
                   (size_t)PS_MONOMIALS(multipoles->degree), 1, polynomial);
  }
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
  const ps_smooth_part *table = &set->multipoles->smooth;
  return (ps_smooth_lookup){
      .cubics = set->buffers->format.single ? (const void *)table->single_cubics : table->cubics,
      .functions = table->functions,
      .intervals = table->intervals,
      .per_step = 1 / table->step,
      .degree = set->multipoles->degree,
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
                      .smooth = pairs->energies ? 0 : plan->law.smooth / format.length_unit,
                      .setback = pairs->setback / format.length_unit};
  ps_pass kernel = ps_pass_over(set->buffers, &pairs->sorted, slice);
  if (pairs->is_image) kernel.pairs.share = kernel.pairs.weight;
  kernel.kind = set->force_weight != 0 ? PS_FORCE : PS_SWEEP;
  kernel.law = &law;
  kernel.smooth = &lookup;
  kernel.stride = (unsigned)multipoles->stride;
  kernel.moments[0] = multipoles->polynomials;
  kernel.energies = pairs->energies;
  if (set->with_field)
    kernel.incident = ps_thread_row(set->buffers, multipoles->potentials, slice.thread, 0);
  ps_run_chunks(ps_smooth_kernel_for(plan->summary.isa, format.single), kernel, 2 * lookup.degree,
                set->buffers->runtime->fault, slice);
}

void ps_take_out_of_pairs(const ps_moment_set *set, const ps_pair_term *pairs) {
  if (!ps_has_smooth_part(set->multipoles->plan)) return;
  ps_sum_over(set->buffers->runtime, pairs->sorted.chunks, take_out_slice, &(taking){set, pairs},
              set->buffers->virial, 6);
}

/* ---- From potentials to fields ---- */

static void drain_potential(const ps_moment_set *set, size_t i, double *potential) {
  const ps_buffers *buffers = set->buffers;
  const ps_multipoles *multipoles = set->multipoles;
  for (int thread = 0; thread < buffers->runtime->threads; thread++) {
    char *row = ps_thread_row(buffers, multipoles->potentials, thread, i);
    add_moments(set, (ps_moment_rows){row, 0, (size_t)PS_MONOMIALS(multipoles->degree)}, 1, 0,
                potential);
    ps_clear_quads(buffers->format.single, row, multipoles->stride);
  }
}

void ps_add_smooth_field(const ps_moment_set *set, size_t i, bool on_mesh, double *potential) {
  const ps_multipoles *multipoles = set->multipoles;
  double field[PS_MESH_MONOMIALS];
  drain_potential(set, i, potential);
  ps_apply_rows(&multipoles->harmonics, PS_HARMONIC_ROWS, multipoles->degree, potential, field);
  if (on_mesh) {
    double own[PS_MESH_MONOMIALS];
    find_multipoles(set, i, own);
    for (int n = 0; n <= multipoles->degree; n++)
      for (int k = ps_size(n - 1); k < ps_size(n); k++)
        field[k] -= multipoles->smooth.own[n] * own[k];
  }
  scale_degrees(multipoles, i, field);
  ps_add_reals(set->buffers->format.single,
               ps_thread_row(set->buffers, set->buffers->incident, 0, i),
               (size_t)ps_size(multipoles->degree), ps_splitting_of(set), field);
}

static void add_fields_of_slice(void *job, ps_slice slice) {
  const ps_moment_set *set = job;
  for (size_t i = slice.begin; i < slice.end; i++) {
    double potential[PS_MONOMIALS(PS_MAX_MESH_DEGREE + 1)];
    memset(potential, 0, (size_t)PS_MONOMIALS(set->multipoles->degree) * sizeof *potential);
    ps_add_smooth_field(set, i, false, potential);
  }
}

void ps_add_fields_of_pairs(ps_moment_set *set) {
  if (set->with_field)
    ps_for_each(set->buffers->runtime, set->buffers->rows, add_fields_of_slice, set);
}
