#include "terms/wall/reach.h"

double ps_least_height(const ps_walls *walls, const double point[3]) {
  double least = INFINITY;
  for (int k = 0; walls && k < walls->count; k++)
    least = fmin(least, ps_height_above(&walls->wall[k], point));
  return least;
}

polsphere_status ps_span_images(ps_runtime *runtime, const ps_walls *walls,
                                const ps_spheres *spheres, double leeway, double *diagonal) {
  if (!walls) return POLSPHERE_OK;
  double highest[2] = {0};
  for (size_t i = 0; i < spheres->owned; i++)
    if (spheres->radius[i] >= 0)
      highest[0] = fmax(highest[0], ps_least_height(walls, spheres->position + 3 * i));
  PS_TRY(ps_reduce(runtime, highest, 1, POLSPHERE_MAX));
  *diagonal = walls->count > 1 ? INFINITY : hypot(*diagonal, 2 * (highest[0] + leeway));
  return POLSPHERE_OK;
}
