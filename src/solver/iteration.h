/* The steps from which the solver builds its strategies. Each is one loop over the spheres. */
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
  double *guess;  /* [owned][size] the induced moments that the coupling holds */
  double *fields; /* [owned][size] or NULL: where a force pass leaves the incident fields */
  bool guess_is_zero;
  double changed_spheres;
  double sums[PS_SUM_COUNT + 1];
} ps_iteration;

/* Each sets the guess and puts it into the coupling. */
void ps_guess_zero(ps_iteration *iteration);
void ps_guess_from_history(ps_iteration *iteration);
void ps_guess_from_blend(ps_iteration *iteration);
void ps_keep_guess(ps_iteration *iteration);

/* Collective, with no reduction: one sweep, whose update is the next guess. */
polsphere_status ps_sweep_plainly(ps_iteration *iteration);

/* Collective, with one reduction: a sweep, or a force pass that also writes the outputs. Leaves the
 * update in the mixer, the sums, and the residual in the report. */
polsphere_status ps_examine_guess(ps_iteration *iteration, bool with_forces);

/* Whether the residual is within tol, or is only the rounding of the fixed moments. */
bool ps_has_converged(const ps_iteration *iteration);

/* Writes the newest update into the history. */
void ps_record_solution(ps_iteration *iteration);

#endif
