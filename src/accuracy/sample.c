#include "accuracy/sample.h"

#include "math/vector3.h"
#include "model/surface.h"

#include <stdlib.h>
#include <string.h>

/* What a ghost must learn from its owner; all doubles, so that it can travel as a row. */
typedef struct {
  double material, radius, charge, potential, quaternion[4], dipole[3];
} traits;

typedef struct {
  double distance;
  size_t index;
} candidate;

static double lone_potential(const ps_plan *plan, const ps_spheres *spheres, size_t i) {
  const double *fixed = ps_fixed_moments(spheres, i);
  const double square =
      ps_weighted_dot(ps_source_size_of(spheres, i), ps_weight(spheres, i), fixed, fixed) +
      ps_cap_power(plan, spheres, i);
  return copysign(sqrt(square), fixed[0]) * ps_energy_unit(plan) /
         ps_thermal_voltage(&plan->settings);
}

static traits traits_of(const ps_plan *plan, const polsphere_system *system,
                        const ps_spheres *spheres, size_t i) {
  const ps_identity sphere = spheres->identity[spheres->kind[i]];
  traits found = {.material = sphere.material,
                  .radius = sphere.radius,
                  .charge = system->charge ? system->charge[i] : 0,

                  .potential = lone_potential(plan, spheres, i)};
  if (system->quaternion)
    memcpy(found.quaternion, system->quaternion + 4 * i, sizeof found.quaternion);
  if (system->dipole) memcpy(found.dipole, system->dipole + 3 * i, sizeof found.dipole);
  return found;
}

static int nearer_first(const void *a, const void *b) {
  const candidate *first = a;
  const candidate *second = b;
  if (first->distance != second->distance) return first->distance < second->distance ? -1 : 1;
  return (first->index > second->index) - (first->index < second->index);
}

/* Where half of the squared force has been passed, or NULL if no sphere takes part. */
static const double *find_centre(const polsphere_system *system, const ps_spheres *spheres,
                                 const double *force) {
  double left = ps_dot_rows(3 * spheres->owned, force, force) / 2;
  const double *centre = NULL;
  for (size_t i = 0; i < spheres->owned && (left > 0 || !centre); i++) {
    if (spheres->radius[i] >= 0) centre = system->position + 3 * i;
    left -= ps_dot(force + 3 * i, force + 3 * i);
  }
  return centre;
}

static void add_to_sample(ps_sample *sample, const double position[3], const traits *sphere) {
  const int k = sample->count++;
  memcpy(sample->position[k], position, sizeof sample->position[k]);
  sample->material[k] = (int)sphere->material;
  sample->radius[k] = sphere->radius;
  sample->charge[k] = sphere->charge;

  sample->potential[k] = sphere->potential;
  memcpy(sample->quaternion[k], sphere->quaternion, sizeof sphere->quaternion);
  memcpy(sample->dipole[k], sphere->dipole, sizeof sphere->dipole);
}

polsphere_status ps_take_sample(ps_runtime *runtime, const ps_plan *plan,
                                const polsphere_system *system, const ps_spheres *spheres,
                                const double *force, ps_sample *sample) {
  traits *all = ps_reserve(&runtime->pool, NULL, spheres->all, sizeof *all);
  candidate *sorted = ps_reserve(&runtime->pool, NULL, spheres->all, sizeof *sorted);
  PS_TRY(ps_check_memory(runtime));
  for (size_t i = 0; i < spheres->owned; i++) all[i] = traits_of(plan, system, spheres, i);
  if (system->ghosts > 0 || !ps_is_alone(runtime))
    runtime->host->owners_to_ghosts(runtime->host->context,
                                    (polsphere_rows){all, sizeof *all / sizeof(double), false});

  const double *centre = find_centre(system, spheres, force);
  size_t known = 0;
  for (size_t i = 0; i < spheres->all && centre; i++)
    if (all[i].material >= 0)
      sorted[known++] = (candidate){ps_distance(system->position + 3 * i, centre), i};
  qsort(sorted, known, sizeof *sorted, nearer_first);
  for (size_t k = 0; k < known && k < PS_MAX_CLUSTER; k++)
    add_to_sample(sample, system->position + 3 * sorted[k].index, &all[sorted[k].index]);
  sample->is_whole = known <= PS_MAX_CLUSTER;
  memcpy(sample->efield, system->efield, sizeof sample->efield);
  return POLSPHERE_OK;
}
