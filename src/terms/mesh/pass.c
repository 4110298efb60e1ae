#include "terms/mesh/pass.h"

typedef struct {
  ps_moment_set set;
  ps_mesh *mesh;
  int part;       /* of the spheres' virials */
  bool by_height; /* each sphere's moments count times its height */
} mesh_pass;

/* A sphere in the potential of the mesh. */
typedef struct {
  int degree;
  double polynomial[PS_MESH_MONOMIALS];
  double potential[PS_MESH_MONOMIALS];
} reading;

static bool is_on_mesh(const mesh_pass *pass, size_t i) {
  const ps_spheres *spheres = pass->set.buffers->spheres;
  return i < spheres->owned && spheres->radius[i] >= 0;
}

/* Above the middle of a slab. */
static double height_of(const mesh_pass *pass, size_t i) {
  const ps_slab *slab = pass->mesh->slab;
  return pass->set.multipoles->plan->ewald.splitting *
         (pass->mesh->spheres.position[3 * i + (size_t)slab->axis] - ps_middle_of(slab->window));
}

static void give_polynomial(const void *job, size_t i, double *polynomial) {
  const mesh_pass *pass = job;
  ps_load_polynomial(&pass->set, i, polynomial);
  if (pass->by_height)
    ps_scale((size_t)PS_MONOMIALS(pass->mesh->degree), height_of(pass, i), polynomial, polynomial);
}

static void read_sphere(const mesh_pass *pass, size_t i, bool for_force, reading *at) {
  at->degree = ps_degree_of(&pass->set, i);
  ps_load_polynomial(&pass->set, i, at->polynomial);
  ps_read_mesh(pass->mesh, i, at->degree + for_force, at->potential);
}

/* One more x, y or z moves a monomial to the same place in the next degree, or a little past it. */
static void find_force(const reading *at, double force[PS_QUAD]) {
  memset(force, 0, PS_QUAD * sizeof *force);
  for (int n = 0, k = 0; n <= at->degree; n++)
    for (int rest = 0; rest <= n; rest++)
      for (int z = 0; z <= rest; z++, k++) {
        const double *with_x = at->potential + k + (n + 1) * (n + 2) / 2;
        force[0] -= at->polynomial[k] * with_x[0];
        force[1] -= at->polynomial[k] * with_x[rest + 1];
        force[2] -= at->polynomial[k] * with_x[rest + 2];
      }
}

/* A strain moves the mesh's axes, but leaves the moments as they point. That adds to the virial. */
static double virial_of_moments(const reading *at, int row, int column) {
  double sum = 0;
  PS_EACH_MONOMIAL(of, 1, at->degree)
    if (of.power.of[row] > 0)
      sum += of.power.of[row] * at->polynomial[of.index] *
             at->potential[ps_monomial(ps_raised(ps_raised(of.power, row, -1), column, 1))];
  return sum;
}

static bool wants_virials(const mesh_pass *pass) {
  const ps_buffers *buffers = pass->set.buffers;
  return pass->set.force_weight != 0 && (buffers->wants_virial || buffers->wants_sphere_virial);
}

static void add_to_sphere_virial(const mesh_pass *pass, size_t i, const double *virial) {
  ps_buffers *buffers = pass->set.buffers;
  if (buffers->wants_sphere_virial)
    ps_add_to_row(buffers, buffers->sphere_virial, i,
                  pass->set.force_weight * ps_splitting_of(&pass->set), virial);
}

/* Whether a strain of the mesh gives this part. Across a slab it does not. */
static bool has_waves(const mesh_pass *pass, int part) {
  return !pass->mesh->slab || ps_lies_along_plane(part, pass->mesh->slab->axis);
}

static void add_force(const mesh_pass *pass, size_t i, const reading *at, double *virial) {
  ps_buffers *buffers = pass->set.buffers;
  double force[PS_QUAD];
  find_force(at, force);
  ps_add_to_row(buffers, buffers->force, i,
                pass->set.force_weight * ps_square(ps_splitting_of(&pass->set)), force);
  if (!wants_virials(pass)) return;
  double own[PS_VIRIAL_WIDTH] = {0};
  for (int part = 0; part < 6; part++)
    if (has_waves(pass, part))
      own[part] = virial_of_moments(at, ps_virial_row(part), ps_virial_column(part));
  add_to_sphere_virial(pass, i, own);
  ps_add_scaled(6, 1, own, virial);
}

/* Ghosts have only what the pairs gave them. */
static void answer_spheres(void *job, ps_slice slice) {
  const mesh_pass *pass = job;
  const bool with_force = pass->set.force_weight != 0;
  for (size_t i = slice.begin; i < slice.end; i++) {
    reading at;
    const bool on_mesh = is_on_mesh(pass, i);
    if (on_mesh) read_sphere(pass, i, with_force, &at);
    if (on_mesh && with_force) add_force(pass, i, &at, slice.sums);
    if (pass->set.with_field) ps_add_smooth_field(&pass->set, i, on_mesh ? at.potential : NULL);
  }
}

/* ---- The rest of the virials ---- */

/* Over the pairs, (z_i - z_j) F_ij adds up to z_i F_i. A sphere's share is half of that, less half
 * the force from moments that count times their height. */
static void add_virial_across(void *job, ps_slice slice) {
  const mesh_pass *pass = job;
  const int axis = pass->mesh->slab->axis;
  for (size_t i = slice.begin; i < slice.end; i++) {
    if (!is_on_mesh(pass, i)) continue;
    reading at;
    double force[PS_QUAD];
    read_sphere(pass, i, true, &at);
    find_force(&at, force);
    double own[PS_VIRIAL_WIDTH] = {0};
    for (int part = 0; part < 6; part++) {
      if (has_waves(pass, part)) continue;
      const int row = ps_virial_row(part);
      const int other = row + ps_virial_column(part) - axis;
      own[part] = (pass->by_height ? -1 : height_of(pass, i)) * force[other] / 2;
      if (pass->by_height) continue;
      const double torque = virial_of_moments(&at, row, axis) - virial_of_moments(&at, axis, row);
      slice.sums[part] += 2 * own[part] + torque;
      own[part] += torque;
    }
    add_to_sphere_virial(pass, i, own);
  }
}

/* It holds only the direct forces between spheres. The mesh must have the pass's potential. */
static polsphere_status add_virials_across(mesh_pass pass, double virial[6]) {
  const ps_buffers *buffers = pass.set.buffers;
  const ps_convolution direct = {give_polynomial, &pass, PS_POTENTIAL_WAVES, .is_direct = true};
  if (pass.set.multipoles->plan->walls) PS_TRY(ps_convolve(pass.mesh, direct));
  ps_sum_over(buffers->runtime, buffers->spheres->owned, add_virial_across, &pass, virial, 6);
  if (!buffers->wants_sphere_virial) return POLSPHERE_OK;
  pass.by_height = true;
  PS_TRY(ps_convolve(pass.mesh, direct));
  ps_for_each(buffers->runtime, buffers->spheres->owned, add_virial_across, &pass);
  return POLSPHERE_OK;
}

static void share_wave_virial(void *job, ps_slice slice) {
  const mesh_pass *pass = job;
  for (size_t i = slice.begin; i < slice.end; i++) {
    if (!is_on_mesh(pass, i)) continue;
    reading at;
    read_sphere(pass, i, false, &at);
    double own[PS_VIRIAL_WIDTH] = {0};
    own[pass->part] =
        0.5 * ps_dot_rows((size_t)PS_MONOMIALS(at.degree), at.polynomial, at.potential);
    add_to_sphere_virial(pass, i, own);
  }
}

static polsphere_status share_wave_virials(mesh_pass pass) {
  const ps_buffers *buffers = pass.set.buffers;
  for (pass.part = 0; pass.part < 6; pass.part++) {
    if (!has_waves(&pass, pass.part)) continue;
    PS_TRY(ps_convolve(pass.mesh, (ps_convolution){give_polynomial, &pass, .part = pass.part}));
    ps_for_each(buffers->runtime, buffers->spheres->owned, share_wave_virial, &pass);
  }
  return POLSPHERE_OK;
}

polsphere_status ps_run_mesh_pass(ps_mesh *mesh, const ps_pair_term *pairs, ps_moment_set set) {
  mesh_pass pass = {set, .mesh = mesh};
  ps_buffers *buffers = set.buffers;
  const bool with_force = set.force_weight != 0;
  ps_store_polynomials(&set);
  ps_take_out_of_pairs(&set, pairs);
  PS_TRY(ps_check_interrupt(buffers->runtime->fault));

  double virial[6] = {0};
  double wall_force[PS_MAX_WALLS] = {0};
  PS_TRY(ps_convolve(mesh,
                     (ps_convolution){give_polynomial, &pass, PS_POTENTIAL_WAVES,
                                      .virial = with_force && buffers->wants_virial ? virial : NULL,
                                      .wall_force = with_force ? wall_force : NULL}));
  ps_sum_over(buffers->runtime, buffers->rows, answer_spheres, &pass, virial, 6);
  if (mesh->slab && wants_virials(&pass)) PS_TRY(add_virials_across(pass, virial));
  const double unit = set.force_weight * ps_splitting_of(&set);
  ps_add_scaled(6, unit, virial, buffers->virial);
  ps_add_scaled(PS_MAX_WALLS, unit * buffers->format.length_unit, wall_force, buffers->wall_force);
  return with_force && buffers->wants_sphere_virial ? share_wave_virials(pass) : POLSPHERE_OK;
}
