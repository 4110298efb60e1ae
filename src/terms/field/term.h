/* A uniform applied field. No contact takes a part of the response to it, and no overlap damps it.
 */
#ifndef PS_FIELD_TERM_H
#define PS_FIELD_TERM_H

#include "terms/outside.h"

extern const ps_term ps_term_of_applied_field;

/* Refuses one that is not finite, or that the settings do not plan for. */
polsphere_status ps_check_field(ps_fault *fault, const ps_plan *plan, const double efield[3]);

#endif
