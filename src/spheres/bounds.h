/* The smallest box along the axes that holds some spheres. */
#ifndef PS_BOUNDS_H
#define PS_BOUNDS_H

#include "base/runtime.h"

#include <math.h>

typedef struct {
  double low[3], high[3];
} ps_bounds;

static inline ps_bounds ps_empty_bounds(void) {
  return (ps_bounds){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
}

static inline void ps_enclose(ps_bounds *box, const double centre[3], double radius) {
  for (int d = 0; d < 3; d++) {
    box->low[d] = fmin(box->low[d], centre[d] - radius);
    box->high[d] = fmax(box->high[d], centre[d] + radius);
  }
}

static inline bool ps_is_empty(const ps_bounds *box) { return box->low[0] > box->high[0]; }

/* Collective. Grows the box to hold those of all processes. */
polsphere_status ps_join_bounds(ps_runtime *runtime, ps_bounds *box);

/* 0 if it is empty. */
double ps_diagonal(const ps_bounds *box);

#endif
