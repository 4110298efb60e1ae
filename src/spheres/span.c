#include "spheres/span.h"

#include "math/vector3.h"

polsphere_status ps_measure_span(ps_runtime *runtime, const ps_walls *walls,
                                 const polsphere_system *system, double *span) {
  double far[7] = {-INFINITY, -INFINITY, -INFINITY, -INFINITY, -INFINITY, -INFINITY};
  for (size_t i = 0; i < (size_t)system->owned; i++)
    for (size_t d = 0; d < 3 && (!system->material || system->material[i] >= 0); d++) {
      far[d] = fmax(far[d], system->position[3 * i + d]);
      far[3 + d] = fmax(far[3 + d], -system->position[3 * i + d]);
    }
  PS_TRY(ps_reduce(runtime, far, 6, POLSPHERE_MAX));
  double extent[3] = {far[0] + far[3], far[1] + far[4], far[2] + far[5]};
  if (walls) {
    const polsphere_wall *wall = &walls->wall[0];
    const double highest = far[wall->axis + 3 * wall->upper] - ps_facing(wall) * wall->position;
    extent[wall->axis] = walls->count > 1 ? INFINITY : 2 * highest;
  }
  *span = isinf(far[0]) ? 0 : ps_length(extent);
  return POLSPHERE_OK;
}
