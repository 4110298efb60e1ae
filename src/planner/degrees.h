/* The degree of each material: the one that was given, or the least that keeps the accuracy. */
#ifndef PS_DEGREES_H
#define PS_DEGREES_H

#include "plan/survey.h"

/* Fills in the roles' degrees, nmax and the sources' degree, with or without summary.contact. */
polsphere_status ps_choose_degrees(ps_runtime *runtime, ps_plan *plan, int highest);

/* What a sphere of this surface and radius meets among the plan's. */
ps_surroundings ps_surroundings_of(const ps_plan *plan, ps_boundary boundary, double radius);

#endif
