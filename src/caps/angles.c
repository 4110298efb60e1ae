#include "caps/angles.h"

#include "math/tables.h"
#include "math/vector3.h"

double ps_angle_of_point(int intervals, int point) {
  const double t = 2.0 * (point - PS_ANGLE_MARGIN) / intervals - 1;
  return PS_PI / 2 + 2 * asin(t / sqrt(2));
}

void ps_weigh_harmonics(int m, int top, const double *weight, int count, const double *angles,
                        double *values) {
  double cosine[PS_ANGLES_AT_ONCE];
  double value[PS_ANGLES_AT_ONCE];
  double below[PS_ANGLES_AT_ONCE] = {0};
  double sectoral = m > 0 ? sqrt(2) : 1;
  for (int n = 1; n <= m; n++) sectoral *= sqrt(1 + 0.5 / n);
  for (int k = 0; k < count; k++) {
    cosine[k] = cos(angles[k]);
    value[k] = m > 1 ? sectoral * pow(sin(angles[k]), m - 1) : sectoral;
    if (fabs(value[k]) < 1e-150) value[k] = 0; /* it stays negligible, and would turn subnormal */
  }
  for (int n = m; n <= top; n++, values += count) {
    const double up = 1 / ps_ladder(n, m);
    const double down = n > m ? ps_ladder(n - 1, m) : 0;
#pragma omp simd
    for (int k = 0; k < count; k++) {
      const double above = up * (cosine[k] * value[k] - down * below[k]);
      values[k] = weight[n] * value[k];
      below[k] = value[k];
      value[k] = above;
    }
  }
}

static double slope_at(const double *value) {
  return (45 * (value[1] - value[-1]) - 9 * (value[2] - value[-2]) + value[3] - value[-3]) / 60;
}

void ps_fit_interval(const double *values, int interval, double cubic[4]) {
  const double *start = values + interval + PS_ANGLE_MARGIN;
  const double rise = start[1] - start[0];
  const double slope[2] = {slope_at(start), slope_at(start + 1)};
  cubic[0] = start[0];
  cubic[1] = slope[0];
  cubic[2] = 3 * rise - 2 * slope[0] - slope[1];
  cubic[3] = slope[0] + slope[1] - 2 * rise;
}
