/* Two spheres, solved to any degree: what their private responses add to the coupling H. */
#ifndef PS_TWO_BODY_H
#define PS_TWO_BODY_H

#include "contact/bodies.h"

/* For gaps that rise from 0, fills values[count][quads][PS_QUAD] with (1 - H Tp)^-1 H - H over
 * exp(-2 kappa gap) / distance, and slopes with its derivative in the gap. Singular equations are a
 * fault that waits for the next reduction, as other processes may not need this pair. After any
 * fault the numbers mean nothing. */
polsphere_status ps_solve_two_body(ps_fault *fault, const ps_two_body *pair, int count,
                                   const double *gaps, double *values, double *slopes);

#endif
