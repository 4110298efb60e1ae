/* The warm start: each sphere's induced moments, extrapolated from its earlier steps.
 *
 * The prediction is the last solution plus some of its backward differences. Their weights are
 * those that would have predicted the last step best: near 1 on a smooth trajectory, and near 0 on
 * a Brownian one, which extrapolation would harm.
 */
#ifndef PS_HISTORY_H
#define PS_HISTORY_H

#include "spheres/spheres.h"

enum { PS_MAX_DIFFERENCES = 3 };

/* The sums that tell how a solution follows from the earlier ones. */
enum {
  PS_FIT_SIZE,   /* its squared norm */
  PS_FIT_STEP,   /* that of its change */
  PS_FIT_TARGET, /* [differences] their products with that change */
  PS_FIT_GRAM = PS_FIT_TARGET + PS_MAX_DIFFERENCES,
  PS_FIT_CHANGED = PS_FIT_GRAM + PS_MAX_DIFFERENCES * PS_MAX_DIFFERENCES, /* spheres that jumped */
  PS_FIT_SUMS,
};

typedef struct {
  const ps_spheres *spheres;
  int slots, size; /* of each sphere's ring of solutions */
  size_t width;    /* of its row */
  int kept, newest;
  int differences;                       /* in the prediction */
  double weight[PS_MAX_DIFFERENCES + 1]; /* of each solution in it, by age */
  double kappa, sphere_count;            /* at the newest solution */
  double residual; /* the size of the one that is kept with the newest solution; negative if none */

  double *rows; /* [owned][width] the host's, or own_rows */
  double *own_rows;
  size_t own_count;

  double efield[3], efield_step[3]; /* the outside field, and its change since the call before */
  bool field_jumped;
} ps_history;

int ps_history_width(const ps_plan *plan);

/* Takes up the rows. A call that is no timestep keeps only the newest solution. */
polsphere_status ps_open_history(ps_history *history, ps_runtime *runtime, const ps_plan *plan,
                                 const polsphere_system *system, const ps_spheres *spheres);

/* Returns whether the sphere is still the one that its history describes. */
bool ps_predict(const ps_history *history, size_t i, double *guess);

/* Adds a sphere's part to the sums from which the next prediction is fitted. */
void ps_add_to_fit(const ps_history *history, size_t i, const double *solution,
                   double fit[PS_FIT_SUMS]);

/* Whether a solution continues the trajectory, given those sums over all spheres. */
bool ps_continues(const ps_history *history, const double fit[PS_FIT_SUMS], double sphere_count,
                  double kappa);

/* Writes a sphere's solution over its oldest. */
void ps_record(ps_history *history, size_t i, const double *solution);

/* Outside a trajectory a spare slot can hold the residual of the solution that is being recorded.
 * Its size is then set after ps_advance_history(). */
void ps_record_residual(ps_history *history, size_t i, const double *residual);
const double *ps_kept_residual(const ps_history *history, size_t i);

/* Makes the recorded solutions the newest. Without a fit they start a new trajectory. */
void ps_advance_history(ps_history *history, const double *fit, double sphere_count, double kappa);

/* The newest solution stays as a guess, but the next step will not continue from it. */
static inline void ps_end_trajectory(ps_history *history) { history->sphere_count = -1; }

/* The next solve is then no small step from the last, to be followed to the last digit. */
static inline void ps_forget_residual(ps_history *history) { history->residual = -1; }

/* Forgets all but the `count` newest solutions. */
static inline void ps_shorten_history(ps_history *history, int count) {
  if (history->kept > count) history->kept = count;
}

#endif
