#include "contact/two_body.h"

#include "contact/crossing.h"
#include "math/dense.h"
#include "math/vector3.h"

#include <string.h>

/* The sources are the unit moments of each degree. */
typedef struct {
  const ps_two_body *pair;
  ps_runtime runtime;
  int m;
  ps_waves waves;
  ps_reflector reflector[2];
  ps_crossing crossing;
  double *value, *slope; /* [sources][sources] */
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
  work->crossing.used = ps_waves_up_to(waves, ps_steepest_wave(work->pair, gap));
  return POLSPHERE_OK;
}

/* Adds a' q b to the slope. */
static void add_flux(workspace *work, const double *a, const double *b) {
  const ps_crossing *crossing = &work->crossing;
  const int columns = ps_all_sources(crossing);
  for (int column = 0; column < columns; column++)
    for (int k = 0, at = column * crossing->used; k < crossing->used; k++, at++)
      crossing->spare[at] = (work->pair->kappa + work->waves.excess[k]) * b[at];
  ps_add_products(columns, crossing->used, a, crossing->spare, work->slope);
}

/* The slope is left without its transpose and its sign. */
static void find_correction(workspace *work) {
  const ps_crossing *crossing = &work->crossing;
  const int columns = ps_all_sources(crossing);
  memset(work->value, 0, (size_t)(columns * columns) * sizeof(double));
  memset(work->slope, 0, (size_t)(columns * columns) * sizeof(double));
  for (int side = 0; side < 2; side++) {
    ps_add_products(columns, crossing->used, crossing->emitted[side], crossing->reflected[1 - side],
                    work->value);
    add_flux(work, crossing->emitted[side], crossing->reflected[1 - side]);
  }
  add_flux(work, crossing->reflected[0], crossing->reflected[1]);
}

static void store_order(const workspace *work, double gap, double *values, double *slopes) {
  const int m = work->m;
  const int *sources = work->crossing.sources;
  const int columns = sources[0] + sources[1];
  const double distance = ps_contact_distance(work->pair) + gap;
  const double per_echo = distance * exp(work->pair->kappa * gap);
  int entry = PS_QUAD * ps_first_quad(work->pair->layout, m);
  for (int high = 0; high <= work->pair->layout.degree - m; high++)
    for (int low = 0; low <= high; low++)
      for (int part = 0; part < PS_QUAD; part++, entry++) {
        const int sides[2] = {ps_low_side(part), ps_high_side(part)};
        values[entry] = slopes[entry] = 0;
        if (low >= sources[sides[0]] || high >= sources[sides[1]]) continue;
        const int i = sides[0] * sources[0] + low;
        const int j = sides[1] * sources[0] + high;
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
  }
  PS_RESERVE(pool, work->value, columns * columns);
  PS_RESERVE(pool, work->slope, columns * columns);
  return ps_reserve_crossing(&work->runtime, waves, columns, &work->crossing);
}

static polsphere_status solve_orders(workspace *work, int count, const double *gaps, double *values,
                                     double *slopes) {
  const ps_two_body *pair = work->pair;
  const size_t entries = PS_QUAD * (size_t)ps_quad_count(pair->layout);
  PS_TRY(reserve_workspace(work));
  for (work->m = 0; work->m <= ps_top_order(pair->layout); work->m++) {
    for (int side = 0; side < 2; side++)
      work->crossing.sources[side] = (int)fmax(pair->body[side].degree - work->m + 1, 0);
    work->waves.count = 0;
    for (size_t k = 0; k < (size_t)count && ps_all_sources(&work->crossing) > 0; k++) {
      if (ps_has_failed(work->runtime.fault)) return POLSPHERE_OK;
      PS_TRY(choose_waves(work, gaps[k]));
      if (!ps_cross_gap(pair->kappa, &work->waves, work->reflector, gaps[k], &work->crossing)) {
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
