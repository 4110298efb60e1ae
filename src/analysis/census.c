#include "analysis/census.h"

#include "math/vector3.h"
#include "model/box.h"
#include "model/surface.h"
#include "spheres/bounds.h"
#include "terms/wall/reach.h"

#include <string.h>

/* There may be no pair list yet, so only a few spheres look for their nearest neighbours. */
enum { SCOUTS = 64 };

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
  if (radius == 0 || plan->source_degree == 0) return ps_square(source[0]);
  double radial[PS_MAX_DEGREE + 1];
  double fall[PS_MAX_DEGREE + 1];
  ps_outgoing_potential(plan->settings.kappa, plan->summary.nmax, plan->source_degree, radius,
                        2 * radius, radial, fall);
  double power = 0;
  for (int n = 0; n <= plan->source_degree; n++)
    for (int k = ps_index(n, -n); k <= ps_index(n, n); k++)
      power += ps_square(source[k] * radial[n] / radial[0]);
  return power;
}

static polsphere_status weigh(population *all, const ps_plan *plan, ps_census *census) {
  enum { POWER, SQUARE, RADIUS, SUMS };
  double sums[SUMS + 1] = {0};
  for (size_t i = 0; i < all->spheres->owned; i++) {
    const double power = all->power[i] = power_of(plan, all->spheres, i);
    sums[POWER] += power;
    sums[SQUARE] += power * power;
    sums[RADIUS] += power * all->spheres->radius[i];
  }
  PS_TRY(ps_reduce(all->runtime, sums, SUMS, POLSPHERE_SUM));
  if (sums[SQUARE] == 0) return POLSPHERE_OK;
  const double typical = sums[SQUARE] / sums[POWER];
  all->least_power = typical / 100;
  census->strength = ps_energy_unit(plan) * typical;
  census->contact = 2 * sums[RADIUS] / sums[POWER];
  census->count = sums[POWER] / typical;
  return POLSPHERE_OK;
}

static void clear_maxima(double *values, size_t count) {
  for (size_t k = 0; k < count; k++) values[k] = -INFINITY;
}

/* Drawn from the position alone, and short enough to travel as a double. */
static uint64_t ticket_of(const double position[3]) {
  uint64_t bits[3];
  memcpy(bits, position, sizeof bits);
  uint64_t ticket = 1;
  for (int round = 0; round < 6; round++) {
    ticket = (ticket ^ bits[round % 3]) * 0x9e3779b97f4a7c15U;
    ticket ^= ticket >> 32;
  }
  return ticket >> 11;
}

/* Each place goes to the highest ticket drawn for it. A row is x, y, z and the radius, which is
 * negative if the place stays empty. */
static polsphere_status draw_scouts(const population *all, double *scouts) {
  const ps_spheres *spheres = all->spheres;
  double highest[SCOUTS + 1];
  clear_maxima(highest, SCOUTS);
  size_t holder[SCOUTS] = {0};
  for (size_t i = 0; i < spheres->owned; i++) {
    const uint64_t ticket = ticket_of(spheres->position + 3 * i);
    if (all->power[i] < all->least_power || (double)ticket <= highest[ticket % SCOUTS]) continue;
    highest[ticket % SCOUTS] = (double)ticket;
    holder[ticket % SCOUTS] = i;
  }
  double own[SCOUTS];
  memcpy(own, highest, sizeof own);
  PS_TRY(ps_reduce(all->runtime, highest, SCOUTS, POLSPHERE_MAX));
  clear_maxima(scouts, (size_t)4 * SCOUTS);
  for (size_t k = 0; k < SCOUTS; k++) {
    if (own[k] < 0 || own[k] < highest[k]) continue;
    memcpy(scouts + 4 * k, spheres->position + 3 * holder[k], 3 * sizeof *scouts);
    scouts[4 * k + 3] = spheres->radius[holder[k]];
  }
  return ps_reduce(all->runtime, scouts, 4 * SCOUTS, POLSPHERE_MAX);
}

/* To this process's spheres, and to the scout's own images. */
static double nearest_gap(const population *all, const ps_edges *periodic, const double scout[4]) {
  const ps_spheres *spheres = all->spheres;
  double nearest = INFINITY;
  for (int k = 0; k < periodic->count; k++)
    nearest = fmin(nearest, ps_length(periodic->edge[k]) - scout[3]);
  for (size_t i = 0; i < spheres->owned; i++) {
    if (all->power[i] < all->least_power) continue;
    const double *x = spheres->position + 3 * i;
    double apart[3] = {x[0] - scout[0], x[1] - scout[1], x[2] - scout[2]};
    ps_wrap(periodic, apart);
    const double square = ps_dot(apart, apart);
    if (square > 0 && square < ps_square(nearest + spheres->radius[i]))
      nearest = sqrt(square) - spheres->radius[i];
  }
  return nearest - scout[3];
}

/* The one gap that would give the scouts the mean square force of their own gaps. */
static polsphere_status measure_gap(const population *all, const polsphere_box *box, double kappa,
                                    double *gap) {
  double scouts[4 * SCOUTS + 1];
  PS_TRY(draw_scouts(all, scouts));
  const ps_edges periodic = ps_periodic_edges(box);
  double negated[SCOUTS + 1];
  int count = 0;
  for (size_t k = 0; k < SCOUTS; k++)
    if (scouts[4 * k + 3] >= 0) negated[count++] = -nearest_gap(all, &periodic, scouts + 4 * k);
  PS_TRY(ps_reduce(all->runtime, negated, count, POLSPHERE_MAX));
  for (int k = 0; k < count; k++) *gap = fmin(*gap, -negated[k]);
  if (isinf(*gap)) return POLSPHERE_OK;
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

static polsphere_status measure_span(const population *all, const polsphere_box *box,
                                     const ps_walls *walls, double *span) {
  const ps_spheres *spheres = all->spheres;
  ps_bounds bounds = ps_empty_bounds();
  for (size_t i = 0; i < spheres->owned; i++)
    if (spheres->radius[i] >= 0) ps_enclose(&bounds, spheres->position + 3 * i, spheres->radius[i]);
  PS_TRY(ps_join_bounds(all->runtime, &bounds));
  *span = fmax(ps_diagonal(&bounds), ps_longest_diagonal(box));
  double depth = 0; /* of the cell, across the wall */
  for (int edge = 0; walls && edge < 3; edge++) depth += fabs(box->cell[edge][walls->wall[0].axis]);
  return ps_span_images(all->runtime, walls, all->spheres, depth, span);
}

polsphere_status ps_take_census(ps_runtime *runtime, const ps_plan *plan, const ps_spheres *spheres,
                                const polsphere_box *box, const ps_walls *walls,
                                ps_census *census) {
  const double kappa = plan->settings.kappa;
  population all = {.runtime = runtime, .spheres = spheres};
  PS_RESERVE(&runtime->pool, all.power, spheres->owned);
  PS_TRY(ps_check_memory(runtime));
  *census = (ps_census){.contact = 2 * plan->radii.largest, .gap = INFINITY, .wall_gap = INFINITY};
  PS_TRY(weigh(&all, plan, census));
  PS_TRY(measure_span(&all, box, walls, &census->span));
  if (kappa == 0) return POLSPHERE_OK;
  if (walls) PS_TRY(measure_wall_gap(&all, walls, kappa, &census->wall_gap));
  return census->count > 0 ? measure_gap(&all, box, kappa, &census->gap) : POLSPHERE_OK;
}
