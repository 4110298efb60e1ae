#include "accuracy/census.h"

#include "base/hash.h"
#include "math/vector3.h"
#include "model/box.h"
#include "model/surface.h"
#include "spheres/span.h"

#include <string.h>

/* There may be no pair list yet, so only a few spheres look for their nearest neighbours. */
enum { SAMPLED = 64 };

typedef struct {
  ps_runtime *runtime;
  const ps_spheres *spheres;
  double *power;      /* [owned] */
  double least_power; /* of a sphere that counts as a neighbour */
} population;

/* The squared monopole that is as strong as the sphere, where a touching twin has its centre. */
static double power_of(const ps_plan *plan, const ps_spheres *spheres, size_t i) {
  const double radius = spheres->radius[i];
  const double *source = ps_source(spheres, i);
  if (radius < 0) return 0;
  double power = ps_square(radius) * ps_cap_power(plan, spheres, i);
  if (radius == 0 || plan->source_degree == 0) return power + ps_square(source[0]);
  double radial[PS_MAX_DEGREE + 1];
  double fall[PS_MAX_DEGREE + 1];
  ps_outgoing_potential(plan->settings.kappa, plan->summary.nmax, plan->source_degree, radius,
                        2 * radius, radial, fall);
  for (int n = 0; n <= plan->source_degree; n++)
    for (int k = ps_index(n, -n); k <= ps_index(n, n); k++)
      power += ps_square(source[k] * radial[n] / radial[0]);
  return power;
}

static polsphere_status weigh(population *all, const ps_plan *plan, ps_census *census) {
  enum { POWER, SQUARE, RADIUS, CHARGE, SIZE, RESPONSE, SUMS };
  double sums[SUMS + 1] = {0};
  for (size_t i = 0; i < all->spheres->owned; i++) {
    const double power = all->power[i] = power_of(plan, all->spheres, i);
    sums[POWER] += power;
    sums[SQUARE] += power * power;
    sums[RADIUS] += power * all->spheres->radius[i];
    sums[CHARGE] += ps_source(all->spheres, i)[0];
    sums[SIZE] += fabs(ps_source(all->spheres, i)[0]);
    sums[RESPONSE] += fabs(ps_response(all->spheres, i)[0]);
  }
  PS_TRY(ps_reduce(all->runtime, sums, SUMS, POLSPHERE_SUM));
  if (sums[SQUARE] == 0) return POLSPHERE_OK;
  const double typical = sums[SQUARE] / sums[POWER];
  all->least_power = typical / 100;
  census->strength = ps_energy_unit(plan) * typical;
  census->contact = 2 * sums[RADIUS] / sums[POWER];
  census->count = sums[POWER] / typical;
  census->imbalance = sums[SIZE] > 0 ? fabs(sums[CHARGE]) / sums[SIZE] : 0;
  census->response = sums[RESPONSE];
  return POLSPHERE_OK;
}

static void clear_maxima(double *values, size_t count) {
  for (size_t k = 0; k < count; k++) values[k] = -INFINITY;
}

/* Each place goes to the highest ticket drawn for it. A row is x, y, z and the radius, which is
 * negative if the place stays empty. */
static polsphere_status draw_spheres(const population *all, double *sampled) {
  const ps_spheres *spheres = all->spheres;
  double highest[SAMPLED + 1];
  clear_maxima(highest, SAMPLED);
  size_t holder[SAMPLED] = {0};
  for (size_t i = 0; i < spheres->owned; i++) {
    const uint64_t ticket = ps_hash_position(spheres->position + 3 * i) >> 11; /* fits a double */
    if (all->power[i] < all->least_power || (double)ticket <= highest[ticket % SAMPLED]) continue;
    highest[ticket % SAMPLED] = (double)ticket;
    holder[ticket % SAMPLED] = i;
  }
  double own[SAMPLED];
  memcpy(own, highest, sizeof own);
  PS_TRY(ps_reduce(all->runtime, highest, SAMPLED, POLSPHERE_MAX));
  clear_maxima(sampled, (size_t)4 * SAMPLED);
  for (size_t k = 0; k < SAMPLED; k++) {
    if (own[k] < 0 || own[k] < highest[k]) continue;
    memcpy(sampled + 4 * k, spheres->position + 3 * holder[k], 3 * sizeof *sampled);
    sampled[4 * k + 3] = spheres->radius[holder[k]];
  }
  return ps_reduce(all->runtime, sampled, 4 * SAMPLED, POLSPHERE_MAX);
}

/* To this process's spheres, and to the drawn's own images. */
static double nearest_gap(const population *all, const ps_edges *periodic, const double drawn[4]) {
  const ps_spheres *spheres = all->spheres;
  double nearest = INFINITY;
  for (int k = 0; k < periodic->count; k++)
    nearest = fmin(nearest, ps_length(periodic->edge[k]) - drawn[3]);
  for (size_t i = 0; i < spheres->owned; i++) {
    if (all->power[i] < all->least_power) continue;
    const double *x = spheres->position + 3 * i;
    double apart[3] = {x[0] - drawn[0], x[1] - drawn[1], x[2] - drawn[2]};
    ps_wrap(periodic, apart);
    const double square = ps_dot(apart, apart);
    if (square > 0 && square < ps_square(nearest + spheres->radius[i]))
      nearest = sqrt(square) - spheres->radius[i];
  }
  return nearest - drawn[3];
}

/* The one gap that would give the sampled the mean square force of their own gaps. */
static polsphere_status measure_gap(const population *all, const polsphere_box *box, double kappa,
                                    double *gap) {
  double sampled[4 * SAMPLED + 1];
  PS_TRY(draw_spheres(all, sampled));
  const ps_edges periodic = ps_periodic_edges(box);
  double negated[SAMPLED + 1];
  int count = 0;
  for (size_t k = 0; k < SAMPLED; k++)
    if (sampled[4 * k + 3] >= 0) negated[count++] = -nearest_gap(all, &periodic, sampled + 4 * k);
  PS_TRY(ps_reduce(all->runtime, negated, count, POLSPHERE_MAX));
  for (int k = 0; k < count; k++) *gap = fmin(*gap, -negated[k]);
  if (isinf(*gap) || kappa == 0) return POLSPHERE_OK;
  double mean = 0;
  for (int k = 0; k < count; k++) mean += exp(2 * kappa * (*gap + negated[k])) / count;
  *gap -= log(mean) / (2 * kappa);
  return POLSPHERE_OK;
}

/* If no sphere has a field of its own, a charged wall may still induce one. */
static double gap_to_wall(const population *all, const ps_walls *walls, size_t i) {
  const double radius = all->spheres->radius[i];
  if (all->power[i] < all->least_power || (all->power[i] == 0 && radius <= 0)) return INFINITY;
  return fmax(ps_least_height(walls, all->spheres->position + 3 * i) - radius, 0);
}

/* That of the nearest sphere, and more if many farther ones share the force with it. */
static polsphere_status measure_wall_gap(const population *all, const ps_walls *walls, double kappa,
                                         double *gap) {
  double negated[2] = {-INFINITY};
  for (size_t i = 0; i < all->spheres->owned; i++)
    negated[0] = fmax(negated[0], -gap_to_wall(all, walls, i));
  PS_TRY(ps_reduce(all->runtime, negated, 1, POLSPHERE_MAX));
  if (isinf(negated[0])) return POLSPHERE_OK;
  enum { WEIGHT, WEIGHTED_GAP, SUMS };
  double sums[SUMS + 1] = {0};
  for (size_t i = 0; i < all->spheres->owned; i++) {
    const double own = gap_to_wall(all, walls, i);
    if (isinf(own)) continue;
    const double squared_force = exp(-2 * kappa * (own + negated[0]));
    sums[WEIGHT] += squared_force;
    sums[WEIGHTED_GAP] += squared_force * own;
  }
  PS_TRY(ps_reduce(all->runtime, sums, SUMS, POLSPHERE_SUM));
  *gap = sums[WEIGHTED_GAP] / sums[WEIGHT];
  return POLSPHERE_OK;
}

/* The spheres may go anywhere in the box, and their images as far behind a wall. */
static double widen_span(const ps_plan *plan, const polsphere_box *box, double span) {
  span += 2 * plan->radii.largest;
  if (!plan->walls) return fmax(span, ps_longest_diagonal(box));
  for (int edge = 0; edge < 3; edge++) span += 2 * fabs(box->cell[edge][plan->walls->wall[0].axis]);
  return hypot(span, ps_longest_diagonal(box));
}

static polsphere_status count(population *all, const ps_plan *plan, const polsphere_system *system,
                              ps_census *census) {
  const polsphere_box *box = system->box ? system->box : &(polsphere_box){0};
  const double kappa = plan->settings.kappa;
  PS_RESERVE(&all->runtime->pool, all->power, all->spheres->owned);
  PS_TRY(ps_check_memory(all->runtime));
  *census = (ps_census){.contact = 2 * plan->radii.largest, .gap = INFINITY, .wall_gap = INFINITY};
  PS_TRY(weigh(all, plan, census));
  PS_TRY(ps_measure_span(all->runtime, plan->walls, system, &census->span));
  census->span = widen_span(plan, box, census->span);
  if (plan->walls && kappa > 0)
    PS_TRY(measure_wall_gap(all, plan->walls, kappa, &census->wall_gap));
  return census->count > 0 ? measure_gap(all, box, kappa, &census->gap) : POLSPHERE_OK;
}

polsphere_status ps_take_census(const ps_runtime *runtime, const ps_plan *plan,
                                const ps_spheres *spheres, const polsphere_system *system,
                                ps_census *census) {
  ps_runtime scratch = {.fault = runtime->fault, .host = runtime->host};
  const polsphere_status status =
      count(&(population){&scratch, .spheres = spheres}, plan, system, census);
  ps_pool_free(&scratch.pool);
  return status;
}
