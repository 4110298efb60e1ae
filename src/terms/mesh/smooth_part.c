#include "terms/mesh/smooth_part.h"

#include "math/nodes.h"
#include "math/vector3.h"

#include <string.h>

enum { GAUSS_POINTS = 5, PANELS = 136, FUNCTIONS = 2 * PS_MAX_MESH_DEGREE + 3 };

typedef struct {
  double rate[PANELS * GAUSS_POINTS], weight[PANELS * GAUSS_POINTS]; /* of exp(-rate r^2) */
} gaussians;

/* Gauss and Legendre's rule in -log t, on panels that widen as they matter less. */
static void choose_gaussians(double kappa, gaussians *sum) {
  ps_nodes rule;
  ps_gauss_nodes(GAUSS_POINTS, &rule);
  double start = 0;
  for (int panel = 0, k = 0; panel < PANELS; panel++) {
    const double width = 0.02 + 0.03 * start;
    for (int node = 0; node < GAUSS_POINTS; node++, k++) {
      const double t = exp(-start - width * rule.place[node]);
      sum->rate[k] = t * t;
      sum->weight[k] =
          2 / sqrt(PS_PI) * width * rule.weight[node] * t * exp(-ps_square(kappa / 2 / t));
    }
    start += width;
  }
}

/* The Gaussians widen in turn, and the wide ones count only in the first functions. */
static void evaluate(const gaussians *sum, double r, int count, double *values) {
  memset(values, 0, (size_t)count * sizeof *values);
  for (int k = 0; k < PANELS * GAUSS_POINTS && sum->weight[k] > 0; k++) {
    double term = sum->weight[k] * exp(-sum->rate[k] * r * r);
    for (int n = 0; n < count && term > 1e-100 + 1e-15 * values[n]; n++) {
      values[n] += term;
      term *= 2 * sum->rate[k];
    }
  }
}

/* Hermite's cubics, with the slope -r B_k+1. */
static void fill_cubics(const gaussians *sum, ps_smooth_part *table) {
  double near[FUNCTIONS];
  double far[FUNCTIONS];
  evaluate(sum, 0, table->functions + 1, far);
  double *cubic = table->cubics;
  for (int interval = 0; interval < table->intervals; interval++) {
    memcpy(near, far, sizeof near);
    evaluate(sum, (interval + 1) * table->step, table->functions + 1, far);
    for (int n = 0; n < table->functions; n++, cubic += 4) {
      const double leaving = -interval * ps_square(table->step) * near[n + 1];
      const double arriving = -(interval + 1) * ps_square(table->step) * far[n + 1];
      cubic[0] = near[n];
      cubic[1] = leaving;
      cubic[2] = 3 * (far[n] - near[n]) - 2 * leaving - arriving;
      cubic[3] = leaving + arriving - 2 * (far[n] - near[n]);
    }
  }
}

polsphere_status ps_tabulate_smooth_part(ps_runtime *runtime, double kappa, int degree,
                                         double accuracy, double reach, ps_smooth_part *table) {
  const double step = fmin(1.0 / 32, cbrt(accuracy));
  const double most_intervals = 1e6;
  if (kappa == table->kappa && step == table->step && table->functions == 2 * degree + 2 &&
      reach < table->intervals * step)
    return POLSPHERE_OK;
  if (reach > most_intervals * step)
    return ps_fail(runtime->fault, POLSPHERE_OUT_OF_MEMORY,
                   "the largest spheres or bonds are about %.3g times the cutoff, too many for "
                   "longrange; use a longer cutoff",
                   reach / 6);
  const int intervals = (int)(1.2 * reach / step) + 1;
  const size_t numbers = 4 * (size_t)intervals * (2 * (size_t)degree + 2);
  table->intervals = 0;
  PS_RESERVE(&runtime->pool, table->cubics, numbers);
  PS_RESERVE(&runtime->pool, table->single_cubics, numbers);
  PS_TRY(ps_check_memory(runtime));
  *table = (ps_smooth_part){
      kappa, step, 2 * degree + 2, intervals, table->cubics, table->single_cubics, {0}};

  gaussians sum;
  choose_gaussians(kappa, &sum);
  fill_cubics(&sum, table);
  /* Tiny entries would be subnormal floats, which are slow. */
  for (size_t k = 0; k < numbers; k++)
    table->single_cubics[k] = fabs(table->cubics[k]) > 1e-30 ? (float)table->cubics[k] : 0;
  for (int n = 0, double_factorial = 1; n <= degree; n++, double_factorial *= 2 * n + 1)
    table->own[n] = double_factorial * table->cubics[4 * (size_t)n];
  return POLSPHERE_OK;
}
