/* Takes one degree of an expansion to a pair's frame, or back. */
#ifndef PS_FRAMES_H
#define PS_FRAMES_H

#include "kernels/variant/rows.h"

PS_INLINE void align_frame(int degree, const lane axis[3], frame axes) {
  const lane across = axis[0] * axis[0] + axis[1] * axis[1];
  const lane pole = all(TINY * TINY); /* there any azimuth serves */
  const lane inverse = inverse_sqrt(maximum(across, pole));
  fill_phases(degree, where_below(pole, across, axis[1] * inverse, all(1)),
              where_below(pole, across, -axis[0] * inverse, all(0)), axes.azimuth);
  fill_phases(degree, axis[2], across * inverse, axes.tilt);
}

/* Of a vector that lies across the axis. */
PS_INLINE void across_in_lab(frame axes, lane x, lane y, lane in_lab[3]) {
  const phase azimuth = axes.azimuth[1];
  const phase tilt = axes.tilt[1];
  in_lab[0] = x * azimuth.cos - y * tilt.cos * azimuth.sin;
  in_lab[1] = x * azimuth.sin + y * tilt.cos * azimuth.cos;
  in_lab[2] = -y * tilt.sin;
}

/* Scales by the gain on the way. `spare` has 4n + 2 lanes. */
PS_INLINE void change_frame(int n, bool back, const real *tables, frame axes, lane gain,
                            const lane *in, lane *spare, lane *out) {
  lane *values = spare + 3 * n + 1;
  scale_degree(n, gain, in, values);
  if (back) {
    rotate_out_of(n, tables, axes, values, spare + n, values);
    UNROLLED
    for (int m = -n; m <= n; m++) out[m] = values[m];
  } else {
    rotate_into(n, tables, axes, values, spare + n, out);
  }
}

/* The same as straight-line code, by [n][back]. */
enum { UNROLLED_FRAMES = 13 };
typedef void frame_change(const real *tables, frame axes, const lane *gain, const lane *in,
                          lane *out);
extern frame_change *const VARIANT(ps_unrolled_frames)[UNROLLED_FRAMES][2];

#endif
