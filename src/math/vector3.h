/* Vectors of three doubles. */
#ifndef PS_VECTOR3_H
#define PS_VECTOR3_H

#include <math.h>

#define PS_PI 3.14159265358979323846

static inline double ps_square(double x) { return x * x; }

static inline double ps_dot(const double a[3], const double b[3]) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline double ps_length(const double a[3]) { return sqrt(ps_dot(a, a)); }

static inline double ps_square_distance(const double a[3], const double b[3]) {
  return ps_square(a[0] - b[0]) + ps_square(a[1] - b[1]) + ps_square(a[2] - b[2]);
}

static inline double ps_distance(const double a[3], const double b[3]) {
  return sqrt(ps_square_distance(a, b));
}

/* Returns the length. The direction of a zero vector is z. */
static inline double ps_direction(const double a[3], double unit[3]) {
  const double length = ps_length(a);
  for (int d = 0; d < 3; d++) unit[d] = length > 0 ? a[d] / length : d == 2;
  return length;
}

#endif
