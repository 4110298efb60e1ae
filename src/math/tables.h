/* The layout of an expansion in real spherical harmonics, and the constants of their recurrences.
 *
 * The harmonics have mean square 1 over the sphere and no Condon-Shortley phase. Order m > 0 goes
 * with cos(m phi), and -m with sin(m phi), so degree 1 is sqrt(3) (y, z, x).
 */
#ifndef PS_TABLES_H
#define PS_TABLES_H

#include "polsphere.h"

#include <math.h>

enum {
  PS_MAX_DEGREE = POLSPHERE_MAX_NMAX + 1, /* the stress tensor needs one more than the sources */
  PS_MAX_SIZE = (PS_MAX_DEGREE + 1) * (PS_MAX_DEGREE + 1),
  PS_MAX_SHIFT_DEGREE = 2 * PS_MAX_DEGREE + 1,
};

static inline int ps_index(int n, int m) { return n * (n + 1) + m; }
static inline int ps_size(int degree) { return (degree + 1) * (degree + 1); }
static inline int ps_axis_of_order(int m) { return (m + 2) % 3; } /* at degree 1 */
static inline int ps_order_of_axis(int axis) { return (axis + 2) % 3 - 1; }

/* b_n of z Y_n = b_n Y_n+1 + b_n-1 Y_n-1, at order m */
static inline double ps_ladder(int n, int m) {
  return sqrt(((n + 1.0) * (n + 1) - m * m) / ((2 * n + 1.0) * (2 * n + 3)));
}

/* All constants share one array, at offsets that the compiler knows. */
typedef enum {
  PS_LADDER,         /* b_n */
  PS_INVERSE_LADDER, /* 1 / b_n */
  PS_SHIFT_SEED,     /* Z_mn X^m / k_n(X), the first row of a shift along z */
  PS_TILT,           /* how fast a tilt of the axis mixes orders m and m + 1 */
  PS_SECTORAL,       /* Y_mm / Re (x + iy)^m, at n = m */
  PS_SWAP,           /* the matrices that exchange x and z; see ps_swap_entry() */
} ps_table;

static inline int ps_entry(ps_table table, int n, int m) {
  return ((int)table * (PS_MAX_DEGREE + 1) + m) * (PS_MAX_SHIFT_DEGREE + 1) + n;
}

/* Row m of degree n, either sign, holds the columns |m'| = ps_swap_first(), + 2, ... n, of the same
 * sign as m. The other three quarters of the matrix are zero. */
static inline int ps_swap_first(int n, int m) { return m >= 0 ? (n + m) % 2 : 1 + (n - m) % 2; }

/* Degree n has n^2 + n + 1 entries, row after row from m = -n. */
static inline int ps_swap_entry(int n) { return ps_entry(PS_SWAP, 0, 0) + n * (n * n + 2) / 3; }

static inline size_t ps_tables_size(int degree) { return (size_t)ps_swap_entry(degree + 1); }

void ps_fill_tables(int degree, double *tables);

#endif
