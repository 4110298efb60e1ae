/* When the terms may run in single precision. Nothing outside this folder knows that they do. */
#ifndef PS_PRECISION_H
#define PS_PRECISION_H

#include "terms/term.h"

/* For passes over whole moments, and over small changes of them, whose rounding is smaller. */
typedef struct {
  ps_format whole, change;
} ps_formats;

ps_formats ps_exact_formats(void);

/* The cheapest that the settings allow in a timestep, given the totals of the last one. */
ps_formats ps_fast_formats(const ps_plan *plan, const ps_totals *last);

/* Whether this step's totals bear that choice out. */
bool ps_format_held(const ps_plan *plan, ps_format format, const ps_totals *now);

/* Whether rounding this process's positions to floats would show in the force. */
bool ps_is_too_far_for_floats(const ps_plan *plan, const ps_spheres *spheres);

#endif
