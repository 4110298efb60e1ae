/* From spherical moments to polynomials in the gradient, and from those to the mesh's own axes. */
#ifndef PS_MESH_POLYNOMIALS_H
#define PS_MESH_POLYNOMIALS_H

#include "plan/ewald.h"

/* Each row is a polynomial of one degree. */
typedef struct {
  double row[PS_MESH_MONOMIALS][PS_MESH_MONOMIALS];
} ps_polynomials;

/* Row ps_index(n, m) becomes r^n Y_nm. */
void ps_write_solid_harmonics(int degree, const double *tables, ps_polynomials *harmonics);

/* Row k becomes monomial k, once variable a is replaced by the polynomial linear[a]. */
void ps_write_substitution(int degree, double linear[3][3], ps_polynomials *monomials);

/* Where the rows of degree n begin. */
typedef enum { PS_HARMONIC_ROWS, PS_MONOMIAL_ROWS } ps_row_layout;

static inline int ps_first_row(ps_row_layout layout, int n) {
  return layout == PS_HARMONIC_ROWS ? n * n : PS_MONOMIALS(n - 1);
}

/* Both loops are unrolled over the degree, so that the inner ones have constant lengths. */

/* The sum of weights[k] times row k, up to a degree. */
static inline void ps_combine_rows(const ps_polynomials *of, ps_row_layout layout, int degree,
                                   const double *weights, double *restrict polynomial) {
#pragma GCC unroll 6
  for (int n = 0; n <= PS_MAX_MESH_DEGREE; n++)
    for (int term = PS_MONOMIALS(n - 1); term < PS_MONOMIALS(n) && n <= degree; term++) {
      double sum = 0;
      for (int k = ps_first_row(layout, n); k < ps_first_row(layout, n + 1); k++)
        sum += weights[k] * of->row[k][term];
      polynomial[term] = sum;
    }
}

/* Its transpose: what each row, as an operator, makes of a function's derivatives. */
static inline void ps_apply_rows(const ps_polynomials *of, ps_row_layout layout, int degree,
                                 const double *derivatives, double *restrict values) {
#pragma GCC unroll 6
  for (int n = 0; n <= PS_MAX_MESH_DEGREE + 1; n++)
    for (int k = ps_first_row(layout, n); k < ps_first_row(layout, n + 1) && n <= degree; k++) {
      double sum = 0;
      for (int term = PS_MONOMIALS(n - 1); term < PS_MONOMIALS(n); term++)
        sum += of->row[k][term] * derivatives[term];
      values[k] = sum;
    }
}

#endif
