/* The wall sends each wave back alone, times P = rho exp(-q gap) with the gap to the mirror image.
 * The waves B = P S of a unit moment, or the uniform wave of the wall's charge, make the sphere
 * reflect
 *
 *     u = R (B + P u),
 *
 * and the entries are the products B' u. The uniform wave is one that the wall does not send back.
 */
#include "contact/at_wall.h"

#include "contact/waves.h"
#include "math/dense.h"
#include "math/rows.h"
#include "model/wall.h"

#include <string.h>

/* Matrices are stored by columns, with a row for each wave in use. Those that are not square have a
 * column for each degree, and then one for the uniform wave. */
typedef struct {
  const ps_two_body *pair;
  ps_boundary wall;
  ps_runtime runtime;
  int m, columns;
  ps_waves waves;
  ps_reflector reflector;

  int used;                   /* waves, at this gap */
  double echo[PS_MOST_WAVES]; /* P */
  double *reflection, *round_trip;
  double *incident, *reflected, *weighted;
  double *value, *slope;
  int *pivots;
} workspace;

/* A rule serves wider gaps too, less its steepest waves, until it is too coarse for them. */
static polsphere_status choose_waves(workspace *work, double gap) {
  const ps_two_body *pair = work->pair;
  ps_waves *waves = &work->waves;
  const double spacing = ps_wave_spacing(ps_contact_distance(pair) + gap);
  const double steepest = ps_steepest_wave(pair, gap);
  if (waves->count == 0 || waves->spacing > 1.05 * spacing) {
    const int most = work->m == 0 ? pair->most_waves : pair->most_waves / 2;
    waves->spacing = waves->count == 0 ? spacing : 0.8 * spacing;
    ps_lay_graded_waves(waves, (int)fmin(sqrt(steepest) / waves->spacing + 2, most));
    PS_TRY(ps_describe_reflector(&work->runtime, pair, 0, work->m, waves, &work->reflector));
  }
  work->used = ps_waves_up_to(waves, steepest);
  return POLSPHERE_OK;
}

/* The incident waves leave out their screening, and carry the root of the entries' units. */
static void cross_the_gap(workspace *work, double gap) {
  const int used = work->used;
  const int laid = work->waves.count;
  const double kappa = work->pair->kappa;
  const double radius = work->pair->body[0].radius;
  double *uniform = work->incident + (work->columns - 1) * used;
  for (int k = 0; k < used; k++) {
    const double excess = work->waves.excess[k];
    const double back =
        k > 0 ? ps_wall_reflection(work->wall, kappa, excess) * exp(-excess * gap) : 0;
    work->echo[k] = back * exp(-kappa * gap);
    for (int column = 0; column < work->columns - 1; column++) {
      const double away_from_wall = column % 2 == 0 ? 1 : -1;
      work->incident[column * used + k] =
          away_from_wall * sqrt(radius) * back * work->reflector.emission[column * laid + k];
    }
    uniform[k] = k > 0 ? 0 : 1 / sqrt(radius * work->waves.weight[0]);
  }
}

static bool reflect_back_and_forth(workspace *work) {
  const int used = work->used;
  for (int column = 0; column < used; column++) {
    const double *reflection = work->reflector.reflection + column * work->waves.count;
    memcpy(work->reflection + column * used, reflection, (size_t)used * sizeof *reflection);
    ps_scale((size_t)used, -work->echo[column], reflection, work->round_trip + column * used);
    work->round_trip[column * used + column] += 1;
  }
  ps_multiply(used, work->columns, used, 1, work->reflection, work->incident, 0, work->reflected);
  return ps_solve_linear(used, work->columns, work->round_trip, work->pivots, work->reflected);
}

/* The slope is the symmetric part of -(2 (q - kappa) B + q P u)' u. */
static void find_products(workspace *work) {
  const int columns = work->columns;
  for (int column = 0; column < columns; column++)
    for (int k = 0, at = column * work->used; k < work->used; k++, at++) {
      const double excess = work->waves.excess[k];
      work->weighted[at] = -2 * excess * work->incident[at] -
                           (work->pair->kappa + excess) * work->echo[k] * work->reflected[at];
    }
  memset(work->value, 0, (size_t)(columns * columns) * sizeof(double));
  memset(work->slope, 0, (size_t)(columns * columns) * sizeof(double));
  ps_add_products(columns, work->used, work->incident, work->reflected, work->value);
  ps_add_products(columns, work->used, work->weighted, work->reflected, work->slope);
}

static double symmetric(const double *matrix, int size, int i, int j) {
  return (matrix[i * size + j] + matrix[j * size + i]) / 2;
}

static void store_order(const workspace *work, const double *products, double *entries) {
  const int uniform = work->columns - 1;
  double *coupling = entries + ps_wall_coupling(work->pair->layout, work->m);
  for (int high = 0; high < uniform; high++)
    for (int low = 0; low <= high; low++)
      *coupling++ = symmetric(products, work->columns, low, high);
  if (work->m > 0) return;
  for (int n = 0; n < uniform; n++)
    entries[PS_WALL_SOURCE + n] = symmetric(products, work->columns, n, uniform);
  entries[PS_WALL_ENERGY] = symmetric(products, work->columns, uniform, uniform) / 2;
}

static polsphere_status solve_order(workspace *work, const ps_gap_samples *samples) {
  const ps_body *sphere = &work->pair->body[0];
  work->columns = sphere->degree - work->m + 2;
  work->waves.count = 0;
  for (size_t k = 0; k < (size_t)samples->count; k++) {
    if (ps_has_failed(work->runtime.fault)) return POLSPHERE_OK;
    PS_TRY(choose_waves(work, samples->gaps[k]));
    cross_the_gap(work, samples->gaps[k]);
    if (!reflect_back_and_forth(work)) {
      ps_fail(work->runtime.fault, POLSPHERE_NOT_CONVERGED,
              "the equations of a wall and a sphere of radius %g are singular at a gap of %g; use "
              "contact no",
              sphere->radius, samples->gaps[k] / 2);
      return POLSPHERE_OK;
    }
    find_products(work);
    store_order(work, work->value, samples->values + k * samples->entries);
    store_order(work, work->slope, samples->slopes + k * samples->entries);
  }
  return POLSPHERE_OK;
}

static polsphere_status reserve_workspace(workspace *work) {
  ps_pool *pool = &work->runtime.pool;
  const size_t waves = (size_t)work->pair->most_waves + PS_GRADED_WAVES;
  const size_t columns = (size_t)work->pair->layout.degree + 2;
  PS_RESERVE(pool, work->waves.excess, waves);
  PS_RESERVE(pool, work->waves.weight, waves);
  PS_RESERVE(pool, work->reflector.reflection, waves * waves);
  PS_RESERVE(pool, work->reflector.emission, waves * columns);
  PS_RESERVE(pool, work->reflection, waves * waves);
  PS_RESERVE(pool, work->round_trip, waves * waves);
  PS_RESERVE(pool, work->incident, waves * columns);
  PS_RESERVE(pool, work->reflected, waves * columns);
  PS_RESERVE(pool, work->weighted, waves * columns);
  PS_RESERVE(pool, work->value, columns * columns);
  PS_RESERVE(pool, work->slope, columns * columns);
  PS_RESERVE(pool, work->pivots, waves);
  return ps_check_memory(&work->runtime);
}

/* Order 0 comes last, so that its reflection of the uniform wave is still at hand. */
static polsphere_status solve_orders(workspace *work, const ps_gap_samples *samples,
                                     double *lone_energy) {
  PS_TRY(reserve_workspace(work));
  for (work->m = ps_top_order(work->pair->layout); work->m >= 0; work->m--)
    PS_TRY(solve_order(work, samples));
  if (ps_has_failed(work->runtime.fault)) return POLSPHERE_OK;
  *lone_energy =
      work->reflector.reflection[0] / (2 * work->pair->body[0].radius * work->waves.weight[0]);
  for (size_t k = 0; k < (size_t)samples->count; k++)
    samples->values[k * samples->entries + PS_WALL_ENERGY] -= *lone_energy;
  return POLSPHERE_OK;
}

polsphere_status ps_solve_at_wall(ps_fault *fault, const ps_two_body *pair, ps_boundary wall,
                                  const ps_gap_samples *samples, double *lone_energy) {
  workspace work = {.pair = pair, .wall = wall, .runtime = {.fault = fault}};
  const polsphere_status status = solve_orders(&work, samples, lone_energy);
  ps_pool_free(&work.runtime.pool);
  return status;
}
