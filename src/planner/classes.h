/* Sorts the materials into a few classes, so that a pair costs what its own two spheres need. */
#ifndef PS_CLASSES_H
#define PS_CLASSES_H

#include "plan/survey.h"

/* Follows the degrees. */
void ps_sort_into_classes(ps_plan *plan);

#endif
