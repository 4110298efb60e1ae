/* The gaps at which a contact is solved, and the table that is made of the solutions.
 *
 * Its numbers are [2][intervals + 1][entries]: the values, and then their slopes with the place.
 */
#ifndef PS_GAP_SAMPLES_H
#define PS_GAP_SAMPLES_H

#include "kernels/contact_table.h"

#include <math.h>
#include <stddef.h>

enum { PS_MOST_INTERVALS = 256 };

/* The near reach grows to the end of its interval. */
ps_gap_axis ps_make_gap_axis(int intervals, double near_reach, double reach);

/* The scaled gap of a place, and its slope. */
double ps_scaled_gap_at(ps_gap_axis axis, double place);
double ps_gap_per_place(ps_gap_axis axis, double place);

typedef struct {
  double place, rate;
} ps_gap_place;

/* The reverse. Inside contact it goes on along its tangent. */
static inline ps_gap_place ps_place_of_gap(ps_gap_axis axis, double scaled_gap) {
  const double offset_gap = (scaled_gap > 0 ? scaled_gap : 0) + PS_GAP_OFFSET;
  const double root = sqrt(sqrt(sqrt(offset_gap)));
  const double rate = axis.places_per_root / 8 * root / offset_gap;
  return (ps_gap_place){
      scaled_gap > 0 ? (root - axis.first_root) * axis.places_per_root : rate * scaled_gap, rate};
}

typedef struct {
  /* A solver fills values[count][entries] at these rising gaps, and their slopes with the gap. */
  int count;
  size_t entries;
  const double *gaps;
  double *values, *slopes;

  ps_gap_axis axis;
  double length; /* that scales the gap */
  double *numbers;
  double all_gaps[PS_MOST_INTERVALS + 1];
} ps_gap_samples;

void ps_choose_gaps(ps_gap_axis axis, double kappa, double contact_distance, size_t entries,
                    double *numbers, ps_gap_samples *samples);

/* Continues the solutions to contact, and fades them to zero: the first `lasting` entries at the
 * reach, and the others at the near reach. */
void ps_finish_samples(const ps_gap_samples *samples, size_t lasting);

/* Turns finished numbers into a table for the kernels, [intervals + 2][blocks][4 powers][parts]:
 * the tangent at contact, Hermite's cubics, and zeros. There are blocks x parts entries. */
void ps_store_cubics(size_t intervals, size_t blocks, size_t parts, const double *numbers,
                     double *table);

void ps_round_table(size_t count, const double *values, float *rounded);

/* Hermite's cubic at one gap, as weights of the two values and the two slopes around it. */
typedef struct {
  size_t row[4];
  double value[4], slope[4]; /* the second with what the place's rate is with */
} ps_gap_weights;

/* The gap must be below the reach. Inside contact a table goes on along its tangent. */
static inline ps_gap_weights ps_weigh_samples(ps_gap_axis axis, ps_gap_place at) {
  const double rate = at.rate;
  const size_t slopes = (size_t)axis.intervals + 1;
  if (at.place <= 0)
    return (ps_gap_weights){{0, 1, slopes, slopes + 1}, {1, 0, at.place, 0}, {0, 0, rate, 0}};

  const size_t k = (size_t)(at.place < axis.intervals - 1 ? (int)at.place : axis.intervals - 1);
  const double t = at.place - (double)k;
  const double u = 1 - t;
  return (ps_gap_weights){
      {k, k + 1, slopes + k, slopes + k + 1},
      {u * u * (1 + 2 * t), t * t * (1 + 2 * u), t * u * u, -t * t * u},
      {-6 * t * u * rate, 6 * t * u * rate, u * (1 - 3 * t) * rate, t * (1 - 3 * u) * rate}};
}

#endif
