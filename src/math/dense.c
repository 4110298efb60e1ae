#include "math/dense.h"

#include <lapacke.h>
#include <math.h>

/* A prefixed OpenBLAS cannot clash with the host's own BLAS. */
#ifndef PS_BLAS_PREFIX
#define PS_BLAS_PREFIX
#endif
#define PS_JOIN(prefix, name) prefix##name
#define PS_EXPAND_AND_JOIN(prefix, name) PS_JOIN(prefix, name)
#define PS_LAPACKE(name) PS_EXPAND_AND_JOIN(PS_BLAS_PREFIX, LAPACKE_##name)
#define PS_DGEMM PS_EXPAND_AND_JOIN(PS_BLAS_PREFIX, dgemm_)

/* Every LAPACK brings this routine, but not every one a header for it. */
void PS_DGEMM(const char *, const char *, const int *, const int *, const int *, const double *,
              const double *, const int *, const double *, const int *, const double *, double *,
              const int *, size_t, size_t);

bool ps_solve_normal_equations(int count, const double *gram, int stride, double *x) {
  double scale[PS_MAX_FIT];
  for (int k = 0; k < count; k++) {
    const double square = gram[k * stride + k];
    scale[k] = square > 0 ? 1 / sqrt(square) : 0;
    x[k] *= scale[k];
  }
  double matrix[PS_MAX_FIT * PS_MAX_FIT];
  for (int k = 0; k < count; k++)
    for (int l = 0; l <= k; l++)
      matrix[l * count + k] = k == l ? 1 + 1e-13 : gram[k * stride + l] * scale[k] * scale[l];
  bool solved = ps_solve_positive(count, 1, matrix, x);
  for (int k = 0; k < count; k++) {
    x[k] *= scale[k];
    solved &= isfinite(x[k]) != 0;
  }
  return solved;
}

bool ps_solve_linear(int count, int columns, double *matrix, int *pivots, double *x) {
  return count == 0 || PS_LAPACKE(dgesv_work)(LAPACK_COL_MAJOR, count, columns, matrix, count,
                                              pivots, x, count) == 0;
}

bool ps_solve_positive(int count, int columns, double *matrix, double *x) {
  return PS_LAPACKE(dposv_work)(LAPACK_COL_MAJOR, 'L', count, columns, matrix, count, x, count) ==
         0;
}

bool ps_find_modes(int count, double *matrix, double *eigenvalues) {
  double work[3 * PS_MAX_MODES];
  return PS_LAPACKE(dsyev_work)(LAPACK_COL_MAJOR, 'V', 'L', count, matrix, count, eigenvalues, work,
                                3 * PS_MAX_MODES) == 0;
}

void ps_multiply(int rows, int columns, int inner, double scale, const double *a, const double *b,
                 double keep, double *c) {
  PS_DGEMM("N", "N", &rows, &columns, &inner, &scale, a, &rows, b, &inner, &keep, c, &rows, 1, 1);
}

void ps_multiply_across(int rows, int columns, int inner, const double *a, const double *b,
                        double *c) {
  const double one = 1;
  const double zero = 0;
  PS_DGEMM("T", "N", &rows, &columns, &inner, &one, a, &inner, b, &inner, &zero, c, &rows, 1, 1);
}

void ps_add_outer_products(int rows, int columns, int count, const double *a, const double *b,
                           double *c) {
  const double one = 1;
  PS_DGEMM("N", "T", &rows, &columns, &count, &one, a, &rows, b, &columns, &one, c, &rows, 1, 1);
}

void ps_add_products(int count, int length, const double *a, const double *b, double *c) {
  const double one = 1;
  PS_DGEMM("T", "N", &count, &count, &length, &one, a, &length, b, &length, &one, c, &count, 1, 1);
}
