/* What a given order, degree or equation leaves, found by solving a cluster with tighter settings.
 */
#ifndef PS_TRUNCATION_H
#define PS_TRUNCATION_H

#include "accuracy/measure.h"
#include "accuracy/nonlinear_error.h"

/* Collective. Fills in those parts of the estimate, at these positions unless they are NULL. */
polsphere_status ps_study_truncation(const ps_taken_step *step, const double *position,
                                     polsphere_estimate *estimate, ps_nonlinear_error *nonlinear);

/* One expected to bring this error within the aim, or 0 if it is there. Where spheres crowd, the
 * error falls only as the root of the accuracy. */
static inline double ps_better_accuracy(const ps_plan *plan, double error) {
  const double aim = ps_aim(&plan->settings);
  return error > aim ? fmax(aim * ps_square(aim / error / 3), 1e-8) : 0;
}

#endif
