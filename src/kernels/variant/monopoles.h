/* The coupling when one side is a monopole: O(degree^2), and no rotation. */
#ifndef PS_MONOPOLES_H
#define PS_MONOPOLES_H

#include "kernels/variant/workspace.h"

/* The monopole of the sphere opposite a side, times the pair's strength. */
PS_INLINE lane opposite_monopole(const real *rows, const batch *pairs, int side) {
  lane quad[4];
  gather_quad(rows, pairs->row[1 - side], quad);
  return quad[0] * pairs->monopoles.value;
}

/* Degree 0 on both sides is the screened Coulomb law. */
PS_INLINE void couple_two_monopoles(bool with_force, const run *job, const batch *pairs) {
  const ps_pass *pass = job->pass;
  lane moment[2][4];
  for (int side = 0; side < 2; side++)
    gather_quad(pass->moments[with_force ? side : 0], pairs->row[side], moment[side]);
  for (int side = 0; side < 2 && pass->incident; side++)
    scatter_add_quad(pass->incident, pairs->row[side],
                     (lane[4]){moment[1 - side][0] * pairs->monopoles.value});
  if (!with_force) return;
  const lane energy = moment[0][0] * moment[1][0] * pairs->monopoles.value;
  const lane along = energy * (pairs->monopoles.log_slope -
                               through_levelling(pairs, job->law->kappa + pairs->inverse_levelled));
  scatter_force(pass, pairs,
                (lane[3]){along * pairs->axis[0], along * pairs->axis[1], along * pairs->axis[2]});
}

PS_INLINE void sweep_monopoles(int degree, const run *job, const batch *pairs,
                               const scratch *room) {
  const ps_pass *pass = job->pass;
  const scales scale = scales_of(job->law, pairs);
  gain *gains = workspace_of(degree, room, 0).gains;
  fill_gains(degree, pass, job->law, pairs, &scale, gains);
  fill_bessel(degree, &scale, room->bessel);
  lane *harmonics = room->shift;
  evaluate_harmonics(degree, pass->tables, pairs->axis, harmonics);
  for (int side = 0; side < 2; side++) {
    lane *field = room->values[0];
    const lane monopole = opposite_monopole(pass->moments[0], pairs, side);
    UNROLLED
    for (int n = 0; n <= degree; n++) {
      const int middle = ps_index(n, 0);
      const lane radial = n > 0 ? monopole * room->bessel[n] * gains[n].side[side] : monopole;
      scale_degree(n, radial, harmonics + middle, field + middle);
      scatter_degree(n, degree, pass->incident, pairs->row[side], field);
    }
  }
}

/* Each expansion in the other sphere's monopole: the two add up to one expansion. */
PS_INLINE const lane *merge_sides(int degree, const ps_pass *pass, const batch *pairs,
                                  const gain *gains, const scratch *room) {
  const lane monopole[2] = {opposite_monopole(pass->moments[1], pairs, 0),
                            opposite_monopole(pass->moments[1], pairs, 1)};
  lane *merged = room->shift + ps_size(degree);
  UNROLLED
  for (int n = 0; n <= degree; n++) {
    gather_degree(n, degree, pass->moments[0], pairs->row[0], room->values[0]);
    gather_degree(n, degree, pass->moments[0], pairs->row[1], room->values[1]);
    const lane first = n > 0 ? monopole[0] * gains[n].side[0] : monopole[0];
    const lane second = n > 0 ? monopole[1] * gains[n].side[1] : monopole[1];
    UNROLLED
    for (int k = ps_index(n, -n); k <= ps_index(n, n); k++)
      merged[k] = first * room->values[0][k] + second * room->values[1][k];
  }
  return merged;
}

PS_INLINE void force_of_monopoles(int degree, const run *job, const batch *pairs,
                                  const scratch *room) {
  const ps_pass *pass = job->pass;
  const scales scale = scales_of(job->law, pairs);
  gain *gains = workspace_of(degree, room, 0).gains;
  fill_gains(degree, pass, job->law, pairs, &scale, gains);
  const lane *merged = merge_sides(degree, pass, pairs, gains, room);
  lane *harmonics = room->shift;
  evaluate_harmonics(degree, pass->tables, pairs->axis, harmonics);
  fill_bessel(degree + 1, &scale, room->bessel);
  const lane *bessel = room->bessel;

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
    switching += angular * bessel[n] * gains[n].log_slope;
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
