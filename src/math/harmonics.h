/* Values and rotations of real spherical harmonics, written once for scalars and SIMD lanes.
 *
 * The includer defines `real`, `lane` (a real, or a vector of them), PS_INLINE, UNROLLED and
 * CONSTANT_DEGREE, which says whether the compiler knows every degree.
 */
#ifndef PS_HARMONICS_H
#define PS_HARMONICS_H

#include "math/tables.h"

#include <math.h>

/* cos(m angle) and sin(m angle) */
typedef struct {
  lane cos, sin;
} phase;

PS_INLINE void fill_phases(int degree, lane cosine, lane sine, phase *phases) {
  phases[1] = (phase){cosine, sine};
  UNROLLED
  for (int m = 2; m <= degree; m++)
    phases[m] = (phase){phases[m - 1].cos * cosine - phases[m - 1].sin * sine,
                        phases[m - 1].sin * cosine + phases[m - 1].cos * sine};
}

/* All harmonics up to the degree, in the direction of a unit vector. */
PS_INLINE void evaluate_harmonics(int degree, const real *tables, const lane unit[3],
                                  lane *values) {
  lane cosine = (lane){0} + 1; /* with the factor sin(theta)^m, so the poles need no care */
  lane sine = {0};
  UNROLLED
  for (int m = 0; m <= degree; m++) {
    lane below = {0};
    lane legendre = (lane){0} + tables[ps_entry(PS_SECTORAL, m, m)];
    UNROLLED
    for (int n = m; n <= degree; n++) {
      values[ps_index(n, m)] = m > 0 ? legendre * cosine : legendre;
      if (m > 0) values[ps_index(n, -m)] = legendre * sine;
      lane above = unit[2] * legendre;
      if (n > m) above -= tables[ps_entry(PS_LADDER, n - 1, m)] * below;
      below = legendre;
      legendre = above * tables[ps_entry(PS_INVERSE_LADDER, n, m)];
    }
    const lane next_sine = m > 0 ? sine * unit[0] + cosine * unit[1] : unit[1];
    cosine = m > 0 ? cosine * unit[0] - sine * unit[1] : unit[0];
    sine = next_sine;
  }
}

/* The functions below take one degree n, through a pointer to its order 0. */

PS_INLINE void scale_degree(int n, lane by, const lane *in, lane *out) {
  UNROLLED
  for (int m = -n; m <= n; m++) out[m] = by * in[m];
}

PS_INLINE lane dot_degree(int n, const lane *a, const lane *b) {
  lane sum = a[-n] * b[-n];
  UNROLLED
  for (int m = 1 - n; m <= n; m++) sum += a[m] * b[m];
  return sum;
}

/* Turns the frame about z, forward by the phases' angle or back. */
PS_INLINE void turn(int n, const phase *phases, bool back, const lane *in, lane *out) {
  out[0] = in[0];
  UNROLLED
  for (int m = 1; m <= n; m++) {
    const lane even = in[m];
    const lane odd = in[-m];
    const phase by = phases[m];
    out[m] = back ? even * by.cos - odd * by.sin : even * by.cos + odd * by.sin;
    out[-m] = back ? odd * by.cos + even * by.sin : odd * by.cos - even * by.sin;
  }
}

/* Entry k of the table of swaps. Up to degree 4 it is sqrt(|square|) / 8 with the sign of the
 * square, and a compiler that knows it drops the ones and keeps the repeated ones in registers. */
PS_INLINE real swap_entry(int n, const real *tables, int k) {
  static const signed char squares[] = {64, 64,  64, 64, 64,  64, -16, 48, 64, 48,  16, 60,
                                        4,  64,  -4, 60, -24, 40, -24, 40, 40, 24,  40, 24,
                                        56, 8,   56, 8,  -8,  56, -8,  56, 9,  -20, 35, -36,
                                        28, -20, 16, 28, 28,  36, 35,  28, 1};
  if (n > 4 || !CONSTANT_DEGREE) return tables[k];
  const double square = squares[k - ps_swap_entry(0)];
  return (real)(copysign(sqrt(fabs(square)), square) / 8);
}

/* Exchanges the x and z axes, which is its own inverse. Not in place. */
PS_INLINE void swap_axes(int n, const real *tables, const lane *in, lane *out) {
  if (n == 1) {
    out[-1] = in[-1];
    out[0] = in[1];
    out[1] = in[0];
    return;
  }
  int entry = ps_swap_entry(n);
  UNROLLED
  for (int m = -n; m <= n; m++) {
    const int sign = m < 0 ? -1 : 1;
    const int first = ps_swap_first(n, m);
    lane sum = swap_entry(n, tables, entry++) * in[sign * first];
    UNROLLED
    for (int k = first + 2; k <= n; k += 2) sum += swap_entry(n, tables, entry++) * in[sign * k];
    out[m] = sum;
  }
}

/* A frame whose z is a given axis: turn about z until the axis lies in the y-z plane, then tilt
 * about x. The tilt is a turn between two swaps, so no frame needs a Wigner matrix. */
typedef struct {
  phase *azimuth, *tilt;
} frame;

/* Both may work in place, and need room for 2n + 1 lanes around `spare`. This one spoils `in`. */
PS_INLINE void rotate_into(int n, const real *tables, frame axes, lane *in, lane *spare,
                           lane *out) {
  turn(n, axes.azimuth, false, in, in);
  swap_axes(n, tables, in, spare);
  turn(n, axes.tilt, false, spare, spare);
  swap_axes(n, tables, spare, out);
}

PS_INLINE void rotate_out_of(int n, const real *tables, frame axes, const lane *in, lane *spare,
                             lane *out) {
  swap_axes(n, tables, in, spare);
  turn(n, axes.tilt, true, spare, spare);
  swap_axes(n, tables, spare, out);
  turn(n, axes.azimuth, true, out, out);
}

/* Adds the rate at which field . moments grows as the moments rotate about x, y and z. For degree 1
 * that is moments x field. */
PS_INLINE void add_spin_rate(int n, const real *tables, const lane *moments, const lane *field,
                             lane rate[3]) {
  UNROLLED
  for (int m = 0; m < n; m++) {
    const int up = m + 1;
    lane about_x = field[m] * moments[-up] - field[-up] * moments[m];
    lane about_y = field[up] * moments[m] - field[m] * moments[up];
    if (m > 0) {
      about_x = about_x + field[up] * moments[-m] - field[-m] * moments[up];
      about_y = about_y + field[-up] * moments[-m] - field[-m] * moments[-up];
    }
    rate[0] += tables[ps_entry(PS_TILT, n, m)] * about_x;
    rate[1] += tables[ps_entry(PS_TILT, n, m)] * about_y;
    rate[2] += (real)up * (field[-up] * moments[up] - field[up] * moments[-up]);
  }
}

#endif
