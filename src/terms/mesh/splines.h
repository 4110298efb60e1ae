/* The B-splines that spread a sphere over the nearest points of the mesh, and read them back. */
#ifndef PS_MESH_SPLINES_H
#define PS_MESH_SPLINES_H

#include "kernels/footprint.h"

void ps_make_splines(int order, int derivatives, ps_splines *splines);

static inline size_t ps_weight_count(const ps_splines *splines) {
  return 3 * (size_t)(splines->derivatives * ps_padded_order(splines->order));
}

/* What makes up for spreading and reading, with the least error, at this phase from one point to
 * the next. */
double ps_sharpening(int order, double phase);

#endif
