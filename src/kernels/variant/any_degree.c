/* The kernels at any degree, as loops over the thread's scratch memory. */
#include "kernels/variant/interact.h"

static void *carve(lane **scratch, int lanes) {
  lane *part = *scratch;
  *scratch += lanes;
  return part;
}

void VARIANT(ps_any_degree)(const ps_pass *pass, const constants *law, const batch *pairs) {
  const int degree = pairs->degree;
  lane *scratch = pass->scratch; /* ps_scratch_lanes() bounds what is carved */
  workspace work;
  for (int side = 0; side < 2; side++) {
    work.moments[side] = carve(&scratch, PADDED_SIZE(degree));
    work.field[side] = carve(&scratch, PADDED_SIZE(degree));
  }
  work.spare = carve(&scratch, 2 * degree + 1);
  work.bessel = carve(&scratch, 2 * degree + 2);
  work.shift = carve(&scratch, (degree + 1) * (2 * degree + 2));
  work.gains = carve(&scratch, 3 * (degree + 1));
  work.axes.azimuth = carve(&scratch, 2 * (degree + 2));
  work.axes.tilt = carve(&scratch, 2 * (degree + 2));
  interact(pass->kind, degree, pass, law, pairs, &work);
}
