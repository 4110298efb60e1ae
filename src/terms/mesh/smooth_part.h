/* The smooth part g of exp(-kappa r) / r, as a table for the pairs, which must take it back out.
 *
 * It is a sum of Gaussians: 2 / sqrt(pi) times the integral of exp(-r^2 t^2 - kappa^2 / 4 t^2) over
 * t from 0 to 1. The table holds B_k = (-d / r dr)^k g.
 */
#ifndef PS_MESH_SMOOTH_PART_H
#define PS_MESH_SMOOTH_PART_H

#include "base/runtime.h"
#include "plan/ewald.h"

typedef struct ps_smooth_part {
  double kappa, step;
  int functions, intervals;
  double *cubics; /* [intervals][functions][4] in the place within the interval */
  float *single_cubics;
  double own[PS_MAX_MESH_DEGREE + 1]; /* the coupling of each degree to itself, at one place */
} ps_smooth_part;

/* Does nothing if the table serves already. */
polsphere_status ps_tabulate_smooth_part(ps_runtime *runtime, double kappa, int degree,
                                         double accuracy, double reach, ps_smooth_part *table);

#endif
