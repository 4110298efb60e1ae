/* The law of the pairs of every two classes. */
#ifndef PS_LAWS_H
#define PS_LAWS_H

#include "plan/survey.h"

/* Follows the classes, the expansions and the contacts. */
polsphere_status ps_write_laws(ps_runtime *runtime, ps_plan *plan);

#endif
