/* A kernel's intermediate values, and how they come from and go to the spheres' rows. */
#ifndef PS_WORKSPACE_H
#define PS_WORKSPACE_H

#include "kernels/variant/shift.h"

typedef struct {
  lane *moments[2], *field[2]; /* [padded_size(degree)] */
  lane *spare;                 /* [2 degree + 1] */
  lane *bessel;                /* [2 degree + 2] */
  lane *shift;                 /* [degree + 1][2 degree + 2] */
  gain *gains;                 /* [degree + 1] */
  frame axes;                  /* [degree + 2] each */
} workspace;

#define PADDED_SIZE(degree) ((((degree) + 1) * ((degree) + 1) + PS_QUAD - 1) / PS_QUAD * PS_QUAD)

PS_INLINE void gather_expansion(int degree, const real *rows, const unsigned *row, lane *values) {
  UNROLLED
  for (int k = 0; k < ps_size(degree); k += PS_QUAD) gather_quad(rows + k, row, values + k);
}

PS_INLINE void scatter_expansion(int degree, real *rows, const unsigned *row, lane *values) {
  UNROLLED
  for (int k = ps_size(degree); k < PADDED_SIZE(degree); k++) values[k] = all(0);
  UNROLLED
  for (int k = 0; k < ps_size(degree); k += PS_QUAD) scatter_add_quad(rows + k, row, values + k);
}

/* Applies a force to the first spheres, and its opposite to the second. */
PS_INLINE void scatter_force(const ps_pass *pass, const batch *pairs, const lane force[3]) {
  const lane on_first[4] = {force[0], force[1], force[2], all(0)};
  const lane on_second[4] = {-force[0], -force[1], -force[2], all(0)};
  scatter_add_quad(pass->force, pairs->sphere[0], on_first);
  scatter_add_quad(pass->force, pairs->sphere[1], on_second);
  if (pass->virial || pass->sphere_virial) VARIANT(ps_tally_virial)(pass, pairs, on_first);
}

/* The derivative of the energy with the true distance, from that with the levelled one. */
PS_INLINE lane through_levelling(const batch *pairs, lane slope) {
  return pairs->overlapping ? slope * pairs->levelled_slope : slope;
}

PS_INLINE void scale_degree(int n, lane by, lane *values) {
  UNROLLED
  for (int m = -n; m <= n; m++) values[m] *= by;
}

PS_INLINE lane dot_degree(int n, const lane *a, const lane *b) {
  lane sum = a[-n] * b[-n];
  UNROLLED
  for (int m = 1 - n; m <= n; m++) sum += a[m] * b[m];
  return sum;
}

#endif
