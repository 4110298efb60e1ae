/* Sorts the surfaces that the nonlinear equation gets into those that share their tables. */
#ifndef PS_NONLINEAR_SORTING_H
#define PS_NONLINEAR_SORTING_H

#include "plan/survey.h"
#include "terms/nonlinear/corrections.h"

/* Numbers all that the plan's surfaces do not leave linear. False if there are too many. */
bool ps_sort_into_species(ps_plan *plan);

/* Whether there are spheres, and something has a charge. */
bool ps_has_pair_to_correct(const ps_corrections *tables);

#endif
