/* Which levels the measured errors call for. */
#ifndef PS_LEVELS_H
#define PS_LEVELS_H

#include "accuracy/measure.h"

/* The cause that takes most beyond its share; the cutoff too, if it is asked for. */
ps_cause ps_worst_cause(const ps_errors *errors, bool with_cutoff);

/* Raises its level if the plan's error is above `room`. False if that is not needed, or at its
 * limit. */
bool ps_tighten(const ps_errors *errors, double room, ps_levels *levels);

/* The lowest level of one cause at which the error may still be within `room`. */
int ps_loosest_level(const ps_plan *plan, const ps_errors *errors, ps_cause cause, double room);

/* A plan that is held cannot follow the spheres into closer quarters, so it starts ahead of them.
 */
ps_levels ps_levels_for_holding(ps_levels levels);

#endif
