/* The columns of T H come from sweeps over unit moments, so images, weights and switches need no
 * second implementation. The unknowns are scaled to surface potentials, which suits the pivoting.
 */
#include "solver/direct.h"

#include "solver/dense.h"

#include <math.h>
#include <string.h>

/* Sweeps the moments that were put, and gives the scaled response. */
static polsphere_status respond_to_moments(ps_problem *problem, double *column) {
  PS_TRY(ps_apply(problem, (ps_pass_request){.kind = PS_SWEEP}));
  const size_t size = (size_t)problem->spheres.size;
  for (size_t i = 0; i < problem->spheres.owned; i++) {
    ps_take_induced(problem, i, column + i * size);
    for (size_t k = 0; k < size; k++)
      column[i * size + k] *= sqrt(ps_weight(&problem->spheres, i)[k]);
  }
  return POLSPHERE_OK;
}

static polsphere_status fill_matrix(ps_problem *problem, double *matrix) {
  const ps_spheres *spheres = &problem->spheres;
  const size_t size = (size_t)spheres->size;
  const size_t unknowns = spheres->owned * size;
  double moments[PS_MAX_SIZE] = {0};
  memset(matrix, 0, unknowns * unknowns * sizeof *matrix);
  for (size_t i = 0; i < spheres->owned; i++) ps_put_moments(&problem->coupling, 0, i, 0, NULL);
  for (size_t i = 0; i < spheres->owned; i++) {
    for (size_t k = 0; k < size; k++) {
      double *column = matrix + (i * size + k) * unknowns;
      if (ps_response(spheres, i)[k] != 0) {
        moments[k] = -1 / sqrt(ps_weight(spheres, i)[k]);
        ps_put_moments(&problem->coupling, 0, i, 0, moments);
        moments[k] = 0;
        PS_TRY(respond_to_moments(problem, column));
      }
      column[i * size + k] += 1;
    }
    ps_put_moments(&problem->coupling, 0, i, 0, NULL);
  }
  return POLSPHERE_OK;
}

polsphere_status ps_solve_directly(ps_problem *problem, ps_direct *direct, double *induced) {
  const ps_spheres *spheres = &problem->spheres;
  const size_t size = (size_t)spheres->size;
  const size_t unknowns = spheres->owned * size;
  if (!ps_can_solve_directly(problem))
    return ps_refuse(problem->runtime->fault,
                     "the direct solve takes one process and up to %d unknowns, but there are %zu "
                     "here; turn it off, or lower nmax",
                     PS_MAX_DIRECT_UNKNOWNS, unknowns);
  PS_RESERVE(&problem->runtime->pool, direct->matrix, unknowns * unknowns);
  PS_RESERVE(&problem->runtime->pool, direct->pivots, unknowns);
  PS_TRY(ps_check_memory(problem->runtime));

  PS_TRY(fill_matrix(problem, direct->matrix));
  for (size_t i = 0; i < spheres->owned; i++) ps_put_moments(&problem->coupling, 0, i, 1, NULL);
  PS_TRY(respond_to_moments(problem, induced));
  if (!ps_solve_linear((int)unknowns, direct->matrix, direct->pivots, induced))
    return ps_fail(problem->runtime->fault, POLSPHERE_NOT_CONVERGED,
                   "the equations are singular; move the spheres apart, or lower nmax");
  for (size_t k = 0; k < unknowns; k++)
    if (induced[k] != 0) induced[k] /= sqrt(ps_weight(spheres, k / size)[k % size]);
  problem->report.direct = true;
  return POLSPHERE_OK;
}
