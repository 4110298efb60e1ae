/* The columns of T H come from sweeps over unit moments, so no term needs a second implementation.
 * The unknowns are scaled to surface potentials, which suits the pivoting.
 */
#include "solve/direct.h"

#include "math/dense.h"

/* Sweeps the moments that were put, and gives the scaled response. */
static polsphere_status respond_to_moments(ps_operator *H, double *column) {
  const ps_spheres *spheres = &H->spheres;
  PS_TRY(ps_apply(H, (ps_pass_request){.kind = PS_SWEEP}));
  for (size_t i = 0; i < spheres->owned; i++) {
    double *induced = column + ps_start_of(spheres, i);
    ps_drain_field(H, i, induced);
    ps_respond(H, i, induced, induced);
    for (size_t k = 0; k < ps_size_of(spheres, i); k++)
      induced[k] *= sqrt(ps_weight(spheres, i)[k]);
  }
  return POLSPHERE_OK;
}

static polsphere_status fill_matrix(ps_operator *H, double *matrix) {
  const ps_spheres *spheres = &H->spheres;
  const size_t unknowns = ps_numbers(spheres);
  double moments[PS_MAX_SIZE] = {0};
  memset(matrix, 0, unknowns * unknowns * sizeof *matrix);
  for (size_t i = 0; i < spheres->owned; i++) ps_put_moments(H, i, 0, NULL);
  for (size_t i = 0; i < spheres->owned; i++) {
    for (size_t k = 0; k < ps_size_of(spheres, i); k++) {
      const size_t unknown = ps_start_of(spheres, i) + k;
      double *column = matrix + unknown * unknowns;
      if (ps_response(spheres, i)[k] != 0) {
        moments[k] = -1 / sqrt(ps_weight(spheres, i)[k]);
        ps_put_moments(H, i, 0, moments);
        moments[k] = 0;
        PS_TRY(respond_to_moments(H, column));
      }
      column[unknown] += 1;
    }
    ps_put_moments(H, i, 0, NULL);
  }
  return POLSPHERE_OK;
}

static void undo_scaling(const ps_spheres *spheres, double *unknowns) {
  for (size_t i = 0; i < spheres->owned; i++) {
    double *induced = unknowns + ps_start_of(spheres, i);
    for (size_t k = 0; k < ps_size_of(spheres, i); k++)
      if (induced[k] != 0) induced[k] /= sqrt(ps_weight(spheres, i)[k]);
  }
}

polsphere_status ps_solve_directly(ps_direct *direct, ps_operator *H, double *induced) {
  const size_t unknowns = ps_numbers(&H->spheres);
  if (!ps_can_solve_directly(H))
    return ps_refuse(H->runtime->fault,
                     "the direct solve takes one process and up to %d unknowns, but there are %zu "
                     "here; turn it off, or lower nmax",
                     PS_MAX_DIRECT_UNKNOWNS, unknowns);
  PS_RESERVE(&H->runtime->pool, direct->matrix, unknowns * unknowns);
  PS_RESERVE(&H->runtime->pool, direct->pivots, unknowns);
  PS_TRY(ps_check_memory(H->runtime));

  PS_TRY(fill_matrix(H, direct->matrix));
  for (size_t i = 0; i < H->spheres.owned; i++) ps_put_moments(H, i, 1, NULL);
  PS_TRY(respond_to_moments(H, induced));
  if (!ps_solve_linear((int)unknowns, 1, direct->matrix, direct->pivots, induced))
    return ps_fail(H->runtime->fault, POLSPHERE_NOT_CONVERGED,
                   "the equations are singular; move the spheres apart, or lower nmax");
  undo_scaling(&H->spheres, induced);
  return POLSPHERE_OK;
}
