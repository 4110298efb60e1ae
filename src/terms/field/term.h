/* The uniform field: the applied one, and without salt that of the walls. No contact takes a part
 * of the response to it, and no overlap damps it. */
#ifndef PS_FIELD_TERM_H
#define PS_FIELD_TERM_H

#include "terms/outside.h"

extern const ps_term ps_term_of_uniform_field;

/* Refuses an applied one that is not finite, that the settings do not plan for, or that a wall
 * would short. */
polsphere_status ps_check_field(ps_fault *fault, const ps_plan *plan, const double efield[3]);

#endif
