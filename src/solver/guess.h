/* The ways to the next guess. Each leaves it or its change in the coupling, with no reduction.
 *
 * A near sweep adds what the last change of the guess induces across the narrow gaps alone. That is
 * most of what a full sweep would add, for a fraction of its cost. Full sweeps still decide what
 * the solution is.
 */
#ifndef PS_GUESS_H
#define PS_GUESS_H

#include "solver/iteration.h"

void ps_guess_zero(ps_iteration *iteration);
void ps_guess_from_history(ps_iteration *iteration);
void ps_keep_guess(ps_iteration *iteration);

typedef struct {
  bool near_sweep;   /* follows the blend */
  bool leave_change; /* for a sweep in single precision; needs float_changes */
} ps_blend_request;

/* Collective. */
polsphere_status ps_guess_from_blend(ps_iteration *iteration, ps_blend_request request);

typedef enum { PS_NO_SECOND_SWEEP, PS_NEAR_SECOND_SWEEP, PS_FULL_SECOND_SWEEP } ps_second_sweep;

/* Collective. One full sweep, and perhaps a second over the change that it made. */
polsphere_status ps_guess_from_sweeps(ps_iteration *iteration, ps_second_sweep second);

#endif
