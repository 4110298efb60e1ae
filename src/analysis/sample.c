#include "analysis/sample.h"

#include "math/vector3.h"
#include "model/surface.h"
#include "spheres/bounds.h"
#include "terms/wall/reach.h"

#include <stdlib.h>
#include <string.h>

/* What a ghost must learn from its owner; all doubles, so that it can travel as a row. */
typedef struct {
  double material, radius, charge, far_power, potential, quaternion[4], dipole[3];
} traits;

typedef struct {
  double distance;
  size_t index;
} candidate;

static double far_power(const ps_plan *plan, const ps_spheres *spheres, size_t i) {
  const double radius = fabs(spheres->radius[i]);
  const double distance = plan->law.cutoff + 2 * radius;
  double radial[PS_MAX_DEGREE + 1];
  double fall[PS_MAX_DEGREE + 1];
  ps_outgoing_potential(plan->law.kappa, plan->summary.nmax, plan->source_degree, radius, distance,
                        radial, fall);
  double power = 0;
  for (int n = 0; n <= plan->source_degree; n++)
    for (int k = ps_index(n, -n); k <= ps_index(n, n); k++)
      power += ps_square(ps_source(spheres, i)[k] * radial[n] * distance);
  return power;
}

static double lone_potential(const ps_plan *plan, const ps_spheres *spheres, size_t i) {
  const double *fixed = ps_fixed_moments(spheres, i);
  const double square =
      ps_weighted_dot(ps_source_size_of(spheres, i), ps_weight(spheres, i), fixed, fixed);
  return copysign(sqrt(square), fixed[0]) * ps_energy_unit(plan) /
         ps_thermal_voltage(&plan->settings);
}

static traits traits_of(const ps_plan *plan, const polsphere_system *system,
                        const ps_spheres *spheres, size_t i) {
  const ps_identity sphere = spheres->identity[spheres->kind[i]];
  traits found = {.material = sphere.material,
                  .radius = sphere.radius,
                  .charge = system->charge ? system->charge[i] : 0,
                  .far_power = far_power(plan, spheres, i),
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

/* The owned sphere nearest to the mean of them all, or NULL if none takes part. */
static const double *find_centre(const ps_spheres *spheres) {
  double mean[3] = {0};
  double count = 0;
  for (size_t i = 0; i < spheres->owned; i++) {
    if (spheres->radius[i] < 0) continue;
    count++;
    for (size_t d = 0; d < 3; d++) mean[d] += (spheres->position[3 * i + d] - mean[d]) / count;
  }
  const double *centre = NULL;
  for (size_t i = 0; i < spheres->owned; i++) {
    const double *x = spheres->position + 3 * i;
    if (spheres->radius[i] >= 0 && (!centre || ps_distance(x, mean) < ps_distance(centre, mean)))
      centre = x;
  }
  return centre;
}

static void add_to_sample(ps_sample *sample, const double position[3], const traits *sphere) {
  const int k = sample->known++;
  memcpy(sample->position[k], position, sizeof sample->position[k]);
  sample->material[k] = (int)sphere->material;
  sample->radius[k] = sphere->radius;
  sample->charge[k] = sphere->charge;
  sample->far_power[k] = sphere->far_power;
  sample->potential[k] = sphere->potential;
  memcpy(sample->quaternion[k], sphere->quaternion, sizeof sphere->quaternion);
  memcpy(sample->dipole[k], sphere->dipole, sizeof sphere->dipole);
}

static void reserve_sample(ps_pool *pool, size_t room, ps_sample *sample) {
  *sample = (ps_sample){0};
  PS_RESERVE(pool, sample->position, room);
  PS_RESERVE(pool, sample->material, room);
  PS_RESERVE(pool, sample->radius, room);
  PS_RESERVE(pool, sample->charge, room);
  PS_RESERVE(pool, sample->quaternion, room);
  PS_RESERVE(pool, sample->dipole, room);
  PS_RESERVE(pool, sample->far_power, room);
  PS_RESERVE(pool, sample->potential, room);
  PS_RESERVE(pool, sample->horizon, room);
}

/* The space in which every sphere is known. A side with no ghosts has nothing behind it. */
static ps_bounds known_space(const ps_spheres *spheres, const traits *all) {
  ps_bounds owned = ps_empty_bounds();
  ps_bounds space = ps_empty_bounds();
  for (size_t i = 0; i < spheres->all; i++)
    if (all[i].material >= 0)
      ps_enclose(i < spheres->owned ? &owned : &space, spheres->position + 3 * i, 0);
  for (int d = 0; d < 3; d++) {
    if (space.low[d] >= owned.low[d]) space.low[d] = -INFINITY;
    if (space.high[d] <= owned.high[d]) space.high[d] = INFINITY;
  }
  return space;
}

static double depth_in(const ps_bounds *box, const double x[3]) {
  double depth = INFINITY;
  for (int d = 0; d < 3; d++) depth = fmin(depth, fmin(x[d] - box->low[d], box->high[d] - x[d]));
  return depth;
}

static size_t sort_from_centre(const ps_spheres *spheres, const traits *all, candidate *sorted) {
  const double *centre = find_centre(spheres);
  size_t count = 0;
  for (size_t i = 0; i < spheres->all && centre; i++)
    if (all[i].material >= 0)
      sorted[count++] = (candidate){ps_distance(spheres->position + 3 * i, centre), i};
  qsort(sorted, count, sizeof *sorted, nearer_first);
  return count;
}

polsphere_status ps_take_sample(ps_runtime *runtime, const ps_plan *plan,
                                const polsphere_system *system, const ps_spheres *spheres,
                                ps_sample *sample) {
  traits *all = ps_reserve(&runtime->pool, NULL, spheres->all, sizeof *all);
  candidate *candidates = ps_reserve(&runtime->pool, NULL, spheres->all, sizeof *candidates);
  reserve_sample(&runtime->pool, spheres->all + PS_MAX_PROBES, sample);
  PS_TRY(ps_check_memory(runtime));
  memcpy(sample->efield, system->efield, sizeof sample->efield);
  sample->walls = plan->walls;
  for (size_t i = 0; i < spheres->owned; i++) all[i] = traits_of(plan, system, spheres, i);
  if (system->ghosts > 0 || !ps_is_alone(runtime))
    runtime->host->owners_to_ghosts(runtime->host->context,
                                    (polsphere_rows){all, sizeof *all / sizeof(double), false});

  const ps_bounds space = known_space(spheres, all);
  const size_t known = sort_from_centre(spheres, all, candidates);
  for (size_t k = 0; k < known; k++) {
    const size_t i = candidates[k].index;
    const double *position = spheres->position + 3 * i;
    const double clear = depth_in(&space, position) - 2 * all[i].radius;
    sample->horizon[k] = i < spheres->owned ? fmax(clear, plan->law.cutoff) : -1;
    add_to_sample(sample, position, &all[i]);
  }
  sample->count = sample->known < PS_MAX_CLUSTER ? sample->known : PS_MAX_CLUSTER;
  return POLSPHERE_OK;
}

void ps_lift_horizons(ps_sample *sample) {
  for (int i = 0; i < sample->known; i++)
    if (sample->horizon[i] >= 0) sample->horizon[i] = INFINITY;
}

static int find_at_height(const ps_sample *sample, double height) {
  int found = 0;
  double least = INFINITY;
  for (int i = 0; i < sample->known; i++) {
    double offset[3];
    ps_subtract(3, sample->position[i], sample->position[0], offset);
    offset[sample->walls->wall[0].axis] =
        ps_least_height(sample->walls, sample->position[i]) - height;
    if (sample->horizon[i] < 0 || ps_length(offset) >= least) continue;
    least = ps_length(offset);
    found = i;
  }
  return found;
}

/* Cycle by cycle, by way of a probe's place. */
static void rearrange(ps_sample *sample, candidate *sorted) {
  const int spare = sample->known;
  for (int start = 0; start < sample->known; start++) {
    ps_copy_in_sample(sample, start, spare);
    for (int to = start; (int)sorted[to].index != to;) {
      const int from = (int)sorted[to].index;
      ps_copy_in_sample(sample, from == start ? spare : from, to);
      sorted[to].index = (size_t)to;
      to = from;
    }
  }
}

bool ps_centre_at_height(ps_pool *pool, ps_sample *sample, double height) {
  candidate *sorted = ps_reserve(pool, NULL, (size_t)sample->known, sizeof *sorted);
  if (!sorted) return false;
  const double *centre = sample->position[find_at_height(sample, height)];
  for (int i = 0; i < sample->known; i++)
    sorted[i] = (candidate){ps_distance(sample->position[i], centre), (size_t)i};
  qsort(sorted, (size_t)sample->known, sizeof *sorted, nearer_first);
  rearrange(sample, sorted);
  return true;
}

polsphere_system ps_sample_system(const ps_sample *sample, int count) {
  return (polsphere_system){.owned = count,
                            .position = sample->position[0],
                            .material = sample->material,
                            .radius = sample->radius,
                            .charge = sample->charge,
                            .quaternion = sample->quaternion[0],
                            .dipole = sample->dipole[0],
                            .efield = {sample->efield[0], sample->efield[1], sample->efield[2]}};
}

void ps_copy_in_sample(ps_sample *sample, int from, int to) {
  memcpy(sample->position[to], sample->position[from], sizeof *sample->position);
  sample->material[to] = sample->material[from];
  sample->radius[to] = sample->radius[from];
  sample->charge[to] = sample->charge[from];
  sample->far_power[to] = sample->far_power[from];
  sample->potential[to] = sample->potential[from];
  sample->horizon[to] = sample->horizon[from];
  memcpy(sample->quaternion[to], sample->quaternion[from], sizeof *sample->quaternion);
  memcpy(sample->dipole[to], sample->dipole[from], sizeof *sample->dipole);
}

double ps_sample_gap(const ps_sample *sample, int i, int j) {
  return ps_distance(sample->position[i], sample->position[j]) - sample->radius[i] -
         sample->radius[j];
}

double ps_sample_wall_gap(const ps_sample *sample, int i) {
  return ps_least_height(sample->walls, sample->position[i]) - sample->radius[i];
}
