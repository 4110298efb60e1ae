/* The nonlinear equation's pair energy. kernels/correction_table.h has the layout. */
#include "kernels/variant/batch.h"
#include "kernels/variant/gap_place.h"

PS_INLINE void add_corner(const real *values, lane_of_ints start, lane weight, lane cubic[4]) {
  unsigned row[LANES];
  lane found[4];
  *(lane_of_ints *)row = start;
  gather_quad(values, row, found);
  for (int power = 0; power < 4; power++) cubic[power] += weight * found[power];
}

PS_INLINE void find_cubic(const ps_correction_lookup *lookup, const batch *pairs,
                          lane_of_ints start, lane cubic[4]) {
  if (!lookup->seats) {
    add_corner(lookup->values, start, all(1), cubic);
    return;
  }
  lane first[PS_QUAD];
  lane second[PS_QUAD];
  gather_quad(lookup->seats, pairs->sphere[0], first);
  gather_quad(lookup->seats, pairs->sphere[1], second);
  start += PS_CORRECTION_SIZE *
           __builtin_convertvector(first[0] * (real)lookup->slots + second[0], lane_of_ints);
  const int width = lookup->has_spread ? 2 : 1;
  for (int i = 0; i < width; i++)
    for (int j = 0; j < width; j++)
      add_corner(lookup->values, start + PS_CORRECTION_SIZE * (i * lookup->slots + j),
                 (i ? first[1] : 1 - first[1]) * (j ? second[1] : 1 - second[1]), cubic);
}

/* It crosses the gap twice, and so meets the cutoff's switch twice, as a reflection does. */
void VARIANT(ps_correct_batch)(const ps_correction_lookup *lookup, real kappa, batch *pairs) {
  const lane gap = pairs->levelled - pairs->radius[0] - pairs->radius[1];
  const gap_place at = place_on_axis(lookup->axis, kappa * gap);
  lane cubic[4] = {{0}};
  find_cubic(lookup, pairs, PS_QUAD * at.interval, cubic);
  const lane t = at.within;
  const lane upper = cubic[3] * t + cubic[2];
  const lane middle = upper * t + cubic[1];
  const lane strength = (real)lookup->unit * pairs->radius[0] * pairs->radius[1] *
                        pairs->monopoles.value * pairs->echo;
  const lane energy = strength * (middle * t + cubic[0]);
  lane slope = strength * kappa * at.rate * ((cubic[3] * t + upper) * t + middle) -
               energy * (2 * kappa + pairs->inverse_levelled);
  if (pairs->overlapping) slope *= pairs->levelled_slope;
  pairs->added_energy = energy;
  pairs->added_slope = slope + 2 * energy * pairs->monopoles.log_slope;
}
