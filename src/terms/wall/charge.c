#include "terms/wall/charge.h"

#include "math/scalar.h"

polsphere_status ps_load_wall_field(ps_runtime *runtime, const ps_plan *plan,
                                    const ps_spheres *spheres, const ps_near_walls *near,
                                    ps_wall_field *field) {
  field->walls = plan->walls;
  field->near = near;
  field->potentials =
      ps_find_wall_potentials(plan->settings.kappa, plan->walls, plan->surfaces.walls);
  field->size = spheres->size;
  PS_RESERVE(&runtime->pool, field->axial, PS_MAX_WALLS * field->size);
  PS_TRY(ps_check_memory(runtime));
  for (int k = 0; k < plan->walls->count; k++) {
    const polsphere_wall *wall = &plan->walls->wall[k];
    double *axial = field->axial + (size_t)k * field->size;
    double normal[3] = {0};
    normal[wall->axis] = ps_facing(wall);
    evaluate_harmonics(spheres->degree, plan->tables, normal, axial);
    for (int n = 0; n <= spheres->degree; n++)
      scale_degree(n, 1 / sqrt(2 * n + 1), axial + ps_index(n, 0), axial + ps_index(n, 0));
  }
  return POLSPHERE_OK;
}

static const double *axial_of(const ps_wall_field *field, const ps_near_wall *at, int n) {
  return field->axial + (size_t)at->wall * field->size + ps_index(n, 0);
}

void ps_add_wall_incident(const ps_wall_field *field, const ps_near_wall *at, size_t size,
                          double *incident) {
  const double amplitude = field->potentials.amplitude[at->wall];
  for (int n = 0; (size_t)ps_size(n) <= size; n++)
    for (int m = -n; m <= n; m++)
      incident[ps_index(n, m)] += amplitude * at->profile[n] * axial_of(field, at, n)[m];
}

/* In a slit the amplitudes follow the width, which makes a force on the walls alone. */
void ps_add_wall_force(const ps_wall_field *field, const ps_near_wall *at, size_t size,
                       const double *moments, double on_sphere[3], double on_walls[PS_MAX_WALLS]) {
  const double amplitude = field->potentials.amplitude[at->wall];
  double with_gap = amplitude * at->energy_slope;
  double with_amplitude = 2 * amplitude * at->energy;
  for (int n = 0; (size_t)ps_size(n) <= size; n++) {
    const double moment = dot_degree(n, moments + ps_index(n, 0), axial_of(field, at, n));
    with_gap += moment * at->profile_slope[n];
    with_amplitude += moment * at->profile[n];
  }
  const polsphere_wall *wall = &field->walls->wall[at->wall];
  on_sphere[wall->axis] -= ps_facing(wall) * amplitude * with_gap;
  on_walls[at->wall] += ps_facing(wall) * amplitude * with_gap;
  for (int k = 0; k < field->walls->count; k++)
    on_walls[k] +=
        ps_facing(&field->walls->wall[k]) * field->potentials.widening[at->wall] * with_amplitude;
}
