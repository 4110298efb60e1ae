#include "contact/gap_samples.h"

#include "math/scalar.h"

#include <math.h>
#include <string.h>

static double root_of(double scaled_gap) { return pow(scaled_gap + PS_GAP_OFFSET, 0.125); }

double ps_scaled_gap_at(ps_gap_axis axis, double place) {
  return pow(axis.first_root + place / axis.places_per_root, 8) - PS_GAP_OFFSET;
}

double ps_gap_per_place(ps_gap_axis axis, double place) {
  return 8 * pow(axis.first_root + place / axis.places_per_root, 7) / axis.places_per_root;
}

ps_gap_axis ps_make_gap_axis(int intervals, double near_reach, double reach) {
  ps_gap_axis axis = {intervals, reach, .first_root = root_of(0),
                      .places_per_root = intervals / (root_of(reach) - root_of(0))};
  const double place = ceil((root_of(near_reach) - axis.first_root) * axis.places_per_root);
  axis.near_reach = place < intervals ? ps_scaled_gap_at(axis, place) : reach;
  return axis;
}

void ps_choose_gaps(ps_gap_axis axis, double kappa, double contact_distance, size_t entries,
                    double *numbers, ps_gap_samples *samples) {
  const double length = 1 / (kappa + 1 / contact_distance);
  *samples = (ps_gap_samples){.entries = entries, .axis = axis, .length = length};
  double *gaps = samples->all_gaps;
  for (int k = 1; k <= axis.intervals; k++) gaps[k] = length * ps_scaled_gap_at(axis, k);
  int first = 1;
  while (gaps[first] < PS_GAP_OFFSET * length) first++;
  samples->count = axis.intervals + 1 - first;
  samples->gaps = gaps + first;
  samples->numbers = numbers;
  samples->values = numbers + (size_t)first * entries;
  samples->slopes = samples->values + (size_t)(axis.intervals + 1) * entries;
}

/* Two conductors have no limit at contact, and no number of waves resolves their approach to it.
 * So the gaps before the first solved one lie on a parabola, which suits all other surfaces too. */
static void continue_to_contact(int first, const double *gaps, size_t entries, double *values,
                                double *slopes) {
  for (size_t e = 0; e < entries; e++) {
    const size_t solved = (size_t)first * entries + e;
    const double bend =
        (slopes[solved + entries] - slopes[solved]) / (gaps[first + 1] - gaps[first]);
    for (int k = 0; k < first; k++) {
      const size_t at = (size_t)k * entries + e;
      const double way = gaps[k] - gaps[first];
      slopes[at] = slopes[solved] + bend * way;
      values[at] = values[solved] + way * (slopes[solved] + slopes[at]) / 2;
    }
  }
}

/* Also turns the slopes with the gap into those with the place. */
static void fade_out(double gap, double end, double gap_per_place, size_t count, double *values,
                     double *slopes) {
  const double width = PS_FADING * end;
  const double t = fmax(0, fmin((end - gap) / width, 1));
  for (size_t e = 0; e < count; e++) {
    slopes[e] =
        gap_per_place * (slopes[e] * smoothstep(t) - values[e] * smoothstep_slope(t) / width);
    values[e] *= smoothstep(t);
  }
}

void ps_finish_samples(const ps_gap_samples *samples, size_t lasting) {
  const ps_gap_axis axis = samples->axis;
  const size_t entries = samples->entries;
  const double *gaps = samples->all_gaps;
  double *values = samples->numbers;
  double *slopes = values + (size_t)(axis.intervals + 1) * entries;
  continue_to_contact(axis.intervals + 1 - samples->count, gaps, entries, values, slopes);

  for (int k = 0; k <= axis.intervals; k++, values += entries, slopes += entries) {
    const double gap_per_place = samples->length * ps_gap_per_place(axis, k);
    fade_out(gaps[k], samples->length * axis.reach, gap_per_place, lasting, values, slopes);
    fade_out(gaps[k], samples->length * axis.near_reach, gap_per_place, entries - lasting,
             values + lasting, slopes + lasting);
  }
}

void ps_store_cubics(size_t intervals, size_t blocks, size_t parts, const double *numbers,
                     double *table) {
  const size_t entries = blocks * parts;
  const double *slopes = numbers + (intervals + 1) * entries;
  memset(table, 0, (intervals + 2) * 4 * entries * sizeof *table);
  for (size_t e = 0; e < entries; e++) {
    double *tangent = table + e / parts * 4 * parts + e % parts;
    tangent[0] = numbers[e] - slopes[e];
    tangent[parts] = slopes[e];
  }
  for (size_t block = 0; block < intervals * blocks; block++)
    for (size_t part = 0, e = block * parts; part < parts; part++, e++) {
      double *cubic = table + (blocks + block) * 4 * parts + part;
      const double rise = numbers[e + entries] - numbers[e];
      cubic[0] = numbers[e];
      cubic[parts] = slopes[e];
      cubic[2 * parts] = 3 * rise - 2 * slopes[e] - slopes[e + entries];
      cubic[3 * parts] = slopes[e] + slopes[e + entries] - 2 * rise;
    }
}

/* Tiny entries would be subnormal floats, which are slow. */
void ps_round_table(size_t count, const double *values, float *rounded) {
  for (size_t k = 0; k < count; k++) rounded[k] = fabs(values[k]) > 1e-20 ? (float)values[k] : 0;
}
