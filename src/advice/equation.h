/* Which pairs follow the nonlinear equation, and how the others could. */
#ifndef PS_EQUATION_H
#define PS_EQUATION_H

#include "advice/adviser.h"

/* Once there is a plan. */
void ps_advise_on_equation(const ps_consultation *on);

/* What to do so that the pair of these two surfaces follows it. */
ps_phrase ps_cure_for_linear_pair(const ps_consultation *on, int first, int second);

#endif
