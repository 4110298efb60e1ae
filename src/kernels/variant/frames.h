/* Takes one degree of an expansion to a pair's frame, or back. */
#ifndef PS_FRAMES_H
#define PS_FRAMES_H

#include "kernels/variant/rows.h"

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
