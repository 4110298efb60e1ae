/* The coupling when one side is a monopole: O(degree^2), and no rotation. */
#ifndef PS_MONOPOLES_H
#define PS_MONOPOLES_H

#include "kernels/variant/workspace.h"

/* Fills the gains and Bessel functions, and returns the harmonics of the axis. */
PS_INLINE const lane *expand_monopole(int degree, const ps_pass *pass, const constants *law,
                                      const batch *pairs, const scales *scale,
                                      const workspace *work) {
  fill_gains(degree, pass, law, pairs, scale, work->gains);
  fill_bessel(degree + 1, scale, work->bessel);
  evaluate_harmonics(degree, pass->tables, pairs->axis, work->shift);
  return work->shift;
}

/* The monopole of the sphere opposite a side, times the pair's strength. */
PS_INLINE lane opposite_monopole(const real *rows, const batch *pairs, int side) {
  lane quad[4];
  gather_quad(rows, pairs->row[1 - side], quad);
  return quad[0] * pairs->monopoles.value;
}

PS_INLINE void sweep_monopoles(int degree, const ps_pass *pass, const constants *law,
                               const batch *pairs, const workspace *work) {
  const scales scale = scales_of(law, pairs);
  const lane *harmonics = expand_monopole(degree, pass, law, pairs, &scale, work);
  UNROLLED
  for (int side = 0; side < 2; side++) {
    lane *field = work->field[side];
    field[0] = opposite_monopole(pass->moments[0], pairs, side);
    UNROLLED
    for (int n = 1; n <= degree; n++) {
      const lane radial = field[0] * work->bessel[n] * work->gains[n].side[side];
      UNROLLED
      for (int k = ps_index(n, -n); k <= ps_index(n, n); k++) field[k] = radial * harmonics[k];
    }
    scatter_expansion(degree, pass->incident, pairs->row[side], field);
  }
}

/* Each expansion in the other sphere's monopole: the two add up to one expansion. */
PS_INLINE const lane *merge_sides(int degree, const ps_pass *pass, const batch *pairs,
                                  const workspace *work) {
  lane monopole[2];
  UNROLLED
  for (int side = 0; side < 2; side++) {
    monopole[side] = opposite_monopole(pass->moments[1], pairs, side);
    gather_expansion(degree, pass->moments[0], pairs->row[side], work->moments[side]);
  }
  lane *merged = work->moments[0];
  UNROLLED
  for (int n = 0; n <= degree; n++) {
    const lane first = n > 0 ? monopole[0] * work->gains[n].side[0] : monopole[0];
    const lane second = n > 0 ? monopole[1] * work->gains[n].side[1] : monopole[1];
    UNROLLED
    for (int k = ps_index(n, -n); k <= ps_index(n, n); k++)
      merged[k] = first * merged[k] + second * work->moments[1][k];
  }
  return merged;
}

PS_INLINE void force_of_monopoles(int degree, const ps_pass *pass, const constants *law,
                                  const batch *pairs, const workspace *work) {
  const scales scale = scales_of(law, pairs);
  const lane *harmonics = expand_monopole(degree, pass, law, pairs, &scale, work);
  const lane *merged = merge_sides(degree, pass, pairs, work);
  const lane *bessel = work->bessel;

  lane energy = merged[0];
  lane slope = -merged[0] * scale.wavenumber * bessel[1];
  lane switching = {0};
  lane spin[3] = {{0}};
  UNROLLED
  for (int n = 1; n <= degree; n++) {
    const int middle = ps_index(n, 0);
    const lane angular = dot_degree(n, merged + middle, harmonics + middle);
    energy += angular * bessel[n];
    slope += angular *
             ((real)n * pairs->inverse_levelled * bessel[n] - scale.wavenumber * bessel[n + 1]);
    switching += angular * bessel[n] * work->gains[n].log_slope;
    lane rate[3] = {{0}};
    add_spin_rate(n, pass->tables, merged + middle, harmonics + middle, rate);
    for (int d = 0; d < 3; d++) spin[d] += rate[d] * bessel[n];
  }

  const lane along =
      through_levelling(pairs, slope) + switching + energy * pairs->monopoles.log_slope;
  lane force[3];
  for (int d = 0; d < 3; d++) {
    const int next = (d + 1) % 3;
    const int last = (d + 2) % 3;
    const lane across = pairs->axis[next] * spin[last] - pairs->axis[last] * spin[next];
    force[d] = along * pairs->axis[d] + across * pairs->inverse_distance;
  }
  scatter_force(pass, pairs, force);
}

#endif
