/* Where the gaps of a batch lie on the axis of a table. */
#ifndef PS_GAP_PLACE_H
#define PS_GAP_PLACE_H

#include "kernels/variant/lanes.h"

typedef int lane_of_ints __attribute__((vector_size(LANES * sizeof(int)), aligned(4)));

typedef struct {
  lane_of_ints interval; /* 0 is the tangent inside contact */
  lane within;           /* the interval, from 0 to 1; far below 0 on the tangent */
  lane rate;             /* of that with the scaled gap */
} gap_place;

PS_INLINE gap_place place_on_axis(ps_gap_axis axis, lane scaled_gap) {
  const lane offset_gap =
      minimum(maximum(scaled_gap, all(0)), all(2 * axis.reach)) + (real)PS_GAP_OFFSET;
  const lane root = square_root(square_root(square_root(offset_gap)));
  const lane rate = (real)(axis.places_per_root / 8) * root * reciprocal(offset_gap);
  const lane position = (root - (real)axis.first_root) * (real)axis.places_per_root +
                        minimum(scaled_gap, all(0)) * rate + 1;
  const lane_of_ints interval = __builtin_convertvector(
      minimum(maximum(position, all(0)), all(axis.intervals + 1)), lane_of_ints);
  return (gap_place){interval, position - __builtin_convertvector(interval, lane), rate};
}

#endif
