/* AVX-512 F, DQ and VL. See portable.h for what the operations mean. */
#ifndef PS_SIMD_AVX512_H
#define PS_SIMD_AVX512_H

#ifdef PS_EMULATE_AVX512
#include "kernels/simd/avx512_emulated.h"
#else
#include <immintrin.h>
#endif

#if PS_SINGLE
#define SIMD(operation) _mm512_##operation##_ps
#define BELOW(a, b) _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ)
#else
#define SIMD(operation) _mm512_##operation##_pd
#define BELOW(a, b) _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ)
#endif
typedef real lane __attribute__((vector_size(64)));
enum { LANES = sizeof(lane) / sizeof(real) };

PS_INLINE lane where_below(lane a, lane b, lane then, lane otherwise) {
  return SIMD(mask_blend)(BELOW(a, b), otherwise, then);
}

PS_INLINE bool any_below(lane a, lane b) { return BELOW(a, b); }
PS_INLINE lane minimum(lane a, lane b) { return SIMD(min)(a, b); }
PS_INLINE lane maximum(lane a, lane b) { return SIMD(max)(a, b); }

/* The divider is slow at this width. A short series takes the 14-bit estimates to full precision.
 */
PS_INLINE lane inverse_sqrt(lane x) {
  const lane y = SIMD(rsqrt14)(x);
  const lane miss = 1 - x * y * y;
  const lane series = (real)0.5 + miss * ((real)0.375 + (real)0.3125 * miss);
  return PS_SINGLE ? y + y * (real)0.5 * miss : y + y * miss * series;
}

PS_INLINE lane square_root(lane x) { return x * inverse_sqrt(x); }

PS_INLINE lane reciprocal(lane x) {
  const lane y = SIMD(rcp14)(x);
  const lane miss = 1 - x * y;
  return y + y * (PS_SINGLE ? miss : miss + miss * (miss + miss * miss));
}

#if PS_SINGLE

#include "kernels/simd/transpose_floats.h"

/* Transposes the 16-byte parts of in[0], in[4], in[8] and in[12]. */
PS_INLINE void transpose_parts(const lane *in, lane *out) {
  const lane low[2] = {_mm512_shuffle_f32x4(in[0], in[4], 0x44),
                       _mm512_shuffle_f32x4(in[8], in[12], 0x44)};
  const lane high[2] = {_mm512_shuffle_f32x4(in[0], in[4], 0xee),
                        _mm512_shuffle_f32x4(in[8], in[12], 0xee)};
  out[0] = _mm512_shuffle_f32x4(low[0], low[1], 0x88);
  out[4] = _mm512_shuffle_f32x4(low[0], low[1], 0xdd);
  out[8] = _mm512_shuffle_f32x4(high[0], high[1], 0x88);
  out[12] = _mm512_shuffle_f32x4(high[0], high[1], 0xdd);
}

PS_INLINE void transpose(const lane in[LANES], lane out[LANES]) {
  lane parts[LANES];
  for (int l = 0; l < 4; l++) transpose_parts(in + l, parts + l);
  for (int k = 0; k < LANES; k += 4) transpose_floats(parts + k, out + k);
}

PS_INLINE void gather_mixed(const real *base, const unsigned *row, lane mixed[16]) {
  lane rows[LANES];
  for (int l = 0; l < LANES; l++) rows[l] = SIMD(load)(base + row[l]);
  for (int l = 0; l < 4; l++) transpose_parts(rows + l, mixed + l);
}

PS_INLINE void unmix(const lane mixed[4], lane quad[4]) { transpose_floats(mixed, quad); }

PS_INLINE void gather_quad(const real *base, const unsigned *row, lane quad[4]) {
  lane rows[4];
  for (int l = 0; l < 4; l++) {
    lane parts = _mm512_castps128_ps512(_mm_load_ps(base + row[l]));
    parts = _mm512_insertf32x4(parts, _mm_load_ps(base + row[l + 4]), 1);
    parts = _mm512_insertf32x4(parts, _mm_load_ps(base + row[l + 8]), 2);
    rows[l] = _mm512_insertf32x4(parts, _mm_load_ps(base + row[l + 12]), 3);
  }
  transpose_floats(rows, quad);
}

PS_INLINE void scatter_add_quad(real *base, const unsigned *row, const lane quad[4]) {
  lane rows[4];
  transpose_floats(quad, rows);
  for (int l = 0; l < 4; l++) {
    *(__m128 *)(base + row[l]) += _mm512_castps512_ps128(rows[l]);
    *(__m128 *)(base + row[l + 4]) += _mm512_extractf32x4_ps(rows[l], 1);
    *(__m128 *)(base + row[l + 8]) += _mm512_extractf32x4_ps(rows[l], 2);
    *(__m128 *)(base + row[l + 12]) += _mm512_extractf32x4_ps(rows[l], 3);
  }
}

#else

/* Transposes the 4 x 4 doubles in each half of four vectors. */
PS_INLINE void transpose_doubles(const lane in[4], lane out[4]) {
  const __m512i fronts = _mm512_setr_epi64(0, 1, 8, 9, 4, 5, 12, 13);
  const __m512i backs = _mm512_setr_epi64(2, 3, 10, 11, 6, 7, 14, 15);
  const lane low[2] = {SIMD(unpacklo)(in[0], in[1]), SIMD(unpacklo)(in[2], in[3])};
  const lane high[2] = {SIMD(unpackhi)(in[0], in[1]), SIMD(unpackhi)(in[2], in[3])};
  out[0] = _mm512_permutex2var_pd(low[0], fronts, low[1]);
  out[1] = _mm512_permutex2var_pd(high[0], fronts, high[1]);
  out[2] = _mm512_permutex2var_pd(low[0], backs, low[1]);
  out[3] = _mm512_permutex2var_pd(high[0], backs, high[1]);
}

PS_INLINE void transpose(const lane in[LANES], lane out[LANES]) {
  lane front[4];
  lane back[4];
  transpose_doubles(in, front);
  transpose_doubles(in + 4, back);
  for (int l = 0; l < 4; l++) {
    out[l] = _mm512_shuffle_f64x2(front[l], back[l], 0x44);
    out[l + 4] = _mm512_shuffle_f64x2(front[l], back[l], 0xee);
  }
}

PS_INLINE lane load_halves(const real *low, const real *high) {
  return _mm512_insertf64x4(_mm512_castpd256_pd512(_mm256_load_pd(low)), _mm256_load_pd(high), 1);
}

PS_INLINE void gather_quad(const real *base, const unsigned *row, lane quad[4]) {
  lane rows[4];
  for (int l = 0; l < 4; l++) rows[l] = load_halves(base + row[l], base + row[l + 4]);
  transpose_doubles(rows, quad);
}

PS_INLINE void gather_mixed(const real *base, const unsigned *row, lane mixed[16]) {
  for (int k = 0; k < 16; k++)
    mixed[k] = load_halves(base + k / 4 * 4 + row[k % 4], base + k / 4 * 4 + row[k % 4 + 4]);
}

PS_INLINE void unmix(const lane mixed[4], lane quad[4]) { transpose_doubles(mixed, quad); }

PS_INLINE void scatter_add_quad(real *base, const unsigned *row, const lane quad[4]) {
  lane rows[4];
  transpose_doubles(quad, rows);
  for (int l = 0; l < 4; l++) {
    *(__m256d *)(base + row[l]) += _mm512_castpd512_pd256(rows[l]);
    *(__m256d *)(base + row[l + 4]) += _mm512_extractf64x4_pd(rows[l], 1);
  }
}

#endif

#endif
