/* The kernels at the common degrees, as straight-line code whose workspace lives in registers. */
#define PS_CONSTANT_DEGREE
#include "kernels/variant/interact.h"

enum { TOP = UNROLLED_DEGREES - 1 };

PS_INLINE void interact_locally(ps_pass_kind kind, int degree, const run *job) {
  lane workspaces[LONGEST_RUN * WORKSPACE_LANES(TOP)];
  lane spare[2 * TOP + 1];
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
