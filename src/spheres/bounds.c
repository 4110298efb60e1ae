#include "spheres/bounds.h"

#include "math/vector3.h"

polsphere_status ps_join_bounds(ps_runtime *runtime, ps_bounds *box) {
  double far[7] = {box->high[0], box->high[1], box->high[2],
                   -box->low[0], -box->low[1], -box->low[2]};
  PS_TRY(ps_reduce(runtime, far, 6, POLSPHERE_MAX));
  *box = (ps_bounds){{-far[3], -far[4], -far[5]}, {far[0], far[1], far[2]}};
  return POLSPHERE_OK;
}

double ps_diagonal(const ps_bounds *box) {
  return ps_is_empty(box) ? 0 : ps_distance(box->low, box->high);
}
