/* How far from the nonlinear equation the pairs are that stay linear. */
#ifndef PS_LINEAR_PAIRS_H
#define PS_LINEAR_PAIRS_H

#include "accuracy/study.h"

/* The one that stands for them: the strongest, at the gap that carries most of their force. Only
 * doubles, so that it can travel between processes. */
typedef struct {
  double error;      /* of the plan's force on the cluster, as a share of it; 0 if there is none */
  double surface[2]; /* materials, with walls counted after them */
  double gap;        /* in Debye lengths */
  double potential;  /* the higher of the two, in kT / e */
  /* Of the converged linear model and of DLVO, as signed shares of the true force: the worst at the
   * gaps around that one. Both are measured only beside zeta, bare, groups or a pattern. */
  double linear_miss, dlvo_miss;
} ps_linear_pair;

/* Between unit potentials, in the units of model/body.h. */
double ps_dlvo_force(double first_radius, double second_radius, double gap);

/* PS_LEFT_LINEAR, unless a sphere of the sample takes part in the nonlinear equation. */
int ps_species_in_sample(const ps_study *study, int i);

/* Over the pairs of the cluster's first `inner` spheres. */
ps_linear_pair ps_judge_linear_pairs(const ps_study *study, int inner);

#endif
