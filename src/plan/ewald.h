/* How Ewald's sum is split, and the mesh that carries its smooth part.
 *
 * In this folder lengths count in 1 / splitting, unless they are said to be the host's. A sphere's
 * moments are a polynomial p, which acts as p(grad) on a point charge at its centre.
 */
#ifndef PS_EWALD_H
#define PS_EWALD_H

#include "kernels/footprint.h"
#include "math/monomials.h"
#include "model/box.h"

#include <math.h>

enum {
  PS_MESH_MONOMIALS = PS_MONOMIALS(PS_MAX_MESH_DEGREE + 1), /* a force takes one degree more */
};

/* In the host's units. All zero if there is no mesh. */
typedef struct {
  double splitting;
  int degree, order;
  double spacing; /* the widest that keeps the accuracy */
  int size[3];
  double shift; /* of the points along every edge, as a share of their spacing */
} ps_ewald;

/* Past this Debye length the mean potential would swamp all else in rounding, and is left out. */
static inline bool ps_screens_box(double kappa, double volume) {
  return kappa * cbrt(volume) > 1e-5;
}

#endif
