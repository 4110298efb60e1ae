/* How the spheres around a change answer it.
 *
 * The change leaves each member with a further residual r, which could shift the energy by about
 * r . r / |T|: its unrest. Only the most restless members are solved for, and their number grows
 * until the sum of the unrest is small enough. So the work follows the accuracy and the screening,
 * and not the size of the system. */
#ifndef PS_RELAXATION_H
#define PS_RELAXATION_H

#include "moves/trial.h"

/* It starts as all zeros. Its arrays are in the pool of the patch. */
typedef struct {
  size_t known;     /* the members that have a residual */
  double *residual; /* [members][size] less the one that the kept record has */
  double *step;     /* [members][size] the field of the step that is being taken */
  double *unrest;   /* [members] */
  double *standing; /* [members] the unrest of the kept record */
  double *softness; /* [kinds][size] 1 / |T|, or 0 */
} ps_relaxation;

/* What a change of the energy may be off by, beside the errors of the plan. */
static inline double ps_allowed_error(const ps_plan *plan, double change) {
  return ps_tolerance_at(&plan->settings, PS_SWEEPS, 0) * fabs(change);
}

/* Follows ps_exchange_pairs(). */
polsphere_status ps_relax(ps_relaxation *relaxation, ps_trial *trial);

#endif
