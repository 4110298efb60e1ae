#include "terms/wall/charge.h"

#include "math/scalar.h"
#include "terms/outside.h"

typedef struct {
  const ps_plan *plan;
  const ps_near_walls *near;
  ps_outside_field outside;
  ps_wall_potentials potentials;
  double *axial; /* [walls][size] the unit moment of each degree about the wall's normal */
} wall_field;

static polsphere_status find_axial_moments(ps_runtime *runtime, const ps_spheres *spheres,
                                           wall_field *field) {
  const ps_plan *plan = field->plan;
  PS_RESERVE(&runtime->pool, field->axial, PS_MAX_WALLS * field->outside.size);
  PS_TRY(ps_check_memory(runtime));
  for (int k = 0; k < plan->walls->count; k++) {
    const polsphere_wall *wall = &plan->walls->wall[k];
    double *axial = field->axial + (size_t)k * field->outside.size;
    double normal[3] = {0};
    normal[wall->axis] = ps_facing(wall);
    evaluate_harmonics(spheres->degree, plan->tables, normal, axial);
    for (int n = 0; n <= spheres->degree; n++)
      scale_degree(n, 1 / sqrt(2 * n + 1), axial + ps_index(n, 0), axial + ps_index(n, 0));
  }
  return POLSPHERE_OK;
}

static const double *axial_of(const wall_field *field, const ps_near_wall *at, int n) {
  return field->axial + (size_t)at->wall * field->outside.size + ps_index(n, 0);
}

static void add_wall_incident(const wall_field *field, const ps_near_wall *at, size_t size,
                              double *incident) {
  const double amplitude = field->potentials.amplitude[at->wall];
  for (int n = 0; (size_t)ps_size(n) <= size; n++)
    for (int m = -n; m <= n; m++)
      incident[ps_index(n, m)] += amplitude * at->profile[n] * axial_of(field, at, n)[m];
}

/* In a slit the amplitudes follow the width, which makes a force on the walls alone. */
static void add_wall_force(const wall_field *field, const ps_near_wall *at, size_t size,
                           const double *moments, double on_sphere[3],
                           double on_walls[PS_MAX_WALLS]) {
  const double amplitude = field->potentials.amplitude[at->wall];
  double with_gap = amplitude * at->energy_slope;
  double with_amplitude = 2 * amplitude * at->energy;
  for (int n = 0; (size_t)ps_size(n) <= size; n++) {
    const double moment = dot_degree(n, moments + ps_index(n, 0), axial_of(field, at, n));
    with_gap += moment * at->profile_slope[n];
    with_amplitude += moment * at->profile[n];
  }
  const polsphere_wall *wall = &field->plan->walls->wall[at->wall];
  on_sphere[wall->axis] -= ps_facing(wall) * amplitude * with_gap;
  on_walls[at->wall] += ps_facing(wall) * amplitude * with_gap;
  for (int k = 0; k < field->plan->walls->count; k++)
    on_walls[k] += ps_facing(&field->plan->walls->wall[k]) * field->potentials.widening[at->wall] *
                   with_amplitude;
}

static polsphere_status load_charge(void *state, ps_configuration *configuration) {
  wall_field *field = state;
  const ps_plan *plan = field->plan = configuration->plan;
  const ps_spheres *spheres = configuration->spheres;
  const ps_near_walls *near = field->near = configuration->near_walls;
  field->potentials =
      ps_find_wall_potentials(plan->settings.kappa, plan->walls, plan->surfaces.walls);
  field->outside.size = spheres->size;
  field->outside.needs_fields = true;
  PS_TRY(ps_open_outside_field(&field->outside, configuration));
  PS_TRY(find_axial_moments(configuration->runtime, spheres, field));
  for (const ps_near_wall *at = near->list; at < near->list + near->count; at++)
    add_wall_incident(field, at, ps_size_of(spheres, at->sphere),
                      ps_outside_incident(&field->outside, at->sphere));
  ps_polarize(&field->outside, configuration->runtime);
  return POLSPHERE_OK;
}

static void add_energy_and_force(void *state, const ps_results *results) {
  const wall_field *field = state;
  const polsphere_output *output = results->output;
  const double unit = ps_energy_unit(field->plan);
  ps_add_outside_energies(&field->outside, field->plan, results);
  double on_walls[PS_MAX_WALLS] = {0};
  double moments[PS_MAX_SIZE];
  for (const ps_near_wall *at = field->near->list; at < field->near->list + field->near->count;
       at++) {
    const size_t size = ps_source_size_of(field->outside.spheres, at->sphere);
    double force[3] = {0};
    ps_find_moments(&field->outside, results->fields, at->sphere, size, moments);
    add_wall_force(field, at, size, moments, force, on_walls);
    if (output->force) ps_add_scaled(3, unit, force, output->force + 3 * at->sphere);
    if (results->energy)
      ps_add_own_energy(field->plan, results, at->sphere,
                        ps_square(field->potentials.amplitude[at->wall]) * at->energy);
  }
  if (output->wall_force)
    ps_add_scaled((size_t)ps_wall_count(field->plan), unit, on_walls, output->wall_force);
}

const ps_term ps_term_of_wall_charge = {sizeof(wall_field), ps_has_charged_wall, load_charge,
                                        .finish = add_energy_and_force};
