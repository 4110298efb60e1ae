/* The control of the error: a step is watched, measured when that is due, and taken again under a
 * tighter or looser plan if the measurement says so. */
#ifndef PS_CONTROL_H
#define PS_CONTROL_H

#include "accuracy/nonlinear_error.h"
#include "accuracy/watch.h"

/* What the last measurement has found, for the report and the advice. */
typedef struct {
  ps_errors errors;
  double total; /* of all that the accuracy covers */
  polsphere_estimate estimate;
  ps_nonlinear_error nonlinear;
  long number; /* counts those that are to be told */
  bool is_first, was_held, has_tightened, has_loosened;
} ps_finding;

/* It starts as all zeros. */
typedef struct {
  uint64_t input,
      generation; /* a hash of what the levels were chosen for, and of which plan it is */
  ps_references references;
  ps_watch watch;
  ps_finding finding;
  double bound; /* that the levels were last fitted to; infinite if they could not be */
  long calls, next_loosening, loosening_pause, next_study;
  long high_in_a_row;  /* measurements of a held plan that called for a warning */
  double least_cutoff; /* that the next choice of one must reach, */
  uint64_t cutoff_key; /* while the settings have this hash */
  double *force;       /* for a caller that wants none */
} ps_control;

typedef struct {
  ps_runtime *runtime; /* that holds the plan */
  ps_solver *solver;
  ps_plan *plan;
  const polsphere_system *system;
  polsphere_output output;
  bool is_periodic;    /* need not be set if the box or a lone process's ghosts show it */
  bool wants_estimate; /* now, whatever the settings and the watch say */
} ps_step;

/* Collective. */
polsphere_status ps_take_controlled_step(ps_control *control, ps_step step);

/* What measurements have shown that `cutoff auto` needs under these settings, or 0. */
double ps_least_cutoff(const ps_control *control, const polsphere_settings *settings);

#endif
