/* For AVX2 and AVX-512: transposes the 4 x 4 floats in each 16-byte part of four vectors. */
#ifndef PS_SIMD_TRANSPOSE_FLOATS_H
#define PS_SIMD_TRANSPOSE_FLOATS_H

PS_INLINE void transpose_floats(const lane in[4], lane out[4]) {
  const lane low[2] = {SIMD(unpacklo)(in[0], in[1]), SIMD(unpacklo)(in[2], in[3])};
  const lane high[2] = {SIMD(unpackhi)(in[0], in[1]), SIMD(unpackhi)(in[2], in[3])};
  out[0] = SIMD(shuffle)(low[0], low[1], 0x44);
  out[1] = SIMD(shuffle)(low[0], low[1], 0xee);
  out[2] = SIMD(shuffle)(high[0], high[1], 0x44);
  out[3] = SIMD(shuffle)(high[0], high[1], 0xee);
}

#endif
