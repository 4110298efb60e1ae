/* What the nonlinear equation adds to the energy of two spheres, or of a sphere and a wall.
 *
 * It holds no moments, and adds no field. For the pairs it has no pass of its own: it hands its
 * tables to the pass that finds their forces, which has measured them already.
 */
#ifndef PS_NONLINEAR_TERM_H
#define PS_NONLINEAR_TERM_H

#include "terms/pairs/term.h"
#include "terms/wall/near.h"

typedef struct {
  const ps_configuration *configuration;
  ps_pair_term *pairs;
  const ps_near_walls *near_walls;
  ps_correction_lookup lookup;

  uint64_t generation; /* of the plan */
  struct ps_seated {
    ps_identity identity;
    int species;
    double step;
  } * seated;      /* [rows] */
  double *charged; /* [rows] 1 if a sphere's own charge keeps it linear */
  double *seat;    /* [rows] 0 for those that stay linear */
  bool shares_seat, has_spread;
  char *seats; /* the same for the kernels */
} ps_nonlinear_term;

/* It must be listed before the pairs. */
ps_term ps_term_of_nonlinear_pairs(ps_nonlinear_term *term, ps_pair_term *pairs,
                                   const ps_near_walls *near_walls);

#endif
