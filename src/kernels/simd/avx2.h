/* AVX2 with FMA. See portable.h for what the operations mean. */
#ifndef PS_SIMD_AVX2_H
#define PS_SIMD_AVX2_H

#include <immintrin.h>

#if PS_SINGLE
#define SIMD(operation) _mm256_##operation##_ps
#define NARROW(operation) _mm_##operation##_ps
#else
#define SIMD(operation) _mm256_##operation##_pd
#define NARROW(operation) _mm_##operation##_pd
#endif
typedef real lane __attribute__((vector_size(32)));
enum { LANES = sizeof(lane) / sizeof(real) };

PS_INLINE lane where_below(lane a, lane b, lane then, lane otherwise) {
  return SIMD(blendv)(otherwise, then, SIMD(cmp)(a, b, _CMP_LT_OQ));
}

PS_INLINE bool any_below(lane a, lane b) { return SIMD(movemask)(SIMD(cmp)(a, b, _CMP_LT_OQ)); }
PS_INLINE lane minimum(lane a, lane b) { return SIMD(min)(a, b); }
PS_INLINE lane maximum(lane a, lane b) { return SIMD(max)(a, b); }
PS_INLINE lane square_root(lane x) { return SIMD(sqrt)(x); }
PS_INLINE lane inverse_sqrt(lane x) { return 1 / SIMD(sqrt)(x); }
PS_INLINE lane reciprocal(lane x) { return 1 / x; }

PS_INLINE lane load_halves(const real *low, const real *high) {
  return SIMD(insertf128)((lane)_mm256_castps128_ps256((__m128)NARROW(load)(low)),
                          NARROW(load)(high), 1);
}

PS_INLINE void add_halves(real *low, real *high, lane halves) {
  NARROW(store)(low, NARROW(load)(low) + SIMD(extractf128)(halves, 0));
  NARROW(store)(high, NARROW(load)(high) + SIMD(extractf128)(halves, 1));
}

#if PS_SINGLE

#include "kernels/simd/transpose_floats.h"

PS_INLINE void transpose(const lane in[LANES], lane out[LANES]) {
  lane front[4];
  lane back[4];
  transpose_floats(in, front);
  transpose_floats(in + 4, back);
  for (int l = 0; l < 4; l++) {
    out[l] = _mm256_permute2f128_ps(front[l], back[l], 0x20);
    out[l + 4] = _mm256_permute2f128_ps(front[l], back[l], 0x31);
  }
}

PS_INLINE void gather_quad(const real *base, const unsigned *row, lane quad[4]) {
  lane rows[4];
  for (int l = 0; l < 4; l++) rows[l] = load_halves(base + row[l], base + row[l + 4]);
  transpose_floats(rows, quad);
}

PS_INLINE void gather_mixed(const real *base, const unsigned *row, lane mixed[16]) {
  for (int q = 0; q < 4; q++)
    for (int l = 0; l < 4; l++)
      mixed[4 * q + l] = load_halves(base + 4 * q + row[l], base + 4 * q + row[l + 4]);
}

PS_INLINE void unmix(const lane mixed[4], lane quad[4]) { transpose_floats(mixed, quad); }

PS_INLINE void scatter_add_quad(real *base, const unsigned *row, const lane quad[4]) {
  lane rows[4];
  transpose_floats(quad, rows);
  for (int l = 0; l < 4; l++) add_halves(base + row[l], base + row[l + 4], rows[l]);
}

#else

PS_INLINE void gather_quad(const real *base, const unsigned *row, lane quad[4]) {
  for (int k = 0; k < 4; k += 2) {
    const lane even = load_halves(base + k + row[0], base + k + row[2]);
    const lane odd = load_halves(base + k + row[1], base + k + row[3]);
    quad[k] = _mm256_unpacklo_pd(even, odd);
    quad[k + 1] = _mm256_unpackhi_pd(even, odd);
  }
}

PS_INLINE void transpose(const lane in[LANES], lane out[LANES]) {
  const lane front[2] = {SIMD(unpacklo)(in[0], in[1]), SIMD(unpackhi)(in[0], in[1])};
  const lane back[2] = {SIMD(unpacklo)(in[2], in[3]), SIMD(unpackhi)(in[2], in[3])};
  for (int l = 0; l < 2; l++) {
    out[l] = _mm256_permute2f128_pd(front[l], back[l], 0x20);
    out[l + 2] = _mm256_permute2f128_pd(front[l], back[l], 0x31);
  }
}

PS_INLINE void gather_mixed(const real *base, const unsigned *row, lane mixed[16]) {
  for (int q = 0; q < 4; q++)
    for (int l = 0; l < 4; l++) mixed[4 * q + l] = SIMD(load)(base + 4 * q + row[l]);
}

PS_INLINE void unmix(const lane mixed[4], lane quad[4]) { transpose(mixed, quad); }

PS_INLINE void scatter_add_quad(real *base, const unsigned *row, const lane quad[4]) {
  lane rows[4];
  transpose(quad, rows);
  for (int l = 0; l < 4; l++) *(lane *)(base + row[l]) += rows[l];
}

#endif

#endif
