/* The degrees of caps that lie above a sphere's own, which only its close neighbours feel.
 *
 * To the solver they are one more outside field, found by a pass before its own. A pass after those
 * gives their forces and torques.
 */
#ifndef PS_CAPS_TERM_H
#define PS_CAPS_TERM_H

#include "terms/term.h"

extern const ps_term ps_term_of_caps;

#endif
