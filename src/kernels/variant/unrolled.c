/* The kernels at the common degrees, as straight-line code whose workspace lives in registers. */
#define PS_CONSTANT_DEGREE
#include "kernels/variant/interact.h"

enum { TOP = UNROLLED_DEGREES - 1 };

PS_INLINE void interact_locally(ps_pass_kind kind, int degree, const ps_pass *shared,
                                const constants *law, const batch *pairs) {
  const ps_pass pass = *shared; /* a copy, which the stores to the rows cannot touch */
  lane moments[2][PADDED_SIZE(TOP)];
  lane field[2][PADDED_SIZE(TOP)];
  lane spare[2 * TOP + 1];
  lane bessel[2 * TOP + 2];
  lane shift[(TOP + 1) * (2 * TOP + 2)];
  gain gains[TOP + 1];
  phase azimuth[TOP + 2];
  phase tilt[TOP + 2];
  const workspace work = {.moments = {moments[0], moments[1]},
                          .field = {field[0], field[1]},
                          .spare = spare,
                          .bessel = bessel,
                          .shift = shift,
                          .gains = gains,
                          .axes = {azimuth, tilt}};
  interact(kind, degree, &pass, law, pairs, &work);
}

#define EACH_DEGREE(DO, kind) DO(kind, 0) DO(kind, 1) DO(kind, 2) DO(kind, 3) DO(kind, 4)
#define EACH_KERNEL(DO)                                                                            \
  EACH_DEGREE(DO, PS_SWEEP)                                                                        \
  EACH_DEGREE(DO, PS_MONOPOLE_SWEEP)                                                               \
  EACH_DEGREE(DO, PS_FORCE)                                                                        \
  EACH_DEGREE(DO, PS_MONOPOLE_FORCE)

#define DEFINE(kind, degree)                                                                       \
  static void kind##_##degree(const ps_pass *pass, const constants *law, const batch *pairs) {     \
    interact_locally(kind, degree, pass, law, pairs);                                              \
  }
#define LIST(kind, degree) [kind][degree] = kind##_##degree,

EACH_KERNEL(DEFINE)

interaction *const VARIANT(ps_unrolled)[][UNROLLED_DEGREES] = {EACH_KERNEL(LIST)};
