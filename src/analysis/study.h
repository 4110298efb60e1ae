/* Solves parts of a sample under settings of choice, and counts the work. Nothing is collective: a
 * sample is one process's, and its failures are its own. */
#ifndef PS_STUDY_H
#define PS_STUDY_H

#include "analysis/sample.h"

/* The plan that stands for convergence. Its contact tables cost far more than the rest of an
 * estimate, so small ones are kept for the next. It starts as all zeros. */
typedef struct {
  ps_fault fault;
  polsphere_host host;
  ps_runtime runtime;
  ps_plan plan;
} ps_yardstick;

size_t ps_yardstick_bytes(const ps_yardstick *yardstick);
void ps_free_yardstick(ps_yardstick *yardstick);

typedef struct {
  const ps_plan *plan;
  ps_yardstick *yardstick;
  ps_pool *pool;
  int threads;
  struct ps_interrupt *interrupt;
  ps_sample sample;
  double work; /* so far, roughly in nanoseconds */
} ps_study;

enum { PS_SWEEPS_AFRESH = 12 }; /* about what a solve takes without a history */

/* NULL settings are the plan's. Each returns false if the solve fails. */
bool ps_study_forces(ps_study *study, const polsphere_settings *settings,
                     const polsphere_system *system, double (*force)[3]);
bool ps_study_by_yardstick(ps_study *study, const polsphere_settings *settings,
                           const polsphere_system *system, double (*force)[3]);

/* For a plan with contacts: the sum of the exact forces between every two. */
bool ps_study_pairs_alone(ps_study *study, const polsphere_system *system, double (*force)[3]);

/* The pairs of the cluster that lie within the cutoff. */
double ps_count_cluster_pairs(ps_study *study);

/* The plan's settings for the fixed charges alone, which are cheap for any number of pairs. */
polsphere_settings ps_first_order(const ps_plan *plan);

#endif
