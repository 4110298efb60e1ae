#include "terms/mesh/pass.h"

static double splitting_of(const ps_mesh_pass *pass) {
  return pass->term->ewald.splitting * pass->buffers->format.length_unit;
}

static void add_moments(const ps_mesh_pass *pass, ps_moment_rows from, double weight, size_t i,
                        double *moments) {
  double row[PS_MESH_MONOMIALS];
  ps_load_reals(pass->buffers->format.single,
                from.rows + i * ps_row_bytes(pass->buffers, from.stride), from.count, weight, row);
  for (size_t k = 0; k < from.count; k++) moments[k] += row[k];
}

/* Multiplies each degree by what makes it a multipole at the sphere's centre. */
static void scale_degrees(const ps_mesh_term *term, size_t i, double *expansion) {
  double scale = term->scales[i][0];
  for (int n = 0; n <= term->ewald.degree; n++) {
    for (int k = ps_size(n - 1); k < ps_size(n); k++) expansion[k] *= scale;
    scale *= term->scales[i][1];
  }
}

static void find_multipoles(const ps_mesh_pass *pass, size_t i, double *multipoles) {
  memset(multipoles, 0, (size_t)ps_size(pass->term->ewald.degree) * sizeof *multipoles);
  add_moments(pass, pass->first, 1, i, multipoles);
  if (pass->mix != 0) add_moments(pass, pass->second, pass->mix, i, multipoles);
  scale_degrees(pass->term, i, multipoles);
}

static char *polynomial_row(const ps_mesh_pass *pass, size_t i) {
  return pass->term->polynomials + i * ps_row_bytes(pass->buffers, pass->term->stride);
}

static size_t monomials_of(const ps_mesh_pass *pass) {
  return (size_t)PS_MONOMIALS(pass->term->ewald.degree);
}

static void store_polynomials(void *job, ps_slice slice) {
  const ps_mesh_pass *pass = job;
  for (size_t i = slice.begin; i < slice.end; i++) {
    double multipoles[PS_MESH_MONOMIALS];
    double polynomial[PS_MONOMIALS(PS_MAX_MESH_DEGREE)] = {0};
    find_multipoles(pass, i, multipoles);
    ps_combine_rows(&pass->term->harmonics, PS_HARMONIC_ROWS, pass->term->ewald.degree, multipoles,
                    polynomial);
    ps_store_reals(pass->buffers->format.single, polynomial_row(pass, i), monomials_of(pass), 1,
                   polynomial);
  }
}

static void load_polynomial(const void *job, size_t i, double *polynomial) {
  const ps_mesh_pass *pass = job;
  ps_load_reals(pass->buffers->format.single, polynomial_row(pass, i), monomials_of(pass), 1,
                polynomial);
}

static void take_out_of_pairs(void *job, ps_slice slice) {
  const ps_mesh_pass *pass = job;
  const ps_mesh_term *term = pass->term;
  const ps_plan *plan = term->configuration->plan;
  const ps_format format = pass->buffers->format;
  const ps_smooth_part *table = &term->smooth;
  const ps_smooth_lookup lookup = {.cubics = format.single ? (const void *)table->single_cubics
                                                           : table->cubics,
                                   .functions = table->functions,
                                   .intervals = table->intervals,
                                   .per_step = 1 / table->step,
                                   .degree = term->ewald.degree,
                                   .splitting = splitting_of(pass),
                                   .force_weight = pass->force_weight};
  const ps_law law = {.cutoff = plan->law.cutoff / format.length_unit,
                      .smooth = plan->law.smooth / format.length_unit};
  ps_pass kernel = ps_pass_over(pass->buffers, &term->pairs->sorted, slice);
  kernel.kind = pass->force_weight != 0 ? PS_FORCE : PS_SWEEP;
  kernel.law = &law;
  kernel.smooth = &lookup;
  kernel.stride = (unsigned)term->stride;
  kernel.moments[0] = term->polynomials;
  if (pass->with_field)
    kernel.incident = ps_thread_row(pass->buffers, term->potentials, slice.thread, 0);
  ps_run_chunks(ps_smooth_kernel_for(plan->summary.isa, format.single), kernel, 2 * lookup.degree,
                pass->buffers->runtime->fault, slice);
}

/* A strain moves the mesh's axes, but leaves the moments as they point. That adds to the virial. */
static void add_moments_virial(const ps_mesh_pass *pass, size_t i, const double *polynomial,
                               const double *potential, double *virial) {
  double own[PS_VIRIAL_WIDTH] = {0};
  PS_EACH_MONOMIAL(at, 1, pass->term->ewald.degree)
    for (int part = 0; part < 6; part++) {
      const int row = ps_virial_row(part);
      if (at.power.of[row] == 0) continue;
      const ps_power strained = ps_raised(ps_raised(at.power, row, -1), ps_virial_column(part), 1);
      own[part] += at.power.of[row] * polynomial[at.index] * potential[ps_monomial(strained)];
    }
  if (pass->buffers->wants_sphere_virial)
    ps_add_to_row(pass->buffers, pass->buffers->sphere_virial, i,
                  pass->force_weight * splitting_of(pass), own);
  ps_add_scaled(6, 1, own, virial);
}

/* One more x, y or z moves a monomial to the same place in the next degree, or a little past it. */
static void add_mesh_force(const ps_mesh_pass *pass, size_t i, const double *potential,
                           double *virial) {
  double polynomial[PS_MESH_MONOMIALS];
  load_polynomial(pass, i, polynomial);
  double force[PS_QUAD] = {0};
  for (int n = 0, k = 0; n <= pass->term->ewald.degree; n++)
    for (int rest = 0; rest <= n; rest++)
      for (int z = 0; z <= rest; z++, k++) {
        const double *with_x = potential + k + (n + 1) * (n + 2) / 2;
        force[0] -= polynomial[k] * with_x[0];
        force[1] -= polynomial[k] * with_x[rest + 1];
        force[2] -= polynomial[k] * with_x[rest + 2];
      }
  ps_buffers *buffers = pass->buffers;
  ps_add_to_row(buffers, buffers->force, i,
                pass->force_weight * splitting_of(pass) * splitting_of(pass), force);
  if (buffers->wants_virial || buffers->wants_sphere_virial)
    add_moments_virial(pass, i, polynomial, potential, virial);
}

static void drain_pairs_potential(const ps_mesh_pass *pass, size_t i, double *potential) {
  const ps_buffers *buffers = pass->buffers;
  for (int thread = 0; thread < buffers->runtime->threads; thread++) {
    char *row = ps_thread_row(buffers, pass->term->potentials, thread, i);
    add_moments(pass, (ps_moment_rows){row, 0, monomials_of(pass)}, 1, 0, potential);
    ps_clear_quads(buffers->format.single, row, pass->term->stride);
  }
}

static void add_field(const ps_mesh_pass *pass, size_t i, bool on_mesh, const double *potential) {
  const ps_mesh_term *term = pass->term;
  double field[PS_MESH_MONOMIALS];
  double own[PS_MESH_MONOMIALS];
  find_multipoles(pass, i, own);
  ps_apply_rows(&term->harmonics, PS_HARMONIC_ROWS, term->ewald.degree, potential, field);
  for (int n = 0; n <= term->ewald.degree && on_mesh; n++)
    for (int k = ps_size(n - 1); k < ps_size(n); k++) field[k] -= term->smooth.own[n] * own[k];
  scale_degrees(term, i, field);
  ps_add_reals(pass->buffers->format.single,
               ps_thread_row(pass->buffers, pass->buffers->incident, 0, i),
               (size_t)ps_size(term->ewald.degree), splitting_of(pass), field);
}

/* Ghosts have only what the pairs gave them. */
static void answer_spheres(void *job, ps_slice slice) {
  const ps_mesh_pass *pass = job;
  const ps_spheres *spheres = pass->buffers->spheres;
  const bool with_force = pass->force_weight != 0;
  for (size_t i = slice.begin; i < slice.end; i++) {
    double potential[PS_MESH_MONOMIALS];
    const bool on_mesh = i < spheres->owned && spheres->radius[i] >= 0;
    if (on_mesh)
      ps_read_mesh(&pass->term->mesh, i, pass->term->ewald.degree + with_force, potential);
    else
      memset(potential, 0, monomials_of(pass) * sizeof *potential);
    if (on_mesh && with_force) add_mesh_force(pass, i, potential, slice.sums);
    if (!pass->with_field) continue;
    drain_pairs_potential(pass, i, potential);
    add_field(pass, i, on_mesh, potential);
  }
}

static void share_wave_virial(void *job, ps_slice slice) {
  const ps_mesh_pass *pass = job;
  for (size_t i = slice.begin; i < slice.end; i++) {
    if (pass->buffers->spheres->radius[i] < 0) continue;
    double polynomial[PS_MESH_MONOMIALS];
    double potential[PS_MESH_MONOMIALS];
    load_polynomial(pass, i, polynomial);
    ps_read_mesh(&pass->term->mesh, i, pass->term->ewald.degree, potential);
    double own[PS_VIRIAL_WIDTH] = {0};
    own[pass->part] = 0.5 * ps_dot_rows(monomials_of(pass), polynomial, potential);
    ps_add_to_row(pass->buffers, pass->buffers->sphere_virial, i,
                  pass->force_weight * splitting_of(pass), own);
  }
}

polsphere_status ps_run_mesh_pass(ps_mesh_pass pass) {
  ps_buffers *buffers = pass.buffers;
  ps_mesh *mesh = &pass.term->mesh;
  const bool with_force = pass.force_weight != 0;
  ps_for_each(buffers->runtime, buffers->rows, store_polynomials, &pass);
  ps_sum_over(buffers->runtime, pass.term->pairs->sorted.chunks, take_out_of_pairs, &pass,
              buffers->virial, 6);

  PS_TRY(ps_check_interrupt(buffers->runtime->fault));
  double virial[6] = {0};
  PS_TRY(ps_convolve(mesh, (ps_convolution){load_polynomial, &pass, PS_POTENTIAL_WAVES,
                                            with_force && buffers->wants_virial ? virial : NULL}));
  ps_sum_over(buffers->runtime, buffers->rows, answer_spheres, &pass, virial, 6);
  ps_add_scaled(6, pass.force_weight * splitting_of(&pass), virial, buffers->virial);

  for (pass.part = 0; pass.part < 6 && with_force && buffers->wants_sphere_virial; pass.part++) {
    PS_TRY(ps_convolve(mesh, (ps_convolution){load_polynomial, &pass, pass.part, NULL}));
    ps_for_each(buffers->runtime, buffers->spheres->owned, share_wave_virial, &pass);
  }
  return POLSPHERE_OK;
}
