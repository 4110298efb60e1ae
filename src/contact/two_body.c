/* With the gap's decay split evenly between the two sides, the waves x that leave side 0 and the
 * waves y that leave side 1 obey
 *
 *     x = S0 G0 + R0 y,     y = S1 G1 + R1 x,
 *
 * where S emits and R reflects. The fields are S0' y and S1' x, and the slope of the pair's energy
 * with the gap is -x' q y.
 */
#include "contact/two_body.h"

#include "contact/waves.h"
#include "math/dense.h"
#include "math/vector3.h"

#include <string.h>

/* Matrices are stored by columns, with a row for each wave in use. The columns of those that are
 * not square belong to unit moments: first side 0's degrees, then side 1's. */
typedef struct {
  const ps_two_body *pair;
  ps_runtime runtime;
  int m, columns[2];
  ps_waves waves;
  ps_reflector reflector[2];

  int used; /* waves, at this gap */
  double *reflection[2], *round_trip;
  double *emitted[2], *reflected[2];
  double *weighted, *value, *slope;
  int *pivots;
} workspace;

/* Only order 0 sees the fixed charge of a uniform sphere, so the others need fewer waves. */
static void lay_waves(workspace *work, double gap, double spacing) {
  const ps_two_body *pair = work->pair;
  const int most = work->m == 0 ? pair->most_waves : pair->most_waves / 2;
  const double steepest = ps_steepest_wave(pair, gap);
  work->waves.spacing = spacing;
  ps_lay_waves(&work->waves, (int)fmin(sqrt(steepest) / spacing + 2, most));
  const double smaller = fmin(pair->body[0].radius, pair->body[1].radius);
  const double tail_spacing = ps_wave_spacing(2 * smaller);
  if (tail_spacing > 3 * spacing) ps_lay_tail(&work->waves, steepest, tail_spacing);
}

/* A rule serves wider gaps too, less its steepest waves, until it is too coarse for them. */
static polsphere_status choose_waves(workspace *work, double gap) {
  const ps_waves *waves = &work->waves;
  const double spacing = ps_wave_spacing(ps_contact_distance(work->pair) + gap);
  if (waves->count == 0 || waves->spacing > 1.05 * spacing) {
    lay_waves(work, gap, waves->count == 0 ? spacing : 0.8 * spacing);
    for (int side = 0; side < 2; side++)
      PS_TRY(ps_describe_reflector(&work->runtime, work->pair, side, work->m, waves,
                                   &work->reflector[side]));
  }
  work->used = ps_waves_up_to(waves, ps_steepest_wave(work->pair, gap));
  return POLSPHERE_OK;
}

static int all_columns(const workspace *work) { return work->columns[0] + work->columns[1]; }

/* Leaves out exp(-kappa gap) of the emissions, which the table divides by. */
static void cross_half_the_gap(workspace *work, double gap) {
  const int used = work->used;
  const int laid = work->waves.count;
  const double screening = exp(-work->pair->kappa * gap);
  double decay[PS_MOST_WAVES];
  for (int k = 0; k < used; k++) decay[k] = exp(-0.5 * work->waves.excess[k] * gap);
  for (int side = 0; side < 2; side++) {
    const ps_reflector *reflector = &work->reflector[side];
    for (int column = 0; column < used; column++)
      for (int k = 0; k < used; k++)
        work->reflection[side][column * used + k] =
            screening * decay[column] * decay[k] * reflector->reflection[column * laid + k];
    memset(work->emitted[side], 0, (size_t)(used * all_columns(work)) * sizeof(double));
    double *own = work->emitted[side] + side * work->columns[0] * used;
    for (int column = 0; column < work->columns[side]; column++)
      for (int k = 0; k < used; k++)
        own[column * used + k] = decay[k] * reflector->emission[column * laid + k];
  }
}

/* Solves for the reflected parts alone, which stay accurate where they are faint. */
static bool reflect_back_and_forth(workspace *work) {
  const int used = work->used;
  const int columns = all_columns(work);
  double *const *R = work->reflection;
  double *const *reflected = work->reflected;
  memcpy(work->weighted, work->emitted[1], (size_t)(used * columns) * sizeof(double));
  ps_multiply(used, columns, used, 1, R[1], work->emitted[0], 1, work->weighted);
  ps_multiply(used, columns, used, 1, R[0], work->weighted, 0, reflected[0]);
  ps_multiply(used, used, used, -1, R[0], R[1], 0, work->round_trip);
  for (int k = 0; k < used; k++) work->round_trip[k * used + k] += 1;
  if (!ps_solve_linear(used, columns, work->round_trip, work->pivots, reflected[0])) return false;
  ps_multiply(used, columns, used, 1, R[1], work->emitted[0], 0, reflected[1]);
  ps_multiply(used, columns, used, 1, R[1], reflected[0], 1, reflected[1]);
  return true;
}

/* Adds a' q b to the slope. */
static void add_flux(workspace *work, const double *a, const double *b) {
  const int columns = all_columns(work);
  for (int column = 0; column < columns; column++)
    for (int k = 0, at = column * work->used; k < work->used; k++, at++)
      work->weighted[at] = (work->pair->kappa + work->waves.excess[k]) * b[at];
  ps_add_products(columns, work->used, a, work->weighted, work->slope);
}

/* The slope is left without its transpose and its sign. */
static void find_correction(workspace *work) {
  const int columns = all_columns(work);
  memset(work->value, 0, (size_t)(columns * columns) * sizeof(double));
  memset(work->slope, 0, (size_t)(columns * columns) * sizeof(double));
  for (int side = 0; side < 2; side++) {
    ps_add_products(columns, work->used, work->emitted[side], work->reflected[1 - side],
                    work->value);
    add_flux(work, work->emitted[side], work->reflected[1 - side]);
  }
  add_flux(work, work->reflected[0], work->reflected[1]);
}

static void store_order(const workspace *work, double gap, double *values, double *slopes) {
  const int m = work->m;
  const int columns = all_columns(work);
  const double distance = ps_contact_distance(work->pair) + gap;
  const double per_echo = distance * exp(work->pair->kappa * gap);
  int entry = PS_QUAD * ps_first_quad(work->pair->layout, m);
  for (int high = 0; high <= work->pair->layout.degree - m; high++)
    for (int low = 0; low <= high; low++)
      for (int part = 0; part < PS_QUAD; part++, entry++) {
        const int sides[2] = {ps_low_side(part), ps_high_side(part)};
        values[entry] = slopes[entry] = 0;
        if (low >= work->columns[sides[0]] || high >= work->columns[sides[1]]) continue;
        const int i = sides[0] * work->columns[0] + low;
        const int j = sides[1] * work->columns[0] + high;
        const double scale = sides[0] != sides[1] && m % 2 == 1 ? -per_echo : per_echo;
        values[entry] = scale * (work->value[i * columns + j] + work->value[j * columns + i]) / 2;
        slopes[entry] = values[entry] * (2 * work->pair->kappa + 1 / distance) -
                        scale * (work->slope[i * columns + j] + work->slope[j * columns + i]);
      }
}

static polsphere_status reserve_workspace(workspace *work) {
  ps_pool *pool = &work->runtime.pool;
  const size_t waves = (size_t)work->pair->most_waves + PS_MOST_TAIL_WAVES;
  const size_t columns = 2 * (size_t)work->pair->layout.degree + 2;
  PS_RESERVE(pool, work->waves.excess, waves);
  PS_RESERVE(pool, work->waves.weight, waves);
  for (int side = 0; side < 2; side++) {
    PS_RESERVE(pool, work->reflector[side].reflection, waves * waves);
    PS_RESERVE(pool, work->reflector[side].emission, waves * columns);
    PS_RESERVE(pool, work->reflection[side], waves * waves);
    PS_RESERVE(pool, work->emitted[side], waves * columns);
    PS_RESERVE(pool, work->reflected[side], waves * columns);
  }
  PS_RESERVE(pool, work->round_trip, waves * waves);
  PS_RESERVE(pool, work->weighted, waves * columns);
  PS_RESERVE(pool, work->value, columns * columns);
  PS_RESERVE(pool, work->slope, columns * columns);
  PS_RESERVE(pool, work->pivots, waves);
  return ps_check_memory(&work->runtime);
}

static polsphere_status solve_orders(workspace *work, int count, const double *gaps, double *values,
                                     double *slopes) {
  const ps_two_body *pair = work->pair;
  const size_t entries = PS_QUAD * (size_t)ps_quad_count(pair->layout);
  PS_TRY(reserve_workspace(work));
  for (work->m = 0; work->m <= ps_top_order(pair->layout); work->m++) {
    for (int side = 0; side < 2; side++)
      work->columns[side] = (int)fmax(pair->body[side].degree - work->m + 1, 0);
    work->waves.count = 0;
    for (size_t k = 0; k < (size_t)count && all_columns(work) > 0; k++) {
      if (ps_has_failed(work->runtime.fault)) return POLSPHERE_OK;
      PS_TRY(choose_waves(work, gaps[k]));
      cross_half_the_gap(work, gaps[k]);
      if (!reflect_back_and_forth(work)) {
        ps_fail(work->runtime.fault, POLSPHERE_NOT_CONVERGED,
                "the equations of two spheres of radius %g and %g are singular at a gap of %g; use "
                "contact no",
                pair->body[0].radius, pair->body[1].radius, gaps[k]);
        return POLSPHERE_OK;
      }
      find_correction(work);
      store_order(work, gaps[k], values + k * entries, slopes + k * entries);
    }
  }
  return POLSPHERE_OK;
}

polsphere_status ps_solve_two_body(ps_fault *fault, const ps_two_body *pair, int count,
                                   const double *gaps, double *values, double *slopes) {
  workspace work = {.pair = pair, .runtime = {.fault = fault}};
  const polsphere_status status = solve_orders(&work, count, gaps, values, slopes);
  ps_pool_free(&work.runtime.pool);
  return status;
}
