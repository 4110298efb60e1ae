/* Moves values between the lanes and the spheres' rows. */
#ifndef PS_ROWS_H
#define PS_ROWS_H

#include "kernels/variant/batch.h"

/* Wide vectors move an expansion in squares of LANES numbers, and a short rest in quads. */
enum { SQUARE = LANES > 4 ? LANES : PS_QUAD };
#define PADDED_SIZE(degree) ((((degree) + 1) * ((degree) + 1) + SQUARE - 1) / SQUARE * SQUARE)

PS_INLINE int piece_width(int degree, int start) {
  return ps_size(degree) - start > SQUARE / 2 ? SQUARE : PS_QUAD;
}

PS_INLINE void gather_piece(int width, const real *base, const unsigned *row, lane *values) {
  if (width == PS_QUAD) {
    gather_quad(base, row, values);
    return;
  }
  lane rows[LANES];
  for (int l = 0; l < LANES; l++) rows[l] = *(const lane *)(base + row[l]);
  transpose(rows, values);
}

PS_INLINE void scatter_add_piece(int width, real *base, const unsigned *row, const lane *values) {
  if (width == PS_QUAD) {
    scatter_add_quad(base, row, values);
    return;
  }
  lane rows[LANES];
  transpose(values, rows);
  for (int l = 0; l < LANES; l++) *(lane *)(base + row[l]) += rows[l];
}

/* Straight-line code moves an expansion a degree at a time, which keeps few values alive, and a
 * loop moves it at once. This fetches what degree n needs and lower ones have not. */
PS_INLINE void gather_degree(int n, int degree, const real *rows, const unsigned *row,
                             lane *values) {
  if (!CONSTANT_DEGREE) {
    for (int k = 0; k < ps_size(degree) && n == 0; k += SQUARE)
      gather_piece(SQUARE, rows + k, row, values + k);
    return;
  }
  UNROLLED
  for (int k = ps_size(n - 1) / PS_QUAD * PS_QUAD; k < ps_size(n); k += PS_QUAD) {
    const int width = piece_width(degree, k / SQUARE * SQUARE);
    if (k >= ps_size(n - 1) && k % width == 0) gather_piece(width, rows + k, row, values + k);
  }
}

/* Adds the pieces that degree n completes. The top degree fills its last one with zeros. */
PS_INLINE void scatter_degree(int n, int degree, real *rows, const unsigned *row, lane *values) {
  const int end = n == degree ? PADDED_SIZE(n) : 0;
  UNROLLED
  for (int k = ps_size(n); k < end; k++) values[k] = all(0);
  if (!CONSTANT_DEGREE) {
    for (int k = 0; k < end; k += SQUARE) scatter_add_piece(SQUARE, rows + k, row, values + k);
    return;
  }
  UNROLLED
  for (int k = ps_size(n - 1) / SQUARE * SQUARE; k < ps_size(n); k += PS_QUAD) {
    const int width = piece_width(degree, k / SQUARE * SQUARE);
    if (k % width == 0 && k + width > ps_size(n - 1) && (n == degree || k + width <= ps_size(n)))
      scatter_add_piece(width, rows + k, row, values + k);
  }
}

/* At a low degree the first spheres' rows are still in the cache, from the pairs before. */
PS_INLINE void prefetch_rows(ps_pass_kind kind, int degree, const ps_pass *pass,
                             const batch *pairs) {
  enum { LINE = PS_CACHE_LINE / sizeof(real) };
  UNROLLED
  for (int side = CONSTANT_DEGREE ? 1 : 0; side < 2; side++) {
    const real *moments = pass->moments[kind == PS_FORCE ? side : 0];
    const real *incident = pass->incident ? pass->incident : moments;
    UNROLLED
    for (int l = 0; l < LANES; l++) {
      UNROLLED
      for (int k = 0; k < ps_size(degree); k += LINE) {
        if (kind != PS_MONOPOLE_SWEEP) __builtin_prefetch(moments + pairs->row[side][l] + k);
        if (kind != PS_MONOPOLE_FORCE) __builtin_prefetch(incident + pairs->row[side][l] + k);
      }
    }
  }
}

#endif
