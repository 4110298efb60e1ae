#include "moves/arrays.h"

#include <string.h>

void ps_extend_arrays(ps_sphere_arrays *arrays, ps_pool *pool, size_t owned, size_t ghosts) {
  PS_EXTEND(pool, arrays->position, owned + ghosts);
  PS_EXTEND(pool, arrays->unwrapped, owned);
  PS_EXTEND(pool, arrays->quaternion, owned);
  PS_EXTEND(pool, arrays->dipole, owned);
  PS_EXTEND(pool, arrays->radius, owned);
  PS_EXTEND(pool, arrays->charge, owned);
  PS_EXTEND(pool, arrays->material, owned);
}

void ps_put_sphere(ps_sphere_arrays *arrays, size_t k, const polsphere_sphere *sphere,
                   const double position[3]) {
  memcpy(arrays->position[k], position, sizeof arrays->position[k]);
  memcpy(arrays->unwrapped[k], sphere->position, sizeof sphere->position);
  memcpy(arrays->quaternion[k], sphere->quaternion, sizeof sphere->quaternion);
  memcpy(arrays->dipole[k], sphere->dipole, sizeof sphere->dipole);
  arrays->radius[k] = sphere->radius;
  arrays->charge[k] = sphere->charge;
  arrays->material[k] = sphere->material;
}

void ps_lend_arrays(const ps_sphere_arrays *arrays, size_t owned, polsphere_system *system) {
  system->owned = (int)owned;
  system->position = arrays->position[0];
  system->unwrapped = arrays->unwrapped[0];
  system->quaternion = arrays->quaternion[0];
  system->dipole = arrays->dipole[0];
  system->radius = arrays->radius;
  system->charge = arrays->charge;
  system->material = arrays->material;
}

polsphere_sphere ps_sphere_of(const polsphere_system *system, size_t i) {
  polsphere_sphere sphere = {.material = system->material ? system->material[i] : 0,
                             .radius = system->radius ? system->radius[i] : 0,
                             .charge = system->charge ? system->charge[i] : 0};
  const double *position = system->unwrapped ? system->unwrapped : system->position;
  memcpy(sphere.position, position + 3 * i, sizeof sphere.position);
  if (system->quaternion)
    memcpy(sphere.quaternion, system->quaternion + 4 * i, sizeof sphere.quaternion);
  if (system->dipole) memcpy(sphere.dipole, system->dipole + 3 * i, sizeof sphere.dipole);
  return sphere;
}
