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

static inline double ps_load_real(bool single, const void *row, size_t k) {
  return single ? ((const float *)row)[k] : ((const double *)row)[k];
}

static inline void ps_add_real(bool single, void *row, size_t k, double value) {
  ps_store_real(single, row, k, ps_load_real(single, row, k) + value);
}

/* For rows of whole quads, which are too short for the setup of a general loop. The factors are in
 * the same format, or NULL for 1. */
typedef float ps_floats __attribute__((vector_size(16), aligned(4), may_alias));
typedef double ps_doubles __attribute__((vector_size(16), aligned(8), may_alias));

static inline void ps_copy_quads(bool single, void *to, const void *from, size_t count,
                                 const void *factors) {
  for (size_t k = 0; single && k < count / 4; k++)
    ((ps_floats *)to)[k] = ((const ps_floats *)from)[k] *
                           (factors ? ((const ps_floats *)factors)[k] : (ps_floats){1, 1, 1, 1});
  for (size_t k = 0; !single && k < count / 2; k++)
    ((ps_doubles *)to)[k] = ((const ps_doubles *)from)[k] *
                            (factors ? ((const ps_doubles *)factors)[k] : (ps_doubles){1, 1});
}

static inline void ps_sum_quads(bool single, void *to, const void *from, size_t count,
                                const void *factors) {
  for (size_t k = 0; single && k < count / 4; k++)
    ((ps_floats *)to)[k] += ((const ps_floats *)from)[k] *
                            (factors ? ((const ps_floats *)factors)[k] : (ps_floats){1, 1, 1, 1});
  for (size_t k = 0; !single && k < count / 2; k++)
    ((ps_doubles *)to)[k] += ((const ps_doubles *)from)[k] *
                             (factors ? ((const ps_doubles *)factors)[k] : (ps_doubles){1, 1});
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
