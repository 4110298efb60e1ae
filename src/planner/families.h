/* Designs the contact tables: which materials share them, and how far and fine they are. */
#ifndef PS_FAMILIES_H
#define PS_FAMILIES_H

#include "plan/survey.h"

/* Solved radii of all families. The pairs of them are what takes the time. */
enum { PS_MAX_NODES = PS_MAX_FAMILIES - 1 };

/* Whether the families could be few enough, by the surfaces alone. */
bool ps_has_few_surfaces(const ps_plan *plan);

/* Follows the classes. False if there are too many. */
bool ps_sort_into_families(ps_plan *plan);

/* Follows the families. The highest degree at which their tables would fit the memory. */
int ps_affordable_degree(ps_plan *plan);

polsphere_status ps_design_tables(ps_runtime *runtime, ps_plan *plan);

#endif
