#include "solver/predictor.h"

#include "math/rows.h"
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
  const int slot = predictor->newest - age + (age > predictor->newest ? predictor->slots : 0);
  return row_of(predictor, i) + HEADER + (size_t)(slot * predictor->size);
}

static void predict_no_change(ps_predictor *predictor) {
  predictor->differences = 0;
  for (int age = 0; age <= PS_MAX_DIFFERENCES; age++) predictor->share[age] = age == 0;
}

polsphere_status ps_open_history(ps_predictor *predictor, ps_runtime *runtime, const ps_plan *plan,
                                 const polsphere_system *system) {
  const int slots = slot_count(&plan->settings);
  const int size = ps_size(plan->summary.nmax);
  if (slots != predictor->slots || size != predictor->size) predictor->kept = predictor->newest = 0;
  predictor->slots = slots;
  predictor->size = size;
  if (!system->next_step && predictor->kept > 1) predictor->kept = 1;
  if (predictor->kept <= 1) predict_no_change(predictor);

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

bool ps_predict(const ps_predictor *predictor, const ps_spheres *spheres, size_t i, double *guess) {
  double now[HEADER];
  describe(spheres, i, now);
  const double *before = row_of(predictor, i);
  memset(guess, 0, (size_t)spheres->size * sizeof *guess);
  if (before[MATERIAL_PLUS_ONE] != now[MATERIAL_PLUS_ONE]) return false;
  for (int age = 0; age <= predictor->differences; age++)
    ps_add_scaled((size_t)spheres->size, predictor->share[age], solution_of(predictor, i, age),
                  guess);
  return !ps_has_jumped(before[RADIUS], now[RADIUS]) &&
         !ps_has_jumped(before[MONOPOLE], now[MONOPOLE]);
}

/* The monopoles and dipoles are enough to tell how smooth the motion is. */
enum { FITTED = 4 };

__attribute__((always_inline)) static inline void
add_leading_to_fit(int size, const ps_predictor *predictor, const double *weight, size_t i,
                   const double *solution, double *sums) {
  const int count = predictor->kept - 1;
  double column[PS_MAX_DIFFERENCES + 1][FITTED];
  double step[FITTED];
  for (int age = 0; age <= count; age++)
    memcpy(column[age], solution_of(predictor, i, age), (size_t)size * sizeof(double));
  for (int k = 0; k < size; k++) step[k] = solution[k] - column[0][k];
  sums[PS_FIT_SIZE] += ps_weighted_dot((size_t)size, weight, solution, solution);
  sums[PS_FIT_STEP] += ps_weighted_dot((size_t)size, weight, step, step);
  for (int order = 1; order <= count; order++) {
    for (int age = count; age >= order; age--)
      for (int k = 0; k < size; k++) column[age][k] = column[age - 1][k] - column[age][k];
    double *gram = sums + PS_FIT_GRAM + (order - 1) * PS_MAX_DIFFERENCES;
    for (int other = 1; other <= order; other++)
      gram[other - 1] += ps_weighted_dot((size_t)size, weight, column[order], column[other]);
    sums[PS_FIT_TARGET + order - 1] += ps_weighted_dot((size_t)size, weight, column[order], step);
  }
}

void ps_add_to_fit(const ps_predictor *predictor, const ps_spheres *spheres, size_t i,
                   const double *solution, double sums[PS_FIT_SUMS]) {
  if (predictor->kept < 1) return;
  if (i + 4 < spheres->owned)
    for (int age = 0; age < predictor->kept; age++)
      __builtin_prefetch(solution_of(predictor, i + 4, age));
  if (spheres->size >= FITTED)
    add_leading_to_fit(FITTED, predictor, ps_weight(spheres, i), i, solution, sums);
  else
    add_leading_to_fit(1, predictor, ps_weight(spheres, i), i, solution, sums);
}

/* Spheres that stood still make the fit singular, and a sudden start makes it wild. */
static void fit_blend(ps_predictor *predictor, const double *sums) {
  int count = predictor->kept - 1;
  double blend[PS_MAX_DIFFERENCES];
  memcpy(blend, sums + PS_FIT_TARGET, sizeof blend);
  if (count < 1 || !ps_solve_normal_equations(count, sums + PS_FIT_GRAM, PS_MAX_DIFFERENCES, blend))
    return;
  /* A small weight is noise, and not worth the reading of another solution. */
  while (count > 0 && fabs(blend[count - 1]) < 0.1) count--;
  predictor->differences = count;
  for (int order = 0; order < count; order++)
    for (int age = 0; age <= count; age++)
      predictor->share[age] += fmax(-1, fmin(blend[order], 1.25)) * difference_weight(order, age);
}

void ps_advance_history(ps_predictor *predictor, const double *sums) {
  predict_no_change(predictor);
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
  memcpy(solution_of(predictor, i, predictor->slots - 1), solution,
         (size_t)spheres->size * sizeof *solution);
}
