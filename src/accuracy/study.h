/* Solves a sample under settings of choice. Nothing is collective: a sample is one process's, and
 * its failures are its own. */
#ifndef PS_STUDY_H
#define PS_STUDY_H

#include "accuracy/sample.h"

typedef struct {
  const ps_plan *plan;
  const ps_runtime *runtime; /* for its threads and its interrupts */
  ps_sample sample;
} ps_study;

/* Under the given plan, or one that is derived from it unless the settings are NULL. False if the
 * solve fails. */
bool ps_study_forces(const ps_study *study, const ps_plan *plan, const polsphere_settings *settings,
                     double (*force)[3]);

#endif
