/* The force's distance from that of the nonlinear equation. */
#ifndef PS_NONLINEAR_ERROR_H
#define PS_NONLINEAR_ERROR_H

#include "accuracy/linear_pairs.h"

/* Only doubles, so that it can travel between processes. */
typedef struct {
  double error;     /* the whole, as a share of the force */
  double many_body; /* the part of the pairs that are corrected: that of their response, */
  double cut_off;   /* and of a cutoff beside a mesh */
  double between;   /* the potential in the solvent between the spheres, in kT / e */
  ps_linear_pair pair;
} ps_nonlinear_error;

/* The cluster that was just solved: the plan's forces on its spheres, and the best known. */
typedef struct {
  int inner;
  double (*given)[3], (*converged)[3];
  double (*scratch)[3];
} ps_solved_cluster;

ps_nonlinear_error ps_study_nonlinear_error(const ps_study *study, ps_solved_cluster cluster);

/* Collective. Gives every process the largest. */
polsphere_status ps_share_nonlinear_error(ps_runtime *runtime, ps_nonlinear_error *found);

#endif
