/* The estimate that users see: the measured errors, and those of choices that the accuracy does not
 * cover. */
#ifndef PS_ESTIMATE_H
#define PS_ESTIMATE_H

#include "accuracy/measure.h"
#include "accuracy/nonlinear_error.h"

/* Collective. The parts that take the study of a cluster stay as they are, unless that is asked
 * for. The error of the cutoff may be corrected. */
polsphere_status ps_write_estimate(const ps_taken_step *step, bool studies, ps_errors *errors,
                                   polsphere_estimate *estimate, ps_nonlinear_error *nonlinear);

#endif
