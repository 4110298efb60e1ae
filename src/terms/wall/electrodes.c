#include "terms/wall/electrodes.h"

#include "model/uniform_field.h"
#include "terms/outside.h"
#include "terms/wall/near.h"

typedef struct {
  const ps_configuration *configuration;
} electrodes;

/* For each wall that conducts. The second is a charge for each area, without spheres. */
typedef struct {
  double drawn[PS_MAX_WALLS], own[PS_MAX_WALLS];
} charges;

static bool moves_walls(const ps_configuration *configuration) {
  return configuration->wanted->wall_force && ps_has_uniform_field(configuration->plan);
}

static polsphere_status load_electrodes(void *state, ps_configuration *configuration) {
  ((electrodes *)state)->configuration = configuration;
  configuration->needs_fields |=
      ps_wants_wall_charge(configuration) ||
      (moves_walls(configuration) && ps_conductor_count(configuration->plan->walls) > 0);
  return POLSPHERE_OK;
}

/* ---- In salt ---- */

static void find_own_moments(const ps_spheres *spheres, const double *fields, size_t i,
                             double *moments) {
  for (size_t k = 0; k < ps_size_of(spheres, i); k++)
    moments[k] = (k < spheres->source_size ? ps_source(spheres, i)[k] : 0) +
                 ps_response(spheres, i)[k] * fields[ps_start_of(spheres, i) + k];
}

static charges charges_in_salt(const ps_configuration *configuration, const double *fields) {
  const ps_plan *plan = configuration->plan;
  const ps_near_walls *near = configuration->near_walls;
  const ps_wall_potentials potentials = ps_wall_potentials_in(plan);
  const double *amplitude = potentials.amplitude;
  double with_amplitude[PS_MAX_WALLS] = {0};
  double moments[PS_MAX_SIZE];
  for (const ps_near_wall *at = near->list; at < near->list + near->count; at++) {
    find_own_moments(configuration->spheres, fields, at->sphere, moments);
    with_amplitude[at->wall] +=
        2 * amplitude[at->wall] * at->energy +
        ps_dot_profile(near, at->wall, at->profile, ps_size_of(configuration->spheres, at->sphere),
                       moments);
  }
  const double kappa = plan->settings.kappa;
  const double crossing = plan->walls->count == 2 ? exp(-kappa * ps_slit_width(plan->walls)) : 0;
  charges found = {{0}, {0}};
  for (int k = 0; k < plan->walls->count; k++) {
    const double unit[PS_MAX_WALLS] = {k == 0, k == 1};
    const ps_wall_potentials of_unit =
        ps_reflect_potentials(kappa, plan->walls, plan->surfaces.walls, unit);
    found.drawn[k] = -ps_dot_rows(PS_MAX_WALLS, with_amplitude, of_unit.amplitude);
    found.own[k] = kappa * (amplitude[k] - crossing * amplitude[1 - k]) / (4 * PS_PI);
  }
  return found;
}

/* ---- Without it ---- */

/* Of this process's spheres, with the dipole about the origin and along the walls' axis. */
typedef struct {
  double charge, dipole;
} totals;

static totals add_up_spheres(const ps_configuration *configuration, const double *fields) {
  const ps_spheres *spheres = configuration->spheres;
  const int axis = configuration->plan->walls->wall[0].axis;
  const size_t along = (size_t)ps_index(1, ps_order_of_axis(axis));
  const double length = sqrt(3) / configuration->plan->law.bessel_scale;
  totals sum = {0, 0};
  for (size_t i = 0; i < spheres->owned; i++) {
    if (spheres->radius[i] < 0) continue;
    const double *response = configuration->outside ? ps_outside_response(configuration->outside, i)
                                                    : ps_response(spheres, i);
    double moments[2] = {0};
    for (size_t k = 0, n = 0; n < 2 && k < ps_size_of(spheres, i); k = along, n++)
      moments[n] =
          (k < spheres->source_size ? ps_source(spheres, i)[k] : 0) +
          (configuration->needs_fields ? response[k] * fields[ps_start_of(spheres, i) + k] : 0);
    sum.charge += moments[0];
    sum.dipole += moments[0] * spheres->position[3 * i + (size_t)axis] +
                  length * spheres->radius[i] * moments[1];
  }
  return sum;
}

/* Moving a conductor is like raising its potential. A sheet of charge opposite one feels nothing,
 * since the spheres' field ends on the conductor. */
static charges charges_without_salt(const ps_configuration *configuration,
                                    const ps_results *results) {
  const ps_plan *plan = configuration->plan;
  const ps_walls *walls = plan->walls;
  const int axis = walls->wall[0].axis;
  const totals spheres = add_up_spheres(configuration, results->fields);
  const double field =
      ps_find_uniform_field(&plan->settings, walls, configuration->system->efield).field[axis];
  charges found = {{0}, {0}};
  for (int k = 0; k < walls->count; k++) {
    const polsphere_wall *wall = &walls->wall[k];
    double force = ps_conductor_count(walls) > 0
                       ? 0
                       : -2 * PS_PI * wall->sigma * ps_facing(wall) * spheres.charge;
    if (ps_conducts(wall)) {
      const ps_uniform_field unit = ps_field_of_unit_potential(&plan->settings, walls, k);
      found.drawn[k] = unit.field[axis] * spheres.dipole - unit.offset * spheres.charge;
      found.own[k] = ps_facing(wall) * field / (4 * PS_PI);
      force = field * found.drawn[k];
    }
    if (moves_walls(configuration)) results->output->wall_force[k] += ps_energy_unit(plan) * force;
  }
  return found;
}

static void write_charges(void *state, const ps_results *results) {
  const ps_configuration *configuration = ((electrodes *)state)->configuration;
  const ps_plan *plan = configuration->plan;
  double *written = results->output->wall_charge;
  if (!ps_wants_wall_charge(configuration) && !moves_walls(configuration)) return;
  const charges found = plan->is_screened ? charges_in_salt(configuration, results->fields)
                                          : charges_without_salt(configuration, results);
  const polsphere_box *box = configuration->system->box;
  const double area = box && ps_slab_axis(box) >= 0 ? ps_slab_area(box) : 0;
  for (int k = 0; written && k < plan->walls->count; k++)
    if (ps_is_metal(&plan->walls->wall[k]))
      written[k] = found.drawn[k] + found.own[k] * area / results->totals->processes;
}

const ps_term ps_term_of_electrodes = {sizeof(electrodes), ps_has_walls, load_electrodes,
                                       .finish = write_charges};
