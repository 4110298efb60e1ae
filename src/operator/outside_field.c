#include "operator/outside_field.h"

#include "math/vector3.h"
#include "model/box.h"
#include "model/material.h"
#include "model/surface.h"

#include <string.h>

enum { UNIFORM_DEGREE = 1, UNIFORM_SIZE = 4 };

static polsphere_status check_field(ps_fault *fault, const ps_plan *plan, const double efield[3]) {
  if (!plan->settings.efield && (efield[0] != 0 || efield[1] != 0 || efield[2] != 0))
    return ps_refuse(fault,
                     "the system's efield is (%g, %g, %g), but the settings plan for none; set "
                     "their efield to true",
                     efield[0], efield[1], efield[2]);
  if (ps_is_moderate(efield[0]) && ps_is_moderate(efield[1]) && ps_is_moderate(efield[2]))
    return POLSPHERE_OK;
  return ps_refuse(fault, "efield is (%g, %g, %g); it must be finite, at most %g in size",
                   efield[0], efield[1], efield[2], PS_LARGEST_INPUT);
}

static bool any_exchanges_charge(const ps_plan *plan) {
  for (int k = 0; k < plan->material_count; k++)
    if (ps_exchanges_charge(&plan->materials[k])) return true;
  return false;
}

/* The images of a sphere sit at different potentials, and would need different charges. */
static void check_reservoirs(ps_runtime *runtime, const ps_plan *plan,
                             const polsphere_system *system, const ps_spheres *spheres) {
  const bool has_images = ps_is_alone(runtime) && system->ghosts > 0;
  if (!has_images && !(system->box && ps_is_periodic(system->box))) return;
  for (int i = 0; i < system->owned; i++)
    if (spheres->radius[i] > 0 && ps_exchanges_charge(&plan->materials[spheres->material[i]]))
      ps_blame(runtime, i,
               "has a held potential or regulation, but the potential of efield is not periodic; "
               "give it a fixed charge, or use an open box");
}

static void check_unwrapped(ps_runtime *runtime, const polsphere_system *system,
                            const ps_spheres *spheres) {
  for (int i = 0; i < system->owned; i++) {
    const double *x = system->unwrapped + 3 * (size_t)i;
    if (spheres->radius[i] >= 0 && !ps_is_moderate(fabs(x[0]) + fabs(x[1]) + fabs(x[2])))
      ps_blame(runtime, i, "has the unwrapped position (%g, %g, %g); it must be finite", x[0], x[1],
               x[2]);
  }
}

typedef struct {
  const ps_plan *plan;
  ps_spheres *spheres;
  ps_outside_field *outside;
} loading;

static void find_responses(void *job, ps_slice slice) {
  const loading *load = job;
  const ps_plan *plan = load->plan;
  for (size_t kind = slice.begin; kind < slice.end; kind++) {
    const ps_identity sphere = load->spheres->identity[kind];
    ps_surface surface[UNIFORM_DEGREE + 1] = {{0}};
    if (sphere.material >= 0)
      ps_describe_surface(&plan->settings, plan->summary.nmax,
                          ps_boundary_in(plan, sphere.material), sphere.radius, UNIFORM_DEGREE,
                          surface);
    double *response = load->outside->response + kind * load->outside->size;
    for (int n = 0; n <= UNIFORM_DEGREE; n++)
      for (int m = -n; m <= n; m++) response[ps_index(n, m)] = surface[n].response;
  }
}

static const double *response_of(const ps_outside_field *outside, size_t i) {
  if (outside->walls) return ps_response(outside->spheres, i);
  return outside->response + (size_t)outside->spheres->kind[i] * outside->size;
}

/* Le_nm = l^n R_nm(grad) phi, with the solid harmonics R and the length l of the sphere's scale. */
static void expand_uniform_field(const loading *load, size_t i, double *incident) {
  const ps_outside_field *outside = load->outside;
  const double length = load->spheres->radius[i] / ps_bessel_scale(load->plan->summary.nmax);
  incident[0] = ps_outside_potential(outside, outside->centre + 3 * i);
  for (int m = -1; m <= 1; m++)
    incident[ps_index(1, m)] = -sqrt(3) * length * outside->efield[ps_axis_of_order(m)];
}

static void expand_everywhere(void *job, ps_slice slice) {
  const loading *load = job;
  for (size_t i = slice.begin; i < slice.end; i++)
    if (load->spheres->material[i] >= 0)
      expand_uniform_field(load, i, load->outside->incident + i * load->outside->size);
}

static polsphere_status load_uniform_field(ps_runtime *runtime, const polsphere_system *system,
                                           loading load) {
  ps_outside_field *outside = load.outside;
  if (outside->needs_fields) check_reservoirs(runtime, load.plan, system, load.spheres);
  if (system->unwrapped) check_unwrapped(runtime, system, load.spheres);
  const bool sound = runtime->fault->status == POLSPHERE_OK;
  outside->centre = system->unwrapped && sound ? system->unwrapped : system->position;
  PS_RESERVE(&runtime->pool, outside->response, load.spheres->kind_count * outside->size);
  PS_TRY(ps_check_memory(runtime));
  ps_for_each(runtime, load.spheres->kind_count, find_responses, &load);
  ps_for_each(runtime, load.spheres->owned, expand_everywhere, &load);
  return POLSPHERE_OK;
}

static polsphere_status load_walls(ps_runtime *runtime, const ps_near_walls *near, loading load) {
  ps_outside_field *outside = load.outside;
  PS_TRY(ps_load_wall_field(runtime, load.plan, load.spheres, near, outside->walls));
  for (size_t k = 0; k < near->count; k++) {
    const size_t i = near->list[k].sphere;
    ps_add_wall_incident(outside->walls, &near->list[k], ps_size_of(load.spheres, i),
                         outside->incident + i * outside->size);
  }
  return POLSPHERE_OK;
}

/* The moments that the field acts on. Where a wall's field is zero, so is its degree 0. */
static size_t size_in_field(const ps_outside_field *outside, size_t i) {
  if (!outside->walls) return outside->size;
  return ps_outside_incident(outside, i)[0] != 0 ? ps_source_size_of(outside->spheres, i) : 0;
}

static void polarize(void *job, ps_slice slice) {
  const loading *load = job;
  const ps_spheres *spheres = load->spheres;
  for (size_t i = slice.begin; i < slice.end; i++) {
    double *source = spheres->source + i * spheres->source_size;
    const double *response = response_of(load->outside, i);
    const double *incident = ps_outside_incident(load->outside, i);
    const size_t size = size_in_field(load->outside, i);
    slice.sums[0] -= ps_weighted_dot(size, ps_weight(spheres, i), source, source);
    for (size_t k = 0; k < size; k++) source[k] += response[k] * incident[k];
    slice.sums[0] += ps_weighted_dot(size, ps_weight(spheres, i), source, source);
  }
}

polsphere_status ps_load_outside_field(ps_runtime *runtime, const ps_plan *plan,
                                       const polsphere_system *system, ps_spheres *spheres,
                                       const ps_near_walls *near, ps_outside_field *outside) {
  outside->spheres = spheres;
  outside->walls = ps_has_charged_wall(plan) ? &outside->wall_storage : NULL;
  outside->size = outside->walls ? spheres->size : plan->settings.efield ? UNIFORM_SIZE : 0;
  outside->needs_fields = outside->walls || (plan->settings.efield && any_exchanges_charge(plan));
  PS_TRY(check_field(runtime->fault, plan, system->efield));
  if (!ps_has_outside_field(outside)) return POLSPHERE_OK;
  ps_scale(3, 1 / ps_energy_unit(plan), system->efield, outside->efield);

  const size_t sources = spheres->owned * spheres->source_size;
  PS_RESERVE(&runtime->pool, outside->incident, spheres->owned * outside->size);
  spheres->fixed = PS_RESERVE(&runtime->pool, outside->fixed, sources);
  PS_TRY(ps_check_memory(runtime));
  memset(outside->incident, 0, spheres->owned * outside->size * sizeof *outside->incident);
  memcpy(outside->fixed, spheres->source, sources * sizeof *outside->fixed);
  loading load = {plan, spheres, outside};
  PS_TRY(outside->walls ? load_walls(runtime, near, load)
                        : load_uniform_field(runtime, system, load));
  ps_sum_over(runtime, spheres->owned, polarize, &load, &spheres->source_norm, 1);
  return POLSPHERE_OK;
}

double ps_add_outside_energies(const ps_outside_field *outside, double *energy) {
  double total = 0;
  for (size_t i = 0; i < outside->spheres->owned; i++) {
    const double *incident = ps_outside_incident(outside, i);
    const size_t size = size_in_field(outside, i);
    const double own = ps_dot_rows(size, ps_fixed_moments(outside->spheres, i), incident) +
                       0.5 * ps_weighted_dot(size, response_of(outside, i), incident, incident);
    energy[i] += own;
    total += own;
  }
  for (size_t k = 0; outside->walls && k < outside->walls->near->count; k++) {
    const ps_near_wall *at = &outside->walls->near->list[k];
    energy[at->sphere] += ps_wall_energy(outside->walls, at);
    total += ps_wall_energy(outside->walls, at);
  }
  return total;
}

/* G = Gs + T field, for its first numbers. */
static void find_moments(const ps_outside_field *outside, const double *fields, size_t i,
                         size_t size, double *moments) {
  memcpy(moments, ps_source(outside->spheres, i), size * sizeof *moments);
  for (size_t k = 0; k < size && outside->needs_fields; k++)
    moments[k] += response_of(outside, i)[k] * fields[ps_start_of(outside->spheres, i) + k];
}

static void add_forces_of_walls(const ps_outside_field *outside, const double *fields, double unit,
                                const polsphere_output *output) {
  const ps_near_walls *near = outside->walls->near;
  double on_walls[PS_MAX_WALLS] = {0};
  double moments[PS_MAX_SIZE];
  for (size_t k = 0; k < near->count; k++) {
    const size_t i = near->list[k].sphere;
    const size_t size = ps_source_size_of(outside->spheres, i);
    double force[3] = {0};
    find_moments(outside, fields, i, size, moments);
    ps_add_wall_force(outside->walls, &near->list[k], size, moments, force, on_walls);
    if (output->force) ps_add_scaled(3, unit, force, output->force + 3 * i);
  }
  if (output->wall_force)
    ps_add_scaled((size_t)outside->walls->walls->count, unit, on_walls, output->wall_force);
}

/* In a uniform field only degree 0 has a gradient. */
void ps_add_outside_forces(const ps_outside_field *outside, const double *fields, double unit,
                           const polsphere_output *output) {
  if (outside->walls) add_forces_of_walls(outside, fields, unit, output);
  for (size_t i = 0; !outside->walls && output->force && i < outside->spheres->owned; i++) {
    double charge = 0;
    find_moments(outside, fields, i, 1, &charge);
    ps_add_scaled(3, unit * charge, outside->efield, output->force + 3 * i);
  }
}

double ps_outside_potential(const ps_outside_field *outside, const double point[3]) {
  return ps_has_outside_field(outside) ? -ps_dot(outside->efield, point) : 0;
}

double ps_outside_potential_near(const ps_outside_field *outside, size_t i,
                                 const double offset[3]) {
  if (!ps_has_outside_field(outside) || outside->walls) return 0;
  return ps_outside_incident(outside, i)[0] + ps_outside_potential(outside, offset);
}
