/* When the pairs may run in single precision. */
#ifndef PS_PRECISION_H
#define PS_PRECISION_H

#include "model/spheres.h"

typedef enum {
  PS_NO_FLOATS,
  PS_FLOAT_CHANGES, /* sweeps over a small change of the moments, whose rounding is smaller still */
  PS_ALL_FLOATS,    /* every pass, as the accuracy hides the rounding */
} ps_float_use;

/* What the settings allow in a timestep. */
ps_float_use ps_allowed_floats(const ps_plan *plan);

/* Whether rounding this process's positions to floats would cost too much for that use. */
bool ps_is_too_far_for_floats(const ps_plan *plan, const ps_spheres *spheres);

#endif
