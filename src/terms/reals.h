/* Rows of floats or doubles, whichever the kernels use, seen as doubles. */
#ifndef PS_REALS_H
#define PS_REALS_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

static inline size_t ps_real_size(bool single) { return single ? sizeof(float) : sizeof(double); }

static inline void ps_store_real(bool single, void *row, size_t k, double value) {
  if (single)
    ((float *)row)[k] = (float)value;
  else
    ((double *)row)[k] = value;
}

/* The commonest short row is cleared without a call. */
static inline void ps_clear_quads(bool single, void *row, size_t count) {
  if (single && count == 4)
    memset(row, 0, 4 * sizeof(float));
  else
    memset(row, 0, count * ps_real_size(single));
}

/* NOLINTBEGIN(bugprone-branch-clone): the check cannot see into an OpenMP loop. */

static inline void ps_store_reals(bool single, void *row, size_t count, double scale,
                                  const double *values) {
  if (single) {
#pragma omp simd
    for (size_t k = 0; k < count; k++) ((float *)row)[k] = (float)(scale * values[k]);
  } else {
#pragma omp simd
    for (size_t k = 0; k < count; k++) ((double *)row)[k] = scale * values[k];
  }
}

static inline void ps_load_reals(bool single, const void *row, size_t count, double scale,
                                 double *values) {
  if (single) {
#pragma omp simd
    for (size_t k = 0; k < count; k++) values[k] = scale * ((const float *)row)[k];
  } else {
#pragma omp simd
    for (size_t k = 0; k < count; k++) values[k] = scale * ((const double *)row)[k];
  }
}

static inline void ps_add_reals(bool single, void *row, size_t count, double scale,
                                const double *values) {
  if (single) {
    for (size_t k = 0; k < count; k++) ((float *)row)[k] += (float)(scale * values[k]);
  } else {
    for (size_t k = 0; k < count; k++) ((double *)row)[k] += scale * values[k];
  }
}

static inline void ps_multiply_reals(bool single, void *row, size_t count, const double *factors) {
  if (single) {
#pragma omp simd
    for (size_t k = 0; k < count; k++) ((float *)row)[k] *= (float)factors[k];
  } else {
#pragma omp simd
    for (size_t k = 0; k < count; k++) ((double *)row)[k] *= factors[k];
  }
}

/* Adds `from` to `to`, and leaves it zero. */
static inline void ps_move_reals(bool single, void *to, void *from, size_t count) {
  if (single) {
#pragma omp simd
    for (size_t k = 0; k < count; k++) ((float *)to)[k] += ((float *)from)[k];
  } else {
#pragma omp simd
    for (size_t k = 0; k < count; k++) ((double *)to)[k] += ((double *)from)[k];
  }
  memset(from, 0, count * ps_real_size(single));
}

/* NOLINTEND(bugprone-branch-clone) */

#endif
