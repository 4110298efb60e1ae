/* When the pairs may run in single precision. */
#ifndef PS_PRECISION_H
#define PS_PRECISION_H

#include "model/spheres.h"

/* Whether the settings hide the rounding of floats, and the recurrences stay in their range. */
bool ps_allows_floats(const ps_plan *plan);

/* Whether rounding this process's positions to floats would cost a tenth of the accuracy. */
bool ps_is_too_far_for_floats(const ps_plan *plan, const ps_spheres *spheres);

#endif
