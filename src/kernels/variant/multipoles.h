/* The full coupling of a pair in O(degree^3): rotate to its axis, shift along it, rotate back. */
#ifndef PS_MULTIPOLES_H
#define PS_MULTIPOLES_H

#include "kernels/variant/workspace.h"

PS_INLINE void align_frame(int degree, const lane axis[3], frame axes) {
  const lane across = axis[0] * axis[0] + axis[1] * axis[1];
  const lane pole = all(TINY * TINY); /* there any azimuth serves */
  const lane inverse = inverse_sqrt(maximum(across, pole));
  fill_phases(degree, where_below(pole, across, axis[1] * inverse, all(1)),
              where_below(pole, across, -axis[0] * inverse, all(0)), axes.azimuth);
  fill_phases(degree, axis[2], across * inverse, axes.tilt);
}

/* Scales one degree by its gain, and takes it to the pair's frame or back. */
PS_INLINE void change_frame(int n, bool back, const real *tables, frame axes, const lane *by,
                            const lane *in, lane *spare, lane *out) {
#ifndef PS_CONSTANT_DEGREE
  if (n < UNROLLED_ROTATIONS) {
    VARIANT(ps_unrolled_rotations)[n][back](tables, axes, by, in, out);
    return;
  }
#endif
  lane *values = spare + 3 * n + 1;
  scale_degree(n, *by, in, values);
  if (back) {
    rotate_out_of(n, tables, axes, values, spare + n, values);
    UNROLLED
    for (int m = -n; m <= n; m++) out[m] = values[m];
  } else {
    rotate_into(n, tables, axes, values, spare + n, out);
  }
}

PS_INLINE void fetch_moments(int degree, const ps_pass *pass, const batch *pairs, int side,
                             const workspace *work, const scratch *room) {
  const real *rows = pass->moments[pass->kind == PS_FORCE ? side : 0];
  lane *moments = work->moments[0] + side * PADDED_SIZE(degree);
  gather_degree(0, degree, rows, pairs->row[side], room->values[0]);
  moments[0] = room->values[0][0];
  UNROLLED
  for (int n = 1; n <= degree; n++) {
    gather_degree(n, degree, rows, pairs->row[side], room->values[0]);
    change_frame(n, false, pass->tables, work->axes, &work->gains[n].side[side],
                 room->values[0] + ps_index(n, 0), room->spare, moments + ps_index(n, 0));
  }
}

PS_INLINE void deliver_field(int degree, const ps_pass *pass, const batch *pairs, int side,
                             const workspace *work, const scratch *room) {
  const lane *field = work->field[0] + side * PADDED_SIZE(degree);
  room->values[0][0] = field[0];
  scatter_degree(0, degree, pass->incident, pairs->row[side], room->values[0]);
  UNROLLED
  for (int n = 1; n <= degree; n++) {
    change_frame(n, true, pass->tables, work->axes, &work->gains[n].side[side],
                 field + ps_index(n, 0), room->spare, room->values[0] + ps_index(n, 0));
    scatter_degree(n, degree, pass->incident, pairs->row[side], room->values[0]);
  }
}

/* Fills both fields. If asked, returns the energy's slope with the levelled distance. */
PS_INLINE lane shift_both_ways(int degree, bool with_slope, const ps_pass *pass, const batch *pairs,
                               const workspace *work, const scratch *room) {
  const scales scale = *work->scale;
  const int top = 2 * degree + with_slope;
  fill_bessel(top, &scale, room->bessel);
  lane strength = pairs->monopoles.value;
  lane slope = {0};
  UNROLLED
  for (int m = 0; m <= degree; m++) {
    fill_shift(degree, top, m, pass->tables, &scale, room->bessel, strength, room->shift);
    apply_shift(degree, m, room->shift, work->moments, work->field);
    if (with_slope)
      slope +=
          shift_slope(degree, m, pass->tables, &scale, room->shift, work->moments, work->field[1]);
    strength *= -scale.near;
  }
  return -scale.wavenumber * slope;
}

/* Along the axis the force is the slope of the shift and of the switches. Across it, the force
 * balances the torques on the two expansions. */
PS_INLINE void apply_force(int degree, const ps_pass *pass, const batch *pairs, lane slope,
                           const workspace *work) {
  lane energy = work->moments[0][0] * work->field[0][0];
  lane along = through_levelling(pairs, slope);
  lane spin[3] = {{0}};
  UNROLLED
  for (int n = 1; n <= degree; n++) {
    lane share[2];
    UNROLLED
    for (int side = 0; side < 2; side++) {
      const lane *moments = work->moments[side] + ps_index(n, 0);
      const lane *field = work->field[side] + ps_index(n, 0);
      share[side] = dot_degree(n, moments, field);
      add_spin_rate(n, pass->tables, moments, field, spin);
    }
    energy += share[0];
    along += (share[0] + share[1]) * work->gains[n].log_slope;
  }
  along += energy * pairs->monopoles.log_slope;

  lane force[3] = {along * pairs->axis[0], along * pairs->axis[1], along * pairs->axis[2]};
  const phase azimuth = work->axes.azimuth[1];
  const phase tilt = work->axes.tilt[1];
  const lane x = -spin[1] * pairs->inverse_distance;
  const lane y = spin[0] * pairs->inverse_distance;
  force[0] += x * azimuth.cos - y * tilt.cos * azimuth.sin;
  force[1] += x * azimuth.sin + y * tilt.cos * azimuth.cos;
  force[2] -= y * tilt.sin;
  scatter_force(pass, pairs, force);
}

PS_INLINE void couple_multipoles(int degree, bool with_force, const run *job, const scratch *room) {
  const ps_pass *pass = job->pass;
  lane slope[LONGEST_RUN];
  for (int b = 0; b < job->count; b++) {
    const workspace work = workspace_of(degree, room, b);
    *work.scale = scales_of(job->law, &job->batches[b]);
    fill_gains(degree, pass, job->law, &job->batches[b], work.scale, work.gains);
    align_frame(degree, job->batches[b].axis, work.axes);
  }
  for (int half = 0; half < 2 * job->count; half++) {
    const workspace work = workspace_of(degree, room, half / 2);
    fetch_moments(degree, pass, &job->batches[half / 2], half % 2, &work, room);
  }
  for (int b = 0; b < job->count; b++) {
    const workspace work = workspace_of(degree, room, b);
    slope[b] = shift_both_ways(degree, with_force, pass, &job->batches[b], &work, room);
  }
  for (int b = 0; b < job->count && with_force; b++) {
    const workspace work = workspace_of(degree, room, b);
    apply_force(degree, pass, &job->batches[b], slope[b], &work);
  }
  for (int half = 0; half < 2 * job->count && pass->incident; half++) {
    const workspace work = workspace_of(degree, room, half / 2);
    deliver_field(degree, pass, &job->batches[half / 2], half % 2, &work, room);
  }
}

#endif
