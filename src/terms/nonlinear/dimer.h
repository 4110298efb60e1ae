/* The force between two bodies, under the nonlinear equation or in the linear model. */
#ifndef PS_NONLINEAR_DIMER_H
#define PS_NONLINEAR_DIMER_H

#include "base/fault.h"
#include "model/body.h"

typedef enum { PS_LINEAR, PS_NONLINEAR } ps_equation;

/* Fills forces[count], positive if they repel, in eps0 eps (kT / e)^2. The gaps are in Debye
 * lengths; each solve starts from the last, so they should fall. A solve that fails is a fault that
 * waits for the next reduction, as other processes may not need this pair. After any fault the
 * forces are 0. */
polsphere_status ps_solve_dimer(ps_fault *fault, const ps_real_body bodies[2], ps_equation equation,
                                int count, const double *gaps, double *forces);

#endif
