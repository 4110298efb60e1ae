/* The kernels at the common degrees, as straight-line code whose workspace lives in registers. */
#define PS_CONSTANT_DEGREE
#include "kernels/variant/interact.h"

enum { TOP = UNROLLED_DEGREES - 1 };

PS_INLINE void interact_locally(ps_pass_kind kind, int degree, const run *job) {
  lane workspaces[LONGEST_RUN * WORKSPACE_LANES(TOP)];
  lane spare[4 * TOP + 2];
  lane bessel[2 * TOP + 2];
  lane shift[(TOP + 1) * (2 * TOP + 2)];
  lane values[2][PADDED_SIZE(TOP)];
  interact(kind, degree, job, &(scratch){workspaces, spare, bessel, shift, {values[0], values[1]}});
}

#define EACH_DEGREE(DO, kind) DO(kind, 0) DO(kind, 1) DO(kind, 2) DO(kind, 3) DO(kind, 4)
#define EACH_KERNEL(DO)                                                                            \
  EACH_DEGREE(DO, PS_SWEEP)                                                                        \
  EACH_DEGREE(DO, PS_MONOPOLE_SWEEP)                                                               \
  EACH_DEGREE(DO, PS_FORCE)                                                                        \
  EACH_DEGREE(DO, PS_MONOPOLE_FORCE)

#define DEFINE(kind, degree)                                                                       \
  static void kind##_##degree(const run *job) { interact_locally(kind, degree, job); }
#define LIST(kind, degree) [kind][degree] = kind##_##degree,

EACH_KERNEL(DEFINE)

interaction *const VARIANT(ps_unrolled)[][UNROLLED_DEGREES] = {EACH_KERNEL(LIST)};

#define EACH_ROTATION(DO) DO(1) DO(2) DO(3) DO(4) DO(5) DO(6) DO(7) DO(8) DO(9) DO(10) DO(11) DO(12)

#define DEFINE_ROTATION(name, n, back)                                                             \
  static void name(const real *tables, frame axes, const lane *by, const lane *in, lane *out) {    \
    lane spare[4 * (n) + 2];                                                                       \
    change_frame(n, back, tables, axes, by, in, spare, out);                                       \
  }
#define DEFINE_BOTH(n) DEFINE_ROTATION(into_##n, n, false) DEFINE_ROTATION(out_of_##n, n, true)
#define LIST_BOTH(n) [n] = {into_##n, out_of_##n},

EACH_ROTATION(DEFINE_BOTH)

rotation *const VARIANT(ps_unrolled_rotations)[UNROLLED_ROTATIONS][2] = {EACH_ROTATION(LIST_BOTH)};
