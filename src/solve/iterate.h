/* The one loop that improves a guess: a pass, a mix of the last updates, and sweeps over the
 * change. */
#ifndef PS_ITERATE_H
#define PS_ITERATE_H

#include "solve/anderson.h"
#include "solve/guess.h"

typedef struct {
  double tol;     /* with 0, all sweeps are made with no look at the residual, and no mixing */
  int last_sweep; /* at which to give up, as the report counts them */
  int depth;      /* of Anderson's ring; with 0 each update is taken as it is, to save memory */
  int follow_ups; /* sweeps over the change after each pass; counted only at a tol of 0 */
  bool near_only; /* they cross the narrow gaps alone */
} ps_effort;

typedef struct {
  ps_anderson mixer;
  double rate; /* by which a sweep last shrank the mixed residual */
  /* A sweep over a change gives the update of the guess as known_update + T H change. */
  double *change, *known_update;
} ps_convergence;

/* Collective. Starts from the guess in the operator. The answer is filled if the residual ends
 * within tol, or if that is 0. */
polsphere_status ps_iterate(ps_convergence *convergence, ps_iteration *iteration, ps_effort effort);

#endif
