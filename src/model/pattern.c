#include "model/pattern.h"

#include "math/scalar.h"
#include "math/vector3.h"
#include "model/material.h"
#include "model/stand_in.h"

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

static void add_caps(const polsphere_material *material, const double *charges, int degree,
                     const double *tables, double *sum) {
  for (int k = 0; k < material->cap_count; k++) {
    if (charges[k] == 0) continue;
    double weight[PS_MAX_DEGREE + 1] = {charges[k]};
    ps_add_cap_weights(charges[k], material->caps[k].half_angle, degree, weight);
    double direction[3];
    ps_direction(material->caps[k].axis, direction);
    add_harmonics(degree, tables, direction, weight, sum);
  }
}

static double unscaled_charge(const polsphere_settings *settings, const polsphere_cap *cap) {
  if (cap->zeta == 0) return 0;
  const polsphere_wall flat = {.permittivity = 1, .has_zeta = true, .zeta = cap->zeta};
  return ps_share_of_sphere(cap->half_angle) * ps_stand_in_for_wall(settings, &flat).real_potential;
}

static ps_cap_state sort_caps(const polsphere_material *material, double charges[2][PS_MAX_CAPS],
                              ps_sorted_caps *sorted) {
  ps_sorted_caps by_zeta;
  if (!ps_sort_caps(material->cap_count, material->caps, charges[PS_CAPS_BY_CHARGE], sorted) ||
      !ps_sort_caps(material->cap_count, material->caps, charges[PS_CAPS_BY_ZETA], &by_zeta))
    return PS_TOO_MANY_CAPS;
  if (by_zeta.count == 0) return PS_CAPS_BY_CHARGE;
  if (sorted->count > 0) return PS_CAPS_OF_BOTH;
  *sorted = by_zeta;
  return PS_CAPS_BY_ZETA;
}

static bool is_axial(const double *first, const double *second, int nmax) {
  double whole = 0;
  double off_axis = 0;
  for (int n = 0; n <= nmax; n++)
    for (int m = -n; m <= n; m++) {
      const int k = ps_index(n, m);
      const double power = ps_square(first[k]) + ps_square(second[k]);
      whole += power;
      if (m != 0) off_axis += power;
    }
  return off_axis <= ps_square(1e-6) * whole;
}

void ps_expand_pattern(const polsphere_settings *settings, const polsphere_material *material,
                       int degree, int nmax, const double *tables, ps_pattern *pattern) {
  const size_t bytes = (size_t)ps_size(degree) * sizeof(double);
  memset(pattern->points, 0, bytes);
  memset(pattern->caps, 0, bytes);
  memset(pattern->zeta_caps, 0, bytes);
  pattern->extent = ps_pattern_extent(material);
  for (int k = 0; k < material->point_count; k++)
    add_point(&material->points[k], degree, tables, pattern);
  double charges[2][PS_MAX_CAPS] = {{0}};
  for (int k = 0; k < material->cap_count; k++) {
    charges[PS_CAPS_BY_CHARGE][k] = material->caps[k].charge;
    charges[PS_CAPS_BY_ZETA][k] = unscaled_charge(settings, &material->caps[k]);
  }
  add_caps(material, charges[PS_CAPS_BY_CHARGE], degree, tables, pattern->caps);
  add_caps(material, charges[PS_CAPS_BY_ZETA], degree, tables, pattern->zeta_caps);
  pattern->axial = is_axial(pattern->points, pattern->caps, nmax) &&
                   is_axial(pattern->zeta_caps, pattern->zeta_caps, nmax);
  pattern->cap_state = sort_caps(material, charges, pattern->sorted_caps);
}

/* Regulation takes a part of the fixed charge away, so a regulating sphere gets that much more. */
double ps_scale_of_zeta_caps(ps_boundary boundary, double kappa, double radius) {
  double potential = 0;
  ps_potentials_of_charges(boundary, kappa, radius, 0, &potential);
  return kappa * radius * radius / ((1 + kappa * radius) * potential);
}

void ps_size_pattern(const ps_pattern *pattern, double radius, double scale_of_zeta_caps,
                     int degree, double *charges) {
  double depth = 1;
  for (int n = 0; n <= degree; n++) {
    if (n > 0) depth *= pattern->extent / radius;
    for (int k = ps_index(n, -n); k <= ps_index(n, n); k++)
      charges[k] = depth * pattern->points[k] + pattern->caps[k] +
                   scale_of_zeta_caps * pattern->zeta_caps[k];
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
