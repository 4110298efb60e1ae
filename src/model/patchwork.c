#include "model/patchwork.h"

#include "math/vector3.h"

#include <string.h>

/* In radians. It allows for axes that were typed with six digits. */
static const double same_direction = 3e-6;

double ps_share_of_sphere(double half_angle) { return ps_square(sin(half_angle * PS_PI / 360)); }

/* 1 or -1 if two unit vectors lie along one line, and otherwise 0. */
static int alignment(const double a[3], const double b[3]) {
  const int sign = ps_dot(a, b) < 0 ? -1 : 1;
  return ps_distance(a, (double[]){sign * b[0], sign * b[1], sign * b[2]}) < same_direction ? sign
                                                                                            : 0;
}

static bool add_edge(struct ps_edge edge, ps_profile *profile) {
  const int count = ps_edge_count(profile);
  int k = 0;
  while (k < count && profile->edges[k].angle != edge.angle) k++;
  if (k == PS_MAX_EDGES) return false;
  profile->edges[k] = (struct ps_edge){edge.angle, profile->edges[k].jump + edge.jump};
  if (profile->edges[k].jump != 0) return true;
  profile->edges[k] = profile->edges[count - 1];
  profile->edges[count - 1] = (struct ps_edge){0};
  return true;
}

/* A cap about the opposite pole is a uniform charge less the rest of the sphere. */
static bool add_cap(const polsphere_cap *cap, double charge, ps_sorted_caps *sorted,
                    ps_profile *of_axis) {
  if (cap->half_angle == 180 || charge == 0) return true;
  double direction[3];
  ps_direction(cap->axis, direction);
  int k = 0;
  while (k < sorted->count && alignment(direction, sorted->axes[k].direction) == 0) k++;
  if (k == PS_MAX_AXES) return false;
  if (k == sorted->count)
    memcpy(sorted->axes[sorted->count++].direction, direction, sizeof direction);
  const int sign = alignment(direction, sorted->axes[k].direction);
  return add_edge((struct ps_edge){sign > 0 ? cap->half_angle : 180 - cap->half_angle,
                                   sign * charge / ps_share_of_sphere(cap->half_angle)},
                  &of_axis[k]);
}

static bool have_same_edges(const ps_profile *a, const ps_profile *b) {
  for (int k = 0; k < PS_MAX_EDGES; k++)
    if (a->edges[k].angle != b->edges[k].angle || a->edges[k].jump != b->edges[k].jump)
      return false;
  return true;
}

/* Returns its index, which is PS_MAX_PROFILES if there is no room. */
static int enter_profile(ps_profile profile, ps_sorted_caps *sorted) {
  ps_profile *known = sorted->patchwork.profiles;
  if (sorted->size == 0) sorted->size = profile.edges[0].jump;
  for (int k = ps_edge_count(&profile) - 1; k >= 0; k--) profile.edges[k].jump /= sorted->size;
  int k = 0;
  while (k < PS_MAX_PROFILES && known[k].copies > 0 && !have_same_edges(&known[k], &profile)) k++;
  if (k == PS_MAX_PROFILES) return k;
  profile.copies = known[k].copies + 1;
  known[k] = profile;
  return k;
}

bool ps_sort_caps(int count, const polsphere_cap *caps, const double *charges,
                  ps_sorted_caps *sorted) {
  ps_profile of_axis[PS_MAX_AXES] = {{0}};
  *sorted = (ps_sorted_caps){0};
  for (int k = 0; k < count; k++)
    if (!add_cap(&caps[k], charges[k], sorted, of_axis)) return false;
  int kept = 0;
  for (int k = 0; k < sorted->count; k++) {
    if (ps_edge_count(&of_axis[k]) == 0) continue;
    sorted->axes[k].profile = enter_profile(of_axis[k], sorted);
    if (sorted->axes[k].profile == PS_MAX_PROFILES) return false;
    sorted->axes[kept++] = sorted->axes[k];
  }
  sorted->count = kept;
  sorted->are_about_z = kept == 1 && alignment(sorted->axes[0].direction, (double[]){0, 0, 1}) != 0;
  return true;
}

/* The mean of P_n over a cap is (1 + c) P_n'(c) / (n (n + 1)), which holds up for tiny caps. */
void ps_add_cap_weights(double charge, double half_angle, int degree, double *weight) {
  const double c = cos(half_angle * PS_PI / 180);
  double below = 0;
  double slope = 1;
  for (int n = 1; n <= degree; n++) {
    weight[n] += charge * (1 + c) * slope / (n * (n + 1.0));
    const double above = ((2 * n + 1) * c * slope - (n + 1) * below) / n;
    below = slope;
    slope = above;
  }
}

void ps_expand_profile(const ps_profile *profile, int degree, double *weight) {
  memset(weight, 0, ((size_t)degree + 1) * sizeof *weight);
  for (int k = 0; k < ps_edge_count(profile); k++) {
    const struct ps_edge edge = profile->edges[k];
    ps_add_cap_weights(edge.jump * ps_share_of_sphere(edge.angle), edge.angle, degree, weight);
  }
}
