#include "model/pattern.h"

#include "math/scalar.h"
#include "math/vector3.h"
#include "model/material.h"

#include <string.h>

/* Adds weight[n] Y_nm(direction). */
static void add_harmonics(int degree, const double *tables, const double direction[3],
                          const double *weight, double *sum) {
  double harmonics[PS_MAX_SIZE];
  evaluate_harmonics(degree, tables, direction, harmonics);
  for (int n = 0; n <= degree; n++)
    for (int k = ps_index(n, -n); k <= ps_index(n, n); k++) sum[k] += weight[n] * harmonics[k];
}

static void add_point(const polsphere_point *point, int degree, const double *tables,
                      ps_pattern *pattern) {
  double direction[3];
  const double distance = ps_direction(point->position, direction);
  double weight[PS_MAX_DEGREE + 1] = {point->charge};
  for (int n = 1; n <= degree && distance > 0; n++)
    weight[n] = weight[n - 1] * distance / pattern->extent;
  add_harmonics(degree, tables, direction, weight, pattern->points);
}

static void add_cap(const polsphere_cap *cap, int degree, const double *tables,
                    ps_pattern *pattern) {
  double weight[PS_MAX_DEGREE + 1] = {cap->charge};
  ps_add_cap_weights(cap->charge, cap->half_angle, degree, weight);
  double direction[3];
  ps_direction(cap->axis, direction);
  add_harmonics(degree, tables, direction, weight, pattern->caps);
}

static bool is_axial(const ps_pattern *pattern, int nmax) {
  double whole = 0;
  double off_axis = 0;
  for (int n = 0; n <= nmax; n++)
    for (int m = -n; m <= n; m++) {
      const int k = ps_index(n, m);
      const double power = ps_square(pattern->points[k]) + ps_square(pattern->caps[k]);
      whole += power;
      if (m != 0) off_axis += power;
    }
  return off_axis <= ps_square(1e-6) * whole;
}

void ps_expand_pattern(const polsphere_material *material, int degree, int nmax,
                       const double *tables, ps_pattern *pattern) {
  memset(pattern->points, 0, (size_t)ps_size(degree) * sizeof(double));
  memset(pattern->caps, 0, (size_t)ps_size(degree) * sizeof(double));
  pattern->extent = ps_pattern_extent(material);
  for (int k = 0; k < material->point_count; k++)
    add_point(&material->points[k], degree, tables, pattern);
  for (int k = 0; k < material->cap_count; k++)
    add_cap(&material->caps[k], degree, tables, pattern);
  pattern->axial = is_axial(pattern, nmax);
  if (!ps_sort_caps(material->cap_count, material->caps, pattern->sorted_caps))
    pattern->sorted_caps = NULL;
}

void ps_size_pattern(const ps_pattern *pattern, double radius, int degree, double *charges) {
  double depth = 1;
  for (int n = 0; n <= degree; n++) {
    for (int k = ps_index(n, -n); k <= ps_index(n, n); k++)
      charges[k] = depth * pattern->points[k] + pattern->caps[k];
    depth *= pattern->extent / radius;
  }
}

ps_axes ps_axes_of_quaternion(const double quaternion[4]) {
  const double w = quaternion[0];
  const double x = quaternion[1];
  const double y = quaternion[2];
  const double z = quaternion[3];
  const double two = 2 / (w * w + x * x + y * y + z * z);
  return (ps_axes){{1 - two * (y * y + z * z), two * (x * y + w * z), two * (x * z - w * y)},
                   {two * (x * y - w * z), 1 - two * (x * x + z * z), two * (y * z + w * x)},
                   {two * (x * z + w * y), two * (y * z - w * x), 1 - two * (x * x + y * y)}};
}

/* The frame that harmonics.h reaches by one turn and one tilt. */
ps_axes ps_axes_along(const double z[3]) {
  ps_axes axes = {.x = {1, 0, 0}};
  ps_direction(z, axes.z);
  const double across = sqrt(ps_square(axes.z[0]) + ps_square(axes.z[1]));
  if (across > 1e-100) {
    axes.x[0] = axes.z[1] / across;
    axes.x[1] = -axes.z[0] / across;
  }
  axes.y[0] = -axes.z[2] * axes.x[1];
  axes.y[1] = axes.z[2] * axes.x[0];
  axes.y[2] = -across;
  return axes;
}

void ps_turn_to_lab(const ps_axes *body, int degree, const double *tables, double *charges) {
  const ps_axes tilted = ps_axes_along(body->z);
  phase twist[PS_MAX_DEGREE + 1];
  phase azimuth[PS_MAX_DEGREE + 1];
  phase tilt[PS_MAX_DEGREE + 1];
  fill_phases(degree, ps_dot(body->x, tilted.x), ps_dot(body->x, tilted.y), twist);
  fill_phases(degree, tilted.x[0], tilted.x[1], azimuth);
  fill_phases(degree, tilted.z[2], -tilted.y[2], tilt);
  double spare[2 * PS_MAX_DEGREE + 1];
  for (int n = 1; n <= degree; n++) {
    double *values = charges + ps_index(n, 0);
    turn(n, twist, true, values, values);
    rotate_out_of(n, tables, (frame){azimuth, tilt}, values, spare + n, values);
  }
}
