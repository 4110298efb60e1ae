/* The ways to the next guess. Each leaves it in the coupling, and none needs a reduction.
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

/* Collective. The mixer's blend, or the update of one full sweep, and then a near sweep if asked.
 */
polsphere_status ps_guess_from_blend(ps_iteration *iteration, bool with_near);
polsphere_status ps_guess_from_sweep(ps_iteration *iteration, bool with_near);

#endif
