#include "moves/population.h"

#include <string.h>

void ps_free_population(ps_population *population) {
  ps_pool_free(&population->pool);
  *population = (ps_population){0};
}

polsphere_status ps_populate(ps_population *population, const polsphere_system *system,
                             double hard_core, ps_fault *fault) {
  const size_t count = (size_t)system->owned;
  PS_RESERVE(&population->pool, population->spheres, count + 1);
  PS_TRY(ps_check_pool(&population->pool, fault));
  for (size_t i = 0; i < count; i++) population->spheres[i] = ps_sphere_of(system, i);
  population->spheres[count] = ps_absent_sphere();
  population->count = count;
  population->has_box = system->box;
  if (system->box) population->box = *system->box;
  memcpy(population->efield, system->efield, sizeof population->efield);
  population->hard_core = hard_core;
  population->is_started = true;
  return POLSPHERE_OK;
}

polsphere_system ps_empty_system(const ps_population *population) {
  polsphere_system system = {.box = population->has_box ? &population->box : NULL,
                             .tol_suffices = true};
  memcpy(system.efield, population->efield, sizeof system.efield);
  return system;
}

polsphere_status ps_whole_system(ps_population *population, bool with_strays, ps_fault *fault,
                                 polsphere_system *system) {
  const size_t count = population->count + (with_strays ? population->strays : 0);
  ps_extend_arrays(&population->arrays, &population->pool, count, 0);
  PS_TRY(ps_check_pool(&population->pool, fault));
  for (size_t i = 0; i < count; i++) {
    const polsphere_sphere *sphere =
        i < population->count ? &population->spheres[i] : &population->stray[i - population->count];
    ps_put_sphere(&population->arrays, i, sphere, sphere->position);
  }
  *system = ps_empty_system(population);
  ps_lend_arrays(&population->arrays, count, system);
  return POLSPHERE_OK;
}

polsphere_status ps_add_stray(ps_population *population, const polsphere_sphere *sphere,
                              ps_fault *fault) {
  PS_EXTEND(&population->pool, population->stray, population->strays + 1);
  PS_TRY(ps_check_pool(&population->pool, fault));
  population->stray[population->strays++] = *sphere;
  return POLSPHERE_OK;
}
