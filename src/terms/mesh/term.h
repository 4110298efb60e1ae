/* The sum over all periodic images, for the low degrees that no cutoff can do without.
 *
 * The mesh adds the smooth part of the coupling between any two spheres. This term takes it back
 * out of each sphere's coupling to itself, and out of the listed pairs, under their switch.
 */
#ifndef PS_MESH_TERM_H
#define PS_MESH_TERM_H

#include "terms/mesh/mesh.h"
#include "terms/mesh/smooth_part.h"
#include "terms/pairs/term.h"

typedef struct {
  const ps_configuration *configuration;
  const ps_pair_term *pairs;
  ps_ewald ewald; /* the plan's, for the present degree and box */
  bool outgrown;  /* the box is no longer the one that was planned for */
  double net_charge, squared_charges;

  ps_mesh mesh;
  ps_smooth_part smooth;
  ps_polynomials harmonics;

  size_t stride;
  double (*scales)[2];       /* [rows] exp(kappa a), and the length that goes with each degree */
  char *polynomials;         /* [rows][stride] in the buffers' format */
  ps_accumulator potentials; /* their derivatives, likewise */
} ps_long_range_term;

/* It must be listed after the pairs. */
ps_term ps_term_of_long_range(ps_long_range_term *term, const ps_pair_term *pairs);

#endif
