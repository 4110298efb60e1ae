#include "analysis/lattice.h"

#include "math/vector3.h"
#include "spheres/bounds.h"
#include "terms/wall/reach.h"

#include <stdint.h>
#include <string.h>

static double nearest_distance(const ps_sample *sample, int i) {
  double nearest = INFINITY;
  for (int j = 0; j < sample->count; j++)
    if (j != i) nearest = fmin(nearest, ps_distance(sample->position[i], sample->position[j]));
  return nearest;
}

/* The length of the sum of the directions to the nearest neighbours: about 1 in a liquid. */
static double lopsidedness(const ps_sample *sample, int i) {
  const double reach = 1.1 * nearest_distance(sample, i);
  double sum[3] = {0};
  for (int j = 0; j < sample->count; j++) {
    const double distance = ps_distance(sample->position[i], sample->position[j]);
    for (int d = 0; d < 3 && distance > 0 && distance <= reach; d++)
      sum[d] += (sample->position[j][d] - sample->position[i][d]) / distance;
  }
  return ps_length(sum);
}

ps_regularity ps_measure_regularity(const ps_sample *sample) {
  enum { TESTED = 8 };
  const double spacing = sample->count < 2 * TESTED ? 0 : nearest_distance(sample, 0);
  if (spacing == 0) return (ps_regularity){0};
  /* Spheres that stick together have one spacing too. */
  bool even = true;
  for (int j = 1; j < sample->count; j++) even &= ps_sample_gap(sample, 0, j) > 1e-3 * spacing;
  double lopsided = 0;
  for (int i = 0; i < TESTED; i++) {
    even &= fabs(nearest_distance(sample, i) - spacing) <= 1e-3 * spacing;
    lopsided += lopsidedness(sample, i) / TESTED;
  }
  return (ps_regularity){spacing, even, lopsided < 0.15, lopsided < 1e-4};
}

/* Uniform from -1 to 1, by a linear congruential generator with a fixed seed. */
static double random_number(uint64_t *state) {
  *state = *state * 6364136223846793005U + 1442695040888963407U;
  return ldexp((double)(*state >> 11), -52) - 1;
}

static bool is_across_walls(const ps_sample *sample, int axis) {
  return sample->walls && sample->walls->wall[0].axis == axis;
}

void ps_shake(ps_sample *sample, double spacing) {
  double gap = INFINITY;
  for (int j = 1; j < sample->count; j++) gap = fmin(gap, ps_sample_gap(sample, 0, j));
  const double step = 0.1 * fmax(gap, 1e-3 * spacing);
  uint64_t state = 1;
  for (int i = 0; i < sample->known; i++) {
    const double across = fmin(step, 0.1 * fmax(ps_sample_wall_gap(sample, i), 0));
    for (int d = 0; d < 3; d++)
      sample->position[i][d] +=
          (is_across_walls(sample, d) ? across : step) * random_number(&state);
  }
}

/* As under a typical repulsive core, spheres stop 4% short of contact. A point ion has a core too,
 * which is taken as a fifth of the sphere that it meets. */
static double closest_approach(double first_radius, double second_radius) {
  const double larger = fmax(first_radius, second_radius);
  const double smaller = fmin(first_radius, second_radius);
  return 1.04 * (larger + (smaller > 0 ? smaller : 0.2 * larger));
}

static bool may_move(const ps_sample *sample, int i, const double to[3]) {
  const double height = ps_least_height(sample->walls, to);
  if (height < ps_least_height(sample->walls, sample->position[i]) &&
      height < closest_approach(sample->radius[i], sample->radius[i]) / 2)
    return false;
  for (int j = 0; j < sample->count; j++) {
    const double *other = sample->position[j];
    const double square = ps_square_distance(to, other);
    if (j != i && square < ps_square_distance(sample->position[i], other) &&
        square < ps_square(closest_approach(sample->radius[i], sample->radius[j])))
      return false;
  }
  return true;
}

static void forget_all_but_cluster(ps_sample *sample) {
  if (sample->count == sample->known) return;
  const double *centre = sample->position[0];
  const double edge = ps_distance(centre, sample->position[sample->count - 1]);
  for (int i = 0; i < sample->count; i++) {
    const double clear = edge - ps_distance(centre, sample->position[i]) - 2 * sample->radius[i];
    sample->horizon[i] = fmin(sample->horizon[i], fmax(clear, 0));
  }
  sample->known = sample->count;
}

void ps_melt(ps_sample *sample, double spacing) {
  enum { MOVES_EACH = 12 };
  forget_all_but_cluster(sample);
  ps_bounds bounds = ps_empty_bounds();
  for (int i = 0; i < sample->count; i++) ps_enclose(&bounds, sample->position[i], 0);
  const double step = 0.5 * fmax(spacing - 2 * sample->radius[0], 0.05 * spacing);
  uint64_t state = 1;
  for (int move = 0; move < MOVES_EACH * sample->count; move++) {
    const int i = move % sample->count;
    double to[3];
    for (int d = 0; d < 3; d++) {
      to[d] = sample->position[i][d] + step * random_number(&state);
      if (to[d] < bounds.low[d] || to[d] > bounds.high[d]) to[d] = sample->position[i][d];
    }
    if (may_move(sample, i, to)) memcpy(sample->position[i], to, sizeof to);
  }
}
