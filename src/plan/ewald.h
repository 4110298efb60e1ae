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

  /* In a slab, whose spacing and size across the plane are its own. */
  double normal_spacing;
  double deepest_image; /* the setback past which the mesh has all of an image's low degrees */
  bool is_tail_only;    /* the salt leaves no smooth part, and only what the walls pass along */
} ps_ewald;

/* Where the centres of a slab's spheres lie along its axis, and their largest radius. */
typedef struct {
  double low, high, widest;
} ps_window;

#endif
