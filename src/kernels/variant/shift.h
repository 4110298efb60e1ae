/* The shift of an expansion along the pair's axis. */
#ifndef PS_SHIFT_H
#define PS_SHIFT_H

#include "kernels/variant/radial.h"

/* Along z the coupling Z joins equal orders only. For order m this fills the symmetric matrix
 * z[n][k], n from m to degree and k from n to `top - n`; strength includes (-near)^m. */
PS_INLINE void fill_shift(int degree, int top, int m, const real *tables, const radial *part,
                          lane strength, lane *z) {
  const int width = 2 * degree + 2;
  const real *ladder = tables + ps_entry(PS_LADDER, 0, m);
  UNROLLED
  for (int k = m; k <= top - m; k++)
    z[m * width + k] = strength * part->bessel[k] * tables[ps_entry(PS_SHIFT_SEED, k, m)];
  UNROLLED
  for (int n = m; n < degree; n++) {
    const lane *row = z + n * width;
    UNROLLED
    for (int k = n + 1; k < top - n; k++) {
      lane lower = ladder[k - 1] * row[k - 1];
      if (n > m) lower -= ladder[n - 1] * row[k - width];
      z[(n + 1) * width + k] = (ladder[k] * row[k + 1] + part->screened * lower) *
                               tables[ps_entry(PS_INVERSE_LADDER, n, m)];
    }
  }
}

PS_INLINE lane shift_entry(int degree, const lane *z, int n, int k) {
  const int width = 2 * degree + 2;
  return n <= k ? z[n * width + k] : z[k * width + n];
}

/* Orders m and -m of the field that each side receives from the other. */
PS_INLINE void apply_shift(int degree, int m, const lane *z, lane *const moments[2],
                           lane *const field[2]) {
  UNROLLED
  for (int n = m; n <= degree; n++) {
    lane even[2];
    lane odd[2];
    for (int side = 0; side < 2; side++) {
      even[side] = shift_entry(degree, z, n, m) * moments[1 - side][ps_index(m, m)];
      odd[side] = shift_entry(degree, z, n, m) * moments[1 - side][ps_index(m, -m)];
    }
    UNROLLED
    for (int k = m + 1; k <= degree; k++) {
      const lane entry = shift_entry(degree, z, n, k);
      for (int side = 0; side < 2; side++) {
        even[side] += entry * moments[1 - side][ps_index(k, m)];
        odd[side] += entry * moments[1 - side][ps_index(k, -m)];
      }
    }
    for (int side = 0; side < 2; side++) {
      field[side][ps_index(n, -m)] = odd[side];
      field[side][ps_index(n, m)] = even[side];
    }
  }
}

/* Orders m and -m of moments[0] dZ/dR moments[1], over -nu. The derivative is a ladder on the field
 * at the second sphere, which is therefore needed one degree higher. */
PS_INLINE lane shift_slope(int degree, int m, const real *tables, const radial *part, const lane *z,
                           lane *const moments[2], const lane *field) {
  const real *ladder = tables + ps_entry(PS_LADDER, 0, m);
  lane raised = {0};
  lane lowered = {0};
  UNROLLED
  for (int order = m > 0 ? -m : 0; order <= m; order += m > 0 ? 2 * m : 1) {
    lane beyond = shift_entry(degree, z, m, degree + 1) * moments[0][ps_index(m, order)];
    UNROLLED
    for (int n = m + 1; n <= degree; n++) {
      beyond += shift_entry(degree, z, n, degree + 1) * moments[0][ps_index(n, order)];
      raised += ladder[n - 1] * moments[1][ps_index(n - 1, order)] * field[ps_index(n, order)];
      lowered += ladder[n - 1] * moments[1][ps_index(n, order)] * field[ps_index(n - 1, order)];
    }
    raised += ladder[degree] * moments[1][ps_index(degree, order)] * beyond;
  }
  return raised + part->screened * lowered;
}

#endif
