/* The warm start: each sphere's induced moments, extrapolated from its earlier steps.
 *
 * The prediction is the last solution plus a blend of its backward differences. The blend is the
 * one that would have predicted the last step best: near 1 on a smooth trajectory, and near 0 on a
 * Brownian one, which extrapolation would harm.
 */
#ifndef PS_PREDICTOR_H
#define PS_PREDICTOR_H

#include "model/spheres.h"

enum { PS_MAX_DIFFERENCES = 3 };

/* The sums that tell how a solution follows from the earlier ones. */
enum {
  PS_FIT_SIZE,   /* its squared norm */
  PS_FIT_STEP,   /* that of its change */
  PS_FIT_TARGET, /* [differences] their products with that change */
  PS_FIT_GRAM = PS_FIT_TARGET + PS_MAX_DIFFERENCES,
  PS_FIT_SUMS = PS_FIT_GRAM + PS_MAX_DIFFERENCES * PS_MAX_DIFFERENCES,
};

typedef struct {
  int slots, size; /* of each sphere's ring of solutions */
  int kept, newest;
  int differences;                      /* in the blend */
  double share[PS_MAX_DIFFERENCES + 1]; /* of each solution in it, by age */
  double kappa, spheres;                /* at the newest solution */

  double *rows; /* [owned][width] the host's, or own_rows */
  double *own_rows;
  size_t own_count;
} ps_predictor;

int ps_history_width(const ps_plan *plan);

/* Takes up the history. A step that does not follow the last one keeps only the newest solution. */
polsphere_status ps_open_history(ps_predictor *predictor, ps_runtime *runtime, const ps_plan *plan,
                                 const polsphere_system *system);

/* Returns whether the sphere is still the one that its history describes. */
bool ps_predict(const ps_predictor *predictor, const ps_spheres *spheres, size_t i, double *guess);

/* Adds a sphere's part to the sums from which the next blend is fitted. */
void ps_add_to_fit(const ps_predictor *predictor, const ps_spheres *spheres, size_t i,
                   const double *solution, double sums[PS_FIT_SUMS]);

/* Whether the solution bears no likeness to the last one, given those sums over all spheres. */
static inline bool ps_is_unrelated(const double sums[PS_FIT_SUMS]) {
  return sums[PS_FIT_STEP] > 0.25 * sums[PS_FIT_SIZE];
}

/* Writes a sphere's solution over its oldest. */
void ps_record(const ps_predictor *predictor, const ps_spheres *spheres, size_t i,
               const double *solution);

/* Makes the recorded solutions the newest, and fits the blend. NULL sums start a new trajectory. */
void ps_advance_history(ps_predictor *predictor, const double *sums);

/* Whether a number that the solution depends on has jumped, rather than drifted. */
bool ps_has_jumped(double before, double now);

#endif
