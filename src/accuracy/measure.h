/* The one measurement: how the forces of a step change as its causes of error are refined in turn.
 */
#ifndef PS_MEASURE_H
#define PS_MEASURE_H

#include "solve/solver.h"

/* The finer plans, which are kept for their tables. They start as all zeros. */
typedef struct {
  ps_plan of_modes, of_all;
} ps_references;

/* A step that has just been taken. */
typedef struct {
  ps_runtime *runtime;
  const ps_plan *plan;
  ps_references *references;
  const polsphere_system *system;
  const ps_solver *solver;
  const double *force, *torque; /* [owned][3]; the second may be NULL */
  bool is_periodic;
} ps_taken_step;

/* RMS errors over the RMS force, or those of the torques where they are larger. */
typedef struct {
  bool valid;           /* there was something to compare with */
  bool failed;          /* a finer solve did not converge */
  bool is_past_model;   /* too many spheres overlap */
  bool modes_are_spent; /* the caps have as many as they can */
  double of[PS_CAUSES];
  double plan;    /* of all causes but the cutoff, at once */
  double scatter; /* the share by which that may differ in the next configuration */
  double force;   /* the root of its sum of squares */
  /* [owned + ghosts][3] from the given pool, if forces cancel and a shaken copy was measured. */
  const double *shaken;
} ps_errors;

/* Of the causes that follow the spheres' places, and not their motion. */
static inline double ps_structural_error(const ps_errors *errors) {
  return hypot(hypot(errors->of[PS_RANGES], errors->of[PS_MESH]),
               hypot(hypot(errors->of[PS_MODES], errors->of[PS_DEGREES]), errors->of[PS_CUTOFF]));
}

/* Forces that are this much weaker than on a shaken copy count as cancelled. */
enum { PS_CANCELLED = 10 };

/* A torque is judged against no less than this share of the force times the radius. */
#define PS_LEAST_LEVER 1e-3

/* Collective. Only a controlled plan is compared with finer degrees and ranges. */
polsphere_status ps_measure_errors(const ps_taken_step *step, bool with_cutoff, ps_pool *pool,
                                   ps_errors *errors);

/* Collective. What sweeps, ranges and degrees leave together, by a single solve; infinite if that
 * fails. */
polsphere_status ps_measure_briefly(const ps_taken_step *step, double *error);

#endif
