#include "solver/predictor.h"

#include "solver/dense.h"

#include <math.h>
#include <string.h>

/* A row starts with what tells whether the sphere has changed. A new one's row is all zero. */
enum { MATERIAL_PLUS_ONE, RADIUS, MONOPOLE, HEADER };

/* Unconverged solutions bear less extrapolation. */
static int slot_count(const polsphere_settings *settings) {
  if (settings->order != POLSPHERE_ORDER_INF || !settings->warm) return 0;
  return settings->sweeps > 0 ? 2 : PS_MAX_DIFFERENCES + 1;
}

int ps_history_width(const ps_plan *plan) {
  const int slots = slot_count(&plan->settings);
  return slots > 0 ? HEADER + slots * ps_size(plan->summary.nmax) : 0;
}

static double *row_of(const ps_predictor *predictor, size_t i) {
  return predictor->rows + i * (size_t)(HEADER + predictor->slots * predictor->size);
}

static double *solution_of(const ps_predictor *predictor, size_t i, int age) {
  const int slot = (predictor->newest + predictor->slots - age) % predictor->slots;
  return row_of(predictor, i) + HEADER + (size_t)(slot * predictor->size);
}

polsphere_status ps_open_history(ps_predictor *predictor, ps_runtime *runtime, const ps_plan *plan,
                                 const polsphere_system *system) {
  const int slots = slot_count(&plan->settings);
  const int size = ps_size(plan->summary.nmax);
  if (slots != predictor->slots || size != predictor->size) predictor->kept = predictor->newest = 0;
  predictor->slots = slots;
  predictor->size = size;
  if (!system->next_step && predictor->kept > 1) predictor->kept = 1;
  if (predictor->kept <= 1) predictor->differences = 0;

  predictor->rows = system->history;
  if (system->history) return POLSPHERE_OK;
  const size_t count = (size_t)system->owned * (size_t)ps_history_width(plan);
  predictor->rows = PS_RESERVE(&runtime->pool, predictor->own_rows, count);
  PS_TRY(ps_check_memory(runtime));
  if (count != predictor->own_count) memset(predictor->rows, 0, count * sizeof(double));
  predictor->own_count = count;
  return POLSPHERE_OK;
}

bool ps_has_jumped(double before, double now) { return fabs(now - before) > 0.01 * fabs(now); }

static void describe(const ps_spheres *spheres, size_t i, double header[HEADER]) {
  const ps_identity sphere = spheres->identity[spheres->kind[i]];
  header[MATERIAL_PLUS_ONE] = sphere.material + 1;
  header[RADIUS] = sphere.radius;
  header[MONOPOLE] = ps_source(spheres, i)[0];
}

/* The weight of the solution `age` steps back in the backward difference of this order. */
static double difference_weight(int order, int age) {
  static const double weight[PS_MAX_DIFFERENCES][PS_MAX_DIFFERENCES + 1] = {
      {1, -1}, {1, -2, 1}, {1, -3, 3, -1}};
  return weight[order][age];
}

static void add_scaled(int size, double scale, const double *values, double *sum) {
#pragma omp simd
  for (int k = 0; k < size; k++) sum[k] += scale * values[k];
}

bool ps_predict(const ps_predictor *predictor, const ps_spheres *spheres, size_t i, double *guess) {
  memset(guess, 0, (size_t)spheres->size * sizeof *guess);
  double now[HEADER];
  describe(spheres, i, now);
  const double *before = row_of(predictor, i);
  if (before[MATERIAL_PLUS_ONE] != now[MATERIAL_PLUS_ONE]) return false;
  for (int age = 0; age <= predictor->differences; age++) {
    double share = age == 0;
    for (int order = 0; order < predictor->differences; order++)
      share += predictor->blend[order] * difference_weight(order, age);
    add_scaled(spheres->size, share, solution_of(predictor, i, age), guess);
  }
  return !ps_has_jumped(before[RADIUS], now[RADIUS]) &&
         !ps_has_jumped(before[MONOPOLE], now[MONOPOLE]);
}

/* The monopoles and dipoles are enough to tell how smooth the motion is. */
enum { FITTED = 4 };

void ps_add_to_fit(const ps_predictor *predictor, const ps_spheres *spheres, size_t i,
                   const double *solution, double sums[PS_FIT_SUMS]) {
  const int count = predictor->kept - 1;
  if (count < 1) return;
  const int size = spheres->size < FITTED ? spheres->size : FITTED;
  const double *weight = ps_weight(spheres, i);
  const double *earlier[PS_MAX_DIFFERENCES + 1];
  for (int age = 0; age <= count; age++) earlier[age] = solution_of(predictor, i, age);
  for (int k = 0; k < size; k++) {
    double column[PS_MAX_DIFFERENCES] = {0};
    for (int order = 0; order < count; order++) {
      for (int age = 0; age <= order + 1; age++)
        column[order] += difference_weight(order, age) * earlier[age][k];
      const double weighted = weight[k] * column[order];
      for (int other = 0; other <= order; other++)
        sums[order * PS_MAX_DIFFERENCES + other] += weighted * column[other];
      sums[PS_MAX_DIFFERENCES * PS_MAX_DIFFERENCES + order] +=
          weighted * (solution[k] - earlier[0][k]);
    }
  }
}

/* Spheres that stood still make the fit singular, and a sudden start makes it wild. */
static void fit_blend(ps_predictor *predictor, const double *sums) {
  const int count = predictor->kept - 1;
  memcpy(predictor->blend, sums + (size_t)PS_MAX_DIFFERENCES * PS_MAX_DIFFERENCES,
         sizeof predictor->blend);
  if (count < 1 || !ps_solve_normal_equations(count, sums, PS_MAX_DIFFERENCES, predictor->blend))
    return;
  for (int order = 0; order < count; order++)
    predictor->blend[order] = fmax(-1, fmin(predictor->blend[order], 1.25));
  predictor->differences = count;
}

void ps_advance_history(ps_predictor *predictor, const double *sums) {
  predictor->differences = 0;
  if (sums)
    fit_blend(predictor, sums);
  else
    predictor->kept = 0;
  predictor->newest = (predictor->newest + 1) % predictor->slots;
  if (predictor->kept < predictor->slots) predictor->kept++;
}

void ps_record(const ps_predictor *predictor, const ps_spheres *spheres, size_t i,
               const double *solution) {
  describe(spheres, i, row_of(predictor, i));
  memcpy(solution_of(predictor, i, 0), solution, (size_t)spheres->size * sizeof *solution);
}
