/* The radial part of the coupling: scaled Bessel functions, and the shift along the pair's axis.
 *
 * With the wavenumber nu = kappa + c / R, the n-th Bessel function is k_n / k_0 (kappa / nu)^n, and
 * degree n of a sphere carries the factor (nu / nu(a))^n. All stay near 1 for any kappa >= 0.
 */
#ifndef PS_SHIFT_H
#define PS_SHIFT_H

#include "kernels/variant/batch.h"

typedef struct {
  lane wavenumber;
  lane near;     /* 1 / (nu R) */
  lane screened; /* kappa / nu */
  lane size[2];  /* nu / nu(a); negative for the second sphere, which looks down the axis */
} scales;

PS_INLINE scales scales_of(const constants *law, const batch *pairs) {
  scales scale;
  scale.wavenumber = law->kappa + law->bessel_scale * pairs->inverse_levelled;
  scale.near = reciprocal(law->kappa * pairs->levelled + law->bessel_scale);
  scale.screened = law->kappa * pairs->levelled * scale.near;
  for (int side = 0; side < 2; side++) {
    const lane radius = pairs->radius[side];
    const lane size =
        scale.wavenumber * radius * reciprocal(law->kappa * radius + law->bessel_scale);
    scale.size[side] = side == 0 ? size : -size;
  }
  return scale;
}

PS_INLINE void fill_bessel(int top, const scales *scale, lane *bessel) {
  bessel[0] = all(1);
  if (top > 0) bessel[1] = scale->screened + scale->near;
  UNROLLED
  for (int n = 1; n < top; n++)
    bessel[n + 1] = scale->screened * scale->screened * bessel[n - 1] +
                    (real)(2 * n + 1) * scale->near * bessel[n];
}

/* The factor that degree n of each side carries in this pair, and the log slope of its switches. */
typedef struct {
  lane side[2], log_slope;
} gain;

PS_INLINE void fill_gains(int degree, const ps_pass *pass, const constants *law, const batch *pairs,
                          const scales *scale, gain *gains) {
  lane power[2] = {scale->size[0], scale->size[1]};
  lane log_slope = {0};
  if (pairs->overlapping) {
    for (int side = 0; side < 2; side++) power[side] *= pairs->fade.value;
    log_slope = pairs->fade.log_slope;
  }
  UNROLLED
  for (int n = 1; n <= degree; n++) {
    gains[n] = (gain){{power[0], power[1]}, log_slope};
    if (n > pass->law->unlimited_degree) {
      const factor range = step_factor((law->range[n] - pairs->gap) * law->inverse_width[n],
                                       all(-law->inverse_width[n]));
      for (int side = 0; side < 2; side++) gains[n].side[side] *= range.value;
      gains[n].log_slope += range.log_slope;
    }
    for (int side = 0; side < 2; side++) power[side] *= scale->size[side];
  }
}

/* Along z the coupling Z joins equal orders only. For order m this fills the symmetric matrix
 * z[n][k], n from m to degree and k from n to `top - n`; strength includes (-near)^m. */
PS_INLINE void fill_shift(int degree, int top, int m, const real *tables, const scales *scale,
                          const lane *bessel, lane strength, lane *z) {
  const int width = 2 * degree + 2;
  const real *ladder = tables + ps_entry(PS_LADDER, 0, m);
  const lane screened = scale->screened * scale->screened;
  UNROLLED
  for (int k = m; k <= top - m; k++)
    z[m * width + k] = strength * bessel[k] * tables[ps_entry(PS_SHIFT_SEED, k, m)];
  UNROLLED
  for (int n = m; n < degree; n++) {
    const lane *row = z + n * width;
    UNROLLED
    for (int k = n + 1; k < top - n; k++) {
      lane lower = ladder[k - 1] * row[k - 1];
      if (n > m) lower -= ladder[n - 1] * row[k - width];
      z[(n + 1) * width + k] =
          (ladder[k] * row[k + 1] + screened * lower) * tables[ps_entry(PS_INVERSE_LADDER, n, m)];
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
PS_INLINE lane shift_slope(int degree, int m, const real *tables, const scales *scale,
                           const lane *z, lane *const moments[2], const lane *field) {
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
  return raised + scale->screened * scale->screened * lowered;
}

#endif
