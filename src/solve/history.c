#include "solve/history.h"

#include "math/dense.h"
#include "math/vector3.h"
#include "model/uniform_field.h"

#include <math.h>
#include <string.h>

/* A row starts with what tells whether the sphere has changed. A new one's row is all zero. */
enum { MATERIAL_PLUS_ONE, RADIUS, MONOPOLE, HEADER };

_Static_assert(HEADER + (PS_MAX_DIFFERENCES + 1) * (POLSPHERE_MAX_NMAX + 1) *
                            (POLSPHERE_MAX_NMAX + 1) <=
                   POLSPHERE_MAX_HISTORY_WIDTH,
               "hosts size their buffers by this");

/* Unconverged solutions bear less extrapolation. */
static int slot_count(const ps_plan *plan) {
  const polsphere_settings *settings = &plan->settings;
  if (settings->order != POLSPHERE_ORDER_INF || !settings->warm || plan->summary.pairwise) return 0;
  return settings->sweeps > 0 ? 2 : PS_MAX_DIFFERENCES + 1;
}

int ps_history_width(const ps_plan *plan) {
  const int slots = slot_count(plan);
  return slots > 0 ? HEADER + slots * ps_size(plan->summary.nmax) : 0;
}

static double *row_of(const ps_history *history, size_t i) {
  return history->rows + i * history->width;
}

static double *solution_of(const ps_history *history, size_t i, int age) {
  const int slot = history->newest - age + (age > history->newest ? history->slots : 0);
  return row_of(history, i) + HEADER + (size_t)(slot * history->size);
}

static void predict_no_change(ps_history *history) {
  history->differences = 0;
  for (int age = 0; age <= PS_MAX_DIFFERENCES; age++) history->weight[age] = age == 0;
}

/* A change of more than this share is a jump, rather than a drift. */
static const double largest_drift = 0.01;

/* An alternating field changes fast, and passes through zero, but keeps to its course. */
static void follow_field(ps_history *history, const double efield[3]) {
  double step[3];
  ps_subtract(3, efield, history->efield, step);
  const double surprise = fmin(ps_length(step), ps_distance(step, history->efield_step));
  history->field_jumped =
      surprise > largest_drift * fmax(ps_length(efield), ps_length(history->efield));
  memcpy(history->efield, efield, sizeof history->efield);
  memcpy(history->efield_step, step, sizeof step);
}

/* In salt, the walls' amplitudes stand for the field. */
static void follow_outside_fields(ps_history *history, const ps_plan *plan,
                                  const polsphere_system *system) {
  ps_uniform_field outside = {0};
  if (ps_has_uniform_field(plan))
    outside = ps_find_uniform_field(&plan->settings, plan->walls, system->efield);
  if (ps_has_screened_field(plan))
    memcpy(outside.field, ps_wall_potentials_in(plan).amplitude, sizeof(double[PS_MAX_WALLS]));
  follow_field(history, outside.field);
}

polsphere_status ps_open_history(ps_history *history, ps_runtime *runtime, const ps_plan *plan,
                                 const polsphere_system *system, const ps_spheres *spheres) {
  /* A host's rows stay as wide as it was last told, whatever the plan has become. */
  const int width = system->history ? plan->summary.history_width : ps_history_width(plan);
  const int slots = ps_history_width(plan) <= width ? slot_count(plan) : 0;
  const int size = ps_size(plan->summary.nmax);
  if (slots != history->slots || size != history->size || (size_t)width != history->width)
    history->kept = history->newest = 0;
  history->spheres = spheres;
  history->slots = slots;
  history->size = size;
  history->width = (size_t)width;
  follow_outside_fields(history, plan, system);
  if (!system->next_step) ps_shorten_history(history, 1);
  if (history->kept <= 1) predict_no_change(history);

  history->rows = system->history;
  if (system->history) return POLSPHERE_OK;
  const size_t count = (size_t)system->owned * history->width;
  history->rows = PS_RESERVE(&runtime->pool, history->own_rows, count);
  PS_TRY(ps_check_memory(runtime));
  if (count != history->own_count) memset(history->rows, 0, count * sizeof(double));
  history->own_count = count;
  return POLSPHERE_OK;
}

static bool has_jumped(double before, double now) {
  return fabs(now - before) > largest_drift * fabs(now);
}

static void describe(const ps_spheres *spheres, size_t i, double header[HEADER]) {
  const ps_identity sphere = spheres->identity[spheres->kind[i]];
  header[MATERIAL_PLUS_ONE] = sphere.material + 1;
  header[RADIUS] = sphere.radius;
  header[MONOPOLE] = ps_fixed_moments(spheres, i)[0];
}

/* The weight of the solution `age` steps back in the backward difference of this order. */
static double difference_weight(int order, int age) {
  static const double weight[PS_MAX_DIFFERENCES][PS_MAX_DIFFERENCES + 1] = {
      {1, -1}, {1, -2, 1}, {1, -3, 3, -1}};
  return weight[order][age];
}

/* Rows lie too far apart for the processor to foresee. GCC drops the call unless it is inlined. */
__attribute__((always_inline)) static inline void prefetch_solution(const ps_history *history,
                                                                    size_t i, int age) {
  enum { AHEAD = 6, LINE = 8 };
  if (i + AHEAD >= history->spheres->owned) return;
  const double *solution = solution_of(history, i + AHEAD, age);
  __builtin_prefetch(row_of(history, i + AHEAD));
  for (size_t k = 0; k < ps_size_of(history->spheres, i + AHEAD) + LINE - 1; k += LINE)
    __builtin_prefetch(solution + k);
}

bool ps_predict(const ps_history *history, size_t i, double *guess) {
  const ps_spheres *spheres = history->spheres;
  double now[HEADER];
  describe(spheres, i, now);
  const double *before = row_of(history, i);
  const size_t size = ps_size_of(spheres, i);
  for (int age = 0; age <= history->differences; age++) prefetch_solution(history, i, age);
  if (before[MATERIAL_PLUS_ONE] != now[MATERIAL_PLUS_ONE]) {
    memset(guess, 0, size * sizeof *guess);
    return false;
  }
  ps_scale(size, history->weight[0], solution_of(history, i, 0), guess);
  for (int age = 1; age <= history->differences; age++)
    ps_add_scaled(size, history->weight[age], solution_of(history, i, age), guess);
  return !has_jumped(before[RADIUS], now[RADIUS]) && !has_jumped(before[MONOPOLE], now[MONOPOLE]);
}

/* The monopoles and dipoles are enough to tell how smooth the motion is. */
enum { FITTED = 4 };

__attribute__((always_inline)) static inline void
add_leading_to_fit(int size, const ps_history *history, const double *weight, size_t i,
                   const double *solution, double *sums) {
  const int count = history->kept - 1;
  double column[PS_MAX_DIFFERENCES + 1][FITTED];
  double step[FITTED];
  for (int age = 0; age <= count; age++)
    memcpy(column[age], solution_of(history, i, age), (size_t)size * sizeof(double));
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

void ps_add_to_fit(const ps_history *history, size_t i, const double *solution,
                   double fit[PS_FIT_SUMS]) {
  const ps_spheres *spheres = history->spheres;
  if (history->kept < 1) return;
  if (i + 4 < spheres->owned)
    for (int age = 0; age < history->kept; age++)
      __builtin_prefetch(solution_of(history, i + 4, age));
  if (ps_size_of(spheres, i) >= FITTED)
    add_leading_to_fit(FITTED, history, ps_weight(spheres, i), i, solution, fit);
  else
    add_leading_to_fit(1, history, ps_weight(spheres, i), i, solution, fit);
}

/* Spheres that stood still make the fit singular, and a sudden start makes it wild. */
static void fit_prediction(ps_history *history, const double *sums) {
  int count = history->kept - 1;
  double best[PS_MAX_DIFFERENCES];
  memcpy(best, sums + PS_FIT_TARGET, sizeof best);
  if (count < 1 || !ps_solve_normal_equations(count, sums + PS_FIT_GRAM, PS_MAX_DIFFERENCES, best))
    return;
  /* A small weight is noise, and not worth the reading of another solution. */
  while (count > 0 && fabs(best[count - 1]) < 0.1) count--;
  history->differences = count;
  for (int order = 0; order < count; order++)
    for (int age = 0; age <= count; age++)
      history->weight[age] += fmax(-1, fmin(best[order], 1.25)) * difference_weight(order, age);
}

bool ps_continues(const ps_history *history, const double fit[PS_FIT_SUMS], double sphere_count,
                  double kappa) {
  const bool unrelated = fit[PS_FIT_STEP] > 0.25 * fit[PS_FIT_SIZE];
  return !unrelated && fit[PS_FIT_CHANGED] == 0 && sphere_count == history->sphere_count &&
         !has_jumped(history->kappa, kappa) && !history->field_jumped;
}

void ps_advance_history(ps_history *history, const double *fit, double sphere_count, double kappa) {
  history->sphere_count = sphere_count;
  history->kappa = kappa;
  ps_forget_residual(history);
  predict_no_change(history);
  if (fit)
    fit_prediction(history, fit);
  else
    history->kept = 0;
  history->newest = (history->newest + 1) % history->slots;
  if (history->kept < history->slots) history->kept++;
}

void ps_record(ps_history *history, size_t i, const double *solution) {
  const ps_spheres *spheres = history->spheres;
  prefetch_solution(history, i, history->slots - 1);
  describe(spheres, i, row_of(history, i));
  memcpy(solution_of(history, i, history->slots - 1), solution,
         ps_size_of(spheres, i) * sizeof *solution);
}

void ps_record_residual(ps_history *history, size_t i, const double *residual) {
  memcpy(solution_of(history, i, 0), residual, ps_size_of(history->spheres, i) * sizeof *residual);
}

const double *ps_kept_residual(const ps_history *history, size_t i) {
  return solution_of(history, i, 1);
}
