/* The library's dense linear algebra, through LAPACKE. Matrices are stored by columns. */
#ifndef PS_DENSE_H
#define PS_DENSE_H

#include <stdbool.h>

enum { PS_MAX_FIT = 24, PS_MAX_MODES = 512 };

/* Solves the normal equations gram x = x of a least-squares fit, scaled and slightly damped so that
 * dependent or zero columns do no harm. gram has columns of `stride` numbers. */
bool ps_solve_normal_equations(int count, const double *gram, int stride, double *x);

/* Solves matrix x = x by LU for some columns x, destroying the matrix. False if it is singular. */
bool ps_solve_linear(int count, int columns, double *matrix, int *pivots, double *x);

/* The same by Cholesky's method, from the lower triangle. False unless it is positive definite. */
bool ps_solve_positive(int count, int columns, double *matrix, double *x);

/* Replaces a symmetric matrix by its eigenvectors, in the order of rising eigenvalues. */
bool ps_find_modes(int count, double *matrix, double *eigenvalues);

/* c = scale a b + keep c, where c has these rows and columns, and b has `inner` rows. */
void ps_multiply(int rows, int columns, int inner, double scale, const double *a, const double *b,
                 double keep, double *c);

/* c = a' b, where c has these rows and columns, and a and b have `inner` rows. */
void ps_multiply_across(int rows, int columns, int inner, const double *a, const double *b,
                        double *c);

/* Adds a b' to c, which has these rows and columns: the outer products of `count` columns. */
void ps_add_outer_products(int rows, int columns, int count, const double *a, const double *b,
                           double *c);

/* Adds a' b to the square matrix c: the products of `count` columns of this length. */
void ps_add_products(int count, int length, const double *a, const double *b, double *c);

#endif
