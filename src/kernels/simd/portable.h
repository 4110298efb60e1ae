/* 16-byte vectors in the compiler's own notation: SSE2, NEON, VSX or plain scalars.
 *
 * Every header in this folder defines the same few operations. This one says what they mean.
 */
#ifndef PS_SIMD_PORTABLE_H
#define PS_SIMD_PORTABLE_H

#include <math.h>

typedef real lane __attribute__((vector_size(16)));
enum { LANES = sizeof(lane) / sizeof(real) };

/* In each lane: a < b ? then : otherwise */
PS_INLINE lane where_below(lane a, lane b, lane then, lane otherwise) {
  const __typeof__(a < b) below = a < b;
  return (lane)(((__typeof__(below))then & below) | ((__typeof__(below))otherwise & ~below));
}

PS_INLINE bool any_below(lane a, lane b) {
  bool found = false;
  for (int l = 0; l < LANES; l++) found |= a[l] < b[l];
  return found;
}

/* Both give b where a is NaN. */
PS_INLINE lane minimum(lane a, lane b) { return where_below(a, b, a, b); }
PS_INLINE lane maximum(lane a, lane b) { return where_below(b, a, a, b); }

/* Both take a positive x. */
PS_INLINE lane square_root(lane x) {
  for (int l = 0; l < LANES; l++) x[l] = PS_SINGLE ? sqrtf((float)x[l]) : (real)sqrt(x[l]);
  return x;
}

PS_INLINE lane inverse_sqrt(lane x) { return 1 / square_root(x); }
PS_INLINE lane reciprocal(lane x) { return 1 / x; }

/* Lane l of out[k] is lane k of in[l]. */
PS_INLINE void transpose(const lane in[LANES], lane out[LANES]) {
  for (int k = 0; k < LANES; k++)
    for (int l = 0; l < LANES; l++) out[k][l] = in[l][k];
}

/* Lane l of quad[k] is base[row[l] + k]. */
PS_INLINE void gather_quad(const real *base, const unsigned *row, lane quad[4]) {
  for (int k = 0; k < 4; k++) {
    lane gathered = {0};
    for (int l = 0; l < LANES; l++) gathered[l] = base[(size_t)row[l] + k];
    quad[k] = gathered;
  }
}

/* The reverse, adding. Rows may repeat. */
PS_INLINE void scatter_add_quad(real *base, const unsigned *row, const lane quad[4]) {
  for (int l = 0; l < LANES; l++)
    for (int k = 0; k < 4; k++) base[(size_t)row[l] + k] += quad[k][l];
}

/* Four quads in a row, each with its numbers mixed among its four vectors in whichever way is the
 * cheapest to load. unmix() sorts them as gather_quad() does, and is its own inverse. */
PS_INLINE void gather_mixed(const real *base, const unsigned *row, lane mixed[16]) {
  for (int q = 0; q < 4; q++) gather_quad(base + 4 * q, row, mixed + 4 * q);
}

PS_INLINE void unmix(const lane mixed[4], lane quad[4]) {
  for (int k = 0; k < 4; k++) quad[k] = mixed[k];
}

#endif
