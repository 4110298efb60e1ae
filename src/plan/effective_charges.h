/* The charges of zeta, bare and groups for any radius, from a table that fills as radii turn up. */
#ifndef PS_EFFECTIVE_CHARGES_H
#define PS_EFFECTIVE_CHARGES_H

#include "plan/survey.h"

/* Makes room for the table, if some material needs one. */
polsphere_status ps_provide_effective_charges(ps_runtime *runtime, ps_plan *plan);

/* For a sphere with one of those. It may add to the table, so only one thread may call it. */
double ps_look_up_effective_charge(const ps_plan *plan, ps_identity sphere);

#endif
