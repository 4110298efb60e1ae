/* The energy that the nonlinear equation adds to a pair of the linear model, against the gap. */
#ifndef PS_NONLINEAR_DIFFERENCE_H
#define PS_NONLINEAR_DIFFERENCE_H

#include "kernels/correction_table.h"
#include "model/body.h"
#include "terms/nonlinear/memo.h"

/* In the unit of a table, and over the sum of the two squared potentials. What is left varies
 * slowly with the radii and with kappa. */
typedef struct {
  double numbers[2 * (PS_CORRECTION_INTERVALS + 1)]; /* values, and then slopes with the place */
  double potential[2];                               /* effective */
} ps_difference;

/* In Debye lengths. */
ps_gap_axis ps_correction_axis(void);

/* The stand-ins are reduced, as the bodies are. A solve that fails is a fault that waits. */
polsphere_status ps_find_difference(ps_memo *memo, ps_fault *fault, const ps_real_body bodies[2],
                                    const ps_boundary stand_ins[2], ps_difference *difference);

#endif
