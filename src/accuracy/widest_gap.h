/* A run may look nothing like its start, so a cutoff is not judged against the present force, but
 * against that of neighbours at the widest gap where they may come to sit. */
#ifndef PS_WIDEST_GAP_H
#define PS_WIDEST_GAP_H

#include "accuracy/census.h"

/* Needs salt. */
double ps_widest_gap(const ps_plan *plan, const ps_census *census, const polsphere_box *box);

#endif
