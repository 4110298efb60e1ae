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

static ps_wall_slopes slopes_of(const wall_field *field, const ps_near_wall *at, size_t size,
                                const double *moments) {
  const double unit = ps_energy_unit(field->plan);
  const double amplitude = field->potentials.amplitude[at->wall];
  double with_gap = amplitude * at->energy_slope;
  double with_amplitude = 2 * amplitude * at->energy;
  for (int n = 0; (size_t)ps_size(n) <= size; n++) {
    const double moment = dot_degree(n, moments + ps_index(n, 0), axial_of(field, at, n));
    with_gap += moment * at->profile_slope[n];
    with_amplitude += moment * at->profile[n];
  }
  return (ps_wall_slopes){unit * amplitude * with_gap, unit * with_amplitude};
}

static polsphere_status load_charge(void *state, ps_configuration *configuration) {
  wall_field *field = state;
  const ps_plan *plan = field->plan = configuration->plan;
  const ps_spheres *spheres = configuration->spheres;
  const ps_near_walls *near = field->near = configuration->near_walls;
  field->potentials =
      ps_find_wall_potentials(plan->settings.kappa, plan->walls, plan->surfaces.walls);
  field->outside.size = spheres->size;
  field->outside.needs_fields = field->outside.is_plane_wave = true;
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
  ps_add_outside_energies(&field->outside, field->plan, results);
  double moments[PS_MAX_SIZE];
  for (const ps_near_wall *at = field->near->list; at < field->near->list + field->near->count;
       at++) {
    const size_t size = ps_source_size_of(field->outside.spheres, at->sphere);
    ps_find_moments(&field->outside, results->fields, at->sphere, size, moments);
    ps_add_wall_slopes(field->plan->walls, &field->potentials, at->wall, at->sphere,
                       slopes_of(field, at, size, moments), results->output);
    if (results->energy)
      ps_add_own_energy(field->plan, results, at->sphere,
                        ps_square(field->potentials.amplitude[at->wall]) * at->energy);
  }
}

const ps_term ps_term_of_wall_charge = {sizeof(wall_field), ps_has_charged_wall, load_charge,
                                        .finish = add_energy_and_force};
