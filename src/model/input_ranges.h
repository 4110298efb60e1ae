/* The ranges within which numbers are taken. A NaN is in none. */
#ifndef PS_INPUT_RANGES_H
#define PS_INPUT_RANGES_H

#include <math.h>
#include <stdbool.h>

/* Beyond these a square or a product of inputs would overflow. */
#define PS_LARGEST_INPUT 1e50
#define PS_SMALLEST_LENGTH 1e-30

enum { PS_LARGEST_PH = 100 };

static inline bool ps_within(double value, double low, double high) {
  return value >= low && value <= high;
}

static inline bool ps_is_moderate(double value) { return fabs(value) <= PS_LARGEST_INPUT; }

static inline bool ps_is_radius(double value) {
  return value == 0 || ps_within(value, PS_SMALLEST_LENGTH, PS_LARGEST_INPUT);
}

#endif
