#define CONSTANT_DEGREE 1
#include "kernels/variant/frames.h"

#define EACH_DEGREE(DO) DO(1) DO(2) DO(3) DO(4) DO(5) DO(6) DO(7) DO(8) DO(9) DO(10) DO(11) DO(12)

#define DEFINE(name, n, back)                                                                      \
  static void name(const real *tables, frame axes, const lane *gain, const lane *in, lane *out) {  \
    lane spare[4 * (n) + 2];                                                                       \
    change_frame(n, back, tables, axes, *gain, in, spare, out);                                    \
  }
#define DEFINE_BOTH(n) DEFINE(into_##n, n, false) DEFINE(out_of_##n, n, true)
#define LIST_BOTH(n) [n] = {into_##n, out_of_##n},

EACH_DEGREE(DEFINE_BOTH)

frame_change *const VARIANT(ps_unrolled_frames)[UNROLLED_FRAMES][2] = {EACH_DEGREE(LIST_BOTH)};
