/* The vector type of this variant, and the elementary functions on it.
 *
 * The build compiles this folder once for each instruction set and precision, and defines PS_ISA,
 * PS_SIMD_HEADER, PS_PRECISION and PS_SINGLE. Each lane holds one pair.
 */
#ifndef PS_LANES_H
#define PS_LANES_H

#include "kernels/kernels.h"

#include <stdint.h>

#define PS_JOIN(name, isa, precision) name##_##isa##_##precision
#define PS_EXPAND_AND_JOIN(name, isa, precision) PS_JOIN(name, isa, precision)
#define VARIANT(name) PS_EXPAND_AND_JOIN(name, PS_ISA, PS_PRECISION)

#ifdef PS_NO_UNROLLING
#define PS_INLINE static inline
#else
#define PS_INLINE static inline __attribute__((always_inline))
#endif

/* Only a file whose degrees are constants asks for unrolling. */
#ifndef CONSTANT_DEGREE
#define CONSTANT_DEGREE 0
#endif
#if !CONSTANT_DEGREE || defined(PS_NO_UNROLLING)
#define UNROLLED
#elif defined(__clang__)
#define UNROLLED _Pragma("clang loop unroll(full)")
#else
#define UNROLLED _Pragma("GCC unroll 64")
#endif

#if PS_SINGLE
typedef float real;
typedef uint32_t real_bits;
#define TINY 1e-12F /* its square and the inverse of that are still ordinary numbers */
enum { MANTISSA_BITS = 23, EXP_TERMS = 8, EXP_FLOOR = -80 };
#else
typedef double real;
typedef uint64_t real_bits;
#define TINY 1e-60
enum { MANTISSA_BITS = 52, EXP_TERMS = 14, EXP_FLOOR = -700 };
#endif

#include PS_SIMD_HEADER

#include "math/harmonics.h"
#include "math/smoothstep.h"

PS_INLINE lane all(double value) { return (real)value - (lane){0}; }

PS_INLINE lane clamp_to_unit(lane t) { return minimum(maximum(t, all(0)), all(1)); }

/* exp(x) for x below a few; 0 where it would underflow. */
PS_INLINE lane exponential(lane x) {
  typedef real_bits bits __attribute__((vector_size(sizeof(lane))));
  static const double taylor[] = {1,
                                  1,
                                  1. / 2,
                                  1. / 6,
                                  1. / 24,
                                  1. / 120,
                                  1. / 720,
                                  1. / 5040,
                                  1. / 40320,
                                  1. / 362880,
                                  1. / 3628800,
                                  1. / 39916800,
                                  1. / 479001600,
                                  1. / 6227020800};
  const real ln2_high = (real)0.693359375; /* short, so its multiples are exact */
  const real ln2_low = (real)-2.1219444005469058277e-4;
  const real rounder = (real)(1.5 * (double)((real_bits)1 << MANTISSA_BITS));

  const lane bounded = maximum(x, all(EXP_FLOOR));
  const lane shifted = bounded * (real)1.4426950408889634074 + rounder;
  const lane doublings = shifted - rounder;
  const lane rest = bounded - doublings * ln2_high - doublings * ln2_low;
  lane even = all(taylor[EXP_TERMS - 2]);
  lane odd = all(taylor[EXP_TERMS - 1]);
  for (int k = EXP_TERMS - 4; k >= 0; k -= 2) {
    even = even * (rest * rest) + (real)taylor[k];
    odd = odd * (rest * rest) + (real)taylor[k + 1];
  }
  const lane value = (lane)((bits)(even + odd * rest) + ((bits)shifted << MANTISSA_BITS));
  return where_below(all(EXP_FLOOR), x, value, all(0));
}

/* A switch and the derivative of its logarithm, so that switches combine by product and sum. */
typedef struct {
  lane value, log_slope;
} factor;

/* The smooth step of t, which grows at `rate` with the distance. */
PS_INLINE factor step_factor(lane t, lane rate) {
  t = clamp_to_unit(t);
  const lane value = smoothstep(t);
  return (factor){value, rate * smoothstep_slope(t) * reciprocal(maximum(value, all(TINY)))};
}

#endif
