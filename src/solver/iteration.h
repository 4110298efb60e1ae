/* The state of a solve, and the steps from which the solver builds its strategies. */
#ifndef PS_ITERATION_H
#define PS_ITERATION_H

#include "solver/anderson.h"
#include "solver/predictor.h"
#include "solver/problem.h"

/* What one reduction tells about the guess. Norms are squared, of surface potentials. */
enum {
  PS_INDUCED_NORM = PS_COMMON_SUMS,
  PS_CHANGED_SPHERES, /* since their history was written */
  PS_FIT,
  PS_PRODUCTS = PS_FIT + PS_FIT_SUMS, /* of the residual with those in Anderson's ring */
  PS_SUM_COUNT = PS_PRODUCTS + PS_MAX_FIT,
};

typedef struct {
  ps_problem *problem;
  ps_anderson mixer;
  ps_predictor predictor;
  double *guess;  /* [owned][size] the induced moments */
  double *fields; /* [owned][size] or NULL: where a force pass leaves the incident fields */
  bool guess_is_zero;

  /* Sweeps over a change run in single precision, and the other passes in double. The update of the
   * guess is then known_update + T H change. */
  bool float_changes;
  bool holds_change;             /* the coupling does, and not the guess */
  double *change, *known_update; /* [owned][size] */

  double changed_spheres;
  double sums[PS_SUM_COUNT + 1];
  double residual_norm;
} ps_iteration;

static inline double *ps_guess_of(const ps_iteration *iteration, size_t i) {
  return iteration->guess + i * (size_t)iteration->problem->spheres.size;
}

#endif
