/* The pass that tells how good a guess is, and what follows from it. */
#ifndef PS_EXAMINE_H
#define PS_EXAMINE_H

#include "solver/iteration.h"

typedef enum {
  PS_BY_SWEEP,  /* leaves the update in the mixer */
  PS_BY_FORCES, /* the same, and writes the outputs */
  PS_AS_FINAL,  /* writes the outputs, and records the update in the history instead */
} ps_examination;

/* Collective, with one reduction. Leaves the sums, and the residual in the report. */
polsphere_status ps_examine_guess(ps_iteration *iteration, ps_examination how);

/* Whether the residual is within tol, or is only the rounding of the fixed moments. */
bool ps_has_converged(const ps_iteration *iteration);

/* Records the mixer's newest update in the history. */
void ps_record_solution(ps_iteration *iteration);

#endif
