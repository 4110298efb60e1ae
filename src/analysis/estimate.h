/* How far the force is from convergence. */
#ifndef PS_ESTIMATE_H
#define PS_ESTIMATE_H

#include "analysis/analysis.h"
#include "analysis/nonlinear_error.h"

/* Collective. */
polsphere_status ps_estimate_error(ps_analysis *analysis, ps_yardstick *yardstick, bool periodic,
                                   polsphere_estimate *estimate, ps_nonlinear_error *nonlinear);

#endif
