/* The warm start: each sphere's induced moments, extrapolated from its earlier steps.
 *
 * The prediction is the last solution plus a blend of its backward differences. The blend is the
 * one that would have predicted the last step best: near 1 on a smooth trajectory, and near 0 on a
 * Brownian one, which extrapolation would harm.
 */
#ifndef PS_PREDICTOR_H
#define PS_PREDICTOR_H

#include "model/spheres.h"

enum {
  PS_MAX_DIFFERENCES = 3,
  PS_FIT_SUMS = PS_MAX_DIFFERENCES * (PS_MAX_DIFFERENCES + 1), /* a Gram matrix and a right side */
};

typedef struct {
  int slots, size; /* of each sphere's ring of solutions */
  int kept, newest;
  int differences; /* in the blend */
  double blend[PS_MAX_DIFFERENCES];
  double kappa, spheres; /* at the newest solution */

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

/* Fits the blend and opens a slot; NULL sums start the trajectory anew. Then record every sphere.
 */
void ps_advance_history(ps_predictor *predictor, const double *sums);
void ps_record(const ps_predictor *predictor, const ps_spheres *spheres, size_t i,
               const double *solution);

/* Whether a number that the solution depends on has jumped, rather than drifted. */
bool ps_has_jumped(double before, double now);

#endif
