/* A pair's force, from the slope of its energy along the axis and the torques on its expansions. */
#ifndef PS_FORCE_H
#define PS_FORCE_H

#include "kernels/variant/radial.h"
#include "kernels/variant/rows.h"

/* The derivative of the energy with the true distance, from that with the levelled one. */
PS_INLINE lane through_levelling(const batch *pairs, lane slope) {
  return pairs->overlapping ? slope * pairs->levelled_slope : slope;
}

/* The slope is the energy's with the distance, but for the cutoff's switch. The part across the
 * axis balances the spin, the rate at which the energy grows as both expansions turn. */
PS_INLINE void apply_force(const ps_pass *pass, const batch *pairs, lane slope, lane energy,
                           const lane *spin) {
  if (pass->energies) energy = *energies_of(pass, pairs) += energy;
  lane along = slope + energy * pairs->monopoles.log_slope;
  if (pass->corrections) along += pairs->added_slope;
  lane on_first[3];
  for (int d = 0; d < 3; d++) on_first[d] = along * pairs->axis[d];
  for (int d = 0; d < 3 && spin; d++) {
    const int next = (d + 1) % 3;
    const int last = (d + 2) % 3;
    const lane across = pairs->axis[next] * spin[last] - pairs->axis[last] * spin[next];
    on_first[d] += across * pairs->inverse_distance;
  }
  add_pair_force(pass, pairs, on_first);
}

/* What the degrees of the two sides add up to. */
typedef struct {
  lane switching; /* the energy's slope through the switches of the degrees */
  lane energy[2];
  lane spin[3];
} tally;

/* Takes degree n of one side: its moments with their gain, and the field that they sit in. */
PS_INLINE void tally_degree(int n, int side, const real *tables, const radial *part,
                            const lane *moments, const lane *field, tally *sums) {
  const lane energy = dot_degree(n, moments, field);
  sums->energy[side] += energy;
  if (n == 0) return;
  sums->switching += energy * part->gains[n].log_slope;
  add_spin_rate(n, tables, moments, field, sums->spin);
}

PS_INLINE lane force_along(const batch *pairs, lane slope, const tally *sums) {
  return through_levelling(pairs, slope) + sums->switching;
}

#endif
