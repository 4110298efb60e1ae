#include "terms/mesh/mesh.h"

#include "math/rows.h"
#include "math/vector3.h"

#include <limits.h>
#include <string.h>

static void describe_space(const ps_ewald *ewald, ps_mesh *mesh) {
  ps_wave_space *space = &mesh->space;
  space->kappa = mesh->spheres.kappa / ewald->splitting;
  space->order = ewald->order;
  space->has_mean = mesh->slab ? ps_mean_decays(mesh->slab) : mesh->spheres.is_screened;
  space->volume = ps_box_volume(mesh->spheres.box) * pow(ewald->splitting, 3);
  ps_find_reciprocal(mesh->spheres.box, space->reciprocal);
  double gradient[3][3];
  for (int d = 0; d < 3; d++)
    for (int a = 0; a < 3; a++) {
      space->reciprocal[d][a] /= ewald->splitting;
      gradient[a][d] = ewald->size[d] * space->reciprocal[d][a];
    }
  ps_write_substitution(ewald->degree + 1, gradient, &mesh->along_edges);
}

typedef struct {
  ps_mesh *mesh;
  const ps_ewald *ewald;
} placing;

/* Corners are left within one period to either side of the box, whatever the positions. */
static void place_spheres(void *job, ps_slice slice) {
  ps_mesh *mesh = ((placing *)job)->mesh;
  const ps_ewald *ewald = ((placing *)job)->ewald;
  for (size_t i = slice.begin; i < slice.end; i++) {
    if (mesh->spheres.radius[i] < 0) continue;
    double place[3];
    for (int d = 0; d < 3; d++) {
      double along =
          ewald->splitting * ps_dot(mesh->space.reciprocal[d], mesh->spheres.position + 3 * i);
      if (fabs(along) > 2) along -= floor(along);
      along = along * mesh->points.size[d] + ewald->shift;
      mesh->corner[i][d] = (int)along - (along < 0);
      place[d] = along - mesh->corner[i][d];
    }
    mesh->spheres.kernels->weigh(&mesh->splines, place,
                                 mesh->weights + i * ps_weight_count(&mesh->splines));
  }
}

/* The block spans the footprints, and never much more than one period. */
static void enclose_along(int d, ps_mesh *mesh) {
  const ps_mesh_spheres *spheres = &mesh->spheres;
  const int size = mesh->points.size[d];
  int low = INT_MAX;
  int high = INT_MIN;
  for (size_t i = 0; i < spheres->count; i++) {
    if (spheres->radius[i] < 0) continue;
    low = mesh->corner[i][d] < low ? mesh->corner[i][d] : low;
    high = mesh->corner[i][d] > high ? mesh->corner[i][d] : high;
  }
  mesh->points.first[d] = mesh->points.count[d] = 0;
  if (high < low) return;
  for (size_t i = 0; i < spheres->count; i++)
    if (spheres->radius[i] >= 0) mesh->corner[i][d] = (mesh->corner[i][d] - low) % size;
  mesh->points.first[d] = low;
  mesh->points.count[d] = (high - low < size ? high - low : size - 1) + mesh->splines.order;
}

static size_t room_for_points(const ps_mesh *mesh) {
  return ps_block_count(&mesh->points) + PS_QUAD;
}

polsphere_status ps_load_mesh(ps_runtime *runtime, const ps_ewald *ewald, ps_mesh_spheres spheres,
                              ps_mesh *mesh) {
  mesh->runtime = runtime;
  mesh->spheres = spheres;
  mesh->degree = ewald->degree;
  memcpy(mesh->points.size, ewald->size, sizeof ewald->size);
  describe_space(ewald, mesh);
  if (mesh->splines.order != ewald->order || mesh->splines.derivatives != ewald->degree + 2)
    ps_make_splines(ewald->order, ewald->degree + 2, &mesh->splines);

  PS_RESERVE(&runtime->pool, mesh->corner, spheres.count);
  PS_RESERVE(&runtime->pool, mesh->weights, spheres.count * ps_weight_count(&mesh->splines));
  PS_TRY(ps_check_memory(runtime));
  ps_for_each(runtime, spheres.count, place_spheres, &(placing){mesh, ewald});
  for (int d = 0; d < 3; d++) enclose_along(d, mesh);
  PS_RESERVE(&runtime->pool, mesh->points.values, (size_t)runtime->threads * room_for_points(mesh));
  return ps_check_memory(runtime);
}

static double *points_of(const ps_mesh *mesh, int thread) {
  return mesh->points.values + (size_t)thread * room_for_points(mesh);
}

static ps_footprint footprint_of(const ps_mesh *mesh, int thread, size_t i) {
  const size_t row = (size_t)mesh->points.count[0];
  const size_t plane = row * (size_t)mesh->points.count[1];
  const int *corner = mesh->corner[i];
  return (ps_footprint){&mesh->splines, mesh->weights + i * ps_weight_count(&mesh->splines),
                        points_of(mesh, thread) + (size_t)corner[2] * plane +
                            (size_t)corner[1] * row + corner[0],
                        row, plane};
}

typedef struct {
  const ps_mesh *mesh;
  ps_convolution wanted;
} spreading;

static void spread_spheres(void *job, ps_slice slice) {
  const ps_mesh *mesh = ((spreading *)job)->mesh;
  const ps_convolution wanted = ((spreading *)job)->wanted;
  memset(points_of(mesh, slice.thread), 0, room_for_points(mesh) * sizeof(double));
  for (size_t i = slice.begin; i < slice.end; i++) {
    if (mesh->spheres.radius[i] < 0) continue;
    double polynomial[PS_MESH_MONOMIALS];
    double along_edges[PS_MESH_MONOMIALS];
    wanted.source(wanted.context, i, polynomial);
    const int degree = mesh->spheres.radius[i] > 0 ? mesh->degree : 0;
    ps_combine_rows(&mesh->along_edges, PS_MONOMIAL_ROWS, degree, polynomial, along_edges);
    const ps_footprint around = footprint_of(mesh, slice.thread, i);
    mesh->spheres.kernels->spread(&around, degree, along_edges);
  }
}

static void merge_threads(void *job, ps_slice slice) {
  const ps_mesh *mesh = job;
  for (int thread = 1; thread < mesh->runtime->threads; thread++)
    ps_add_scaled(slice.end - slice.begin, 1, points_of(mesh, thread) + slice.begin,
                  points_of(mesh, 0) + slice.begin);
}

/* With a trace of salt the mean grows as 1 / kappa^2, and its rounding would swamp the slopes. */
static double take_mean(const ps_runtime *runtime, const polsphere_block *waves) {
  double mean = 0;
  if (ps_block_count(waves) > 0 && waves->first[0] + waves->first[1] + waves->first[2] == 0) {
    mean = waves->values[0];
    waves->values[0] = 0;
  }
  if (!ps_is_alone(runtime)) runtime->host->reduce(runtime->host->context, &mean, 1, POLSPHERE_SUM);
  return mean;
}

static polsphere_status turn_into_potential(ps_mesh *mesh, ps_convolution wanted) {
  const polsphere_block *waves = &mesh->transform.waves;
  PS_TRY(ps_update_influence(mesh->runtime, &mesh->space, waves, &mesh->influence));
  if (mesh->slab) {
    ps_columns *columns = &mesh->columns[wanted.is_direct];
    const ps_slab slab = wanted.is_direct ? ps_without_walls(mesh->slab) : *mesh->slab;
    PS_TRY(ps_update_columns(mesh->runtime, &slab, &mesh->influence, &mesh->transform, columns));
    ps_convolve_columns(columns, wanted.part, wanted.virial, wanted.wall_force);
    return POLSPHERE_OK;
  }
  if (wanted.virial) ps_add_wave_virial(&mesh->influence, &mesh->transform, wanted.virial);
  ps_apply_influence(&mesh->influence, wanted.part, waves);
  return POLSPHERE_OK;
}

polsphere_status ps_convolve(ps_mesh *mesh, ps_convolution wanted) {
  ps_runtime *runtime = mesh->runtime;
  ps_for_each(runtime, mesh->spheres.count, spread_spheres, &(spreading){mesh, wanted});
  ps_for_each(runtime, ps_block_count(&mesh->points), merge_threads, mesh);
  PS_TRY(ps_check_interrupt(runtime->fault));
  PS_TRY(ps_points_to_waves(runtime, &mesh->points, &mesh->transform));
  PS_TRY(ps_check_interrupt(runtime->fault));
  PS_TRY(turn_into_potential(mesh, wanted));
  PS_TRY(ps_check_interrupt(runtime->fault));
  mesh->mean = mesh->spheres.is_screened ? take_mean(runtime, &mesh->transform.waves) : 0;
  ps_waves_to_points(runtime, &mesh->transform, &mesh->points);
  return ps_check_interrupt(runtime->fault);
}

void ps_read_mesh(const ps_mesh *mesh, size_t sphere, int degree, double *derivatives) {
  double along_edges[PS_MESH_MONOMIALS];
  const ps_footprint around = footprint_of(mesh, 0, sphere);
  mesh->spheres.kernels->interpolate(&around, degree, along_edges);
  ps_apply_rows(&mesh->along_edges, PS_MONOMIAL_ROWS, degree, along_edges, derivatives);
  derivatives[0] += mesh->mean;
}
