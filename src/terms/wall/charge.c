#include "terms/wall/charge.h"

#include "terms/outside.h"

typedef struct {
  const ps_plan *plan;
  const ps_near_walls *near;
  ps_outside_field outside;
  ps_wall_potentials potentials;
} wall_field;

static void add_wall_incident(const wall_field *field, const ps_near_wall *at, size_t size,
                              double *incident) {
  const double amplitude = field->potentials.amplitude[at->wall];
  for (int n = 0; (size_t)ps_size(n) <= size; n++)
    for (int m = -n; m <= n; m++)
      incident[ps_index(n, m)] +=
          amplitude * at->profile[n] * ps_axial_moment(field->near, at->wall, n)[m];
}

static ps_wall_slopes slopes_of(const wall_field *field, const ps_near_wall *at, size_t size,
                                const double *moments) {
  const double unit = ps_energy_unit(field->plan);
  const double amplitude = field->potentials.amplitude[at->wall];
  const double with_gap = amplitude * at->energy_slope +
                          ps_dot_profile(field->near, at->wall, at->profile_slope, size, moments);
  const double with_amplitude = 2 * amplitude * at->energy +
                                ps_dot_profile(field->near, at->wall, at->profile, size, moments);
  return (ps_wall_slopes){unit * amplitude * with_gap, unit * with_amplitude};
}

static polsphere_status load_charge(void *state, ps_configuration *configuration) {
  wall_field *field = state;
  const ps_plan *plan = field->plan = configuration->plan;
  const ps_spheres *spheres = configuration->spheres;
  const ps_near_walls *near = field->near = configuration->near_walls;
  field->potentials = ps_wall_potentials_in(plan);
  field->outside.size = spheres->size;
  field->outside.needs_fields = field->outside.is_plane_wave = true;
  PS_TRY(ps_open_outside_field(&field->outside, configuration));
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

const ps_term ps_term_of_wall_charge = {sizeof(wall_field), ps_has_screened_field, load_charge,
                                        .finish = add_energy_and_force};
