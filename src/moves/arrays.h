/* Single spheres, as the arrays that a system has. */
#ifndef PS_MOVES_ARRAYS_H
#define PS_MOVES_ARRAYS_H

#include "base/pool.h"
#include "polsphere.h"

typedef struct {
  double (*position)[3], (*unwrapped)[3], (*quaternion)[4], (*dipole)[3];
  double *radius, *charge;
  int *material;
} ps_sphere_arrays;

/* Keeps what they hold. The caller checks the pool. */
void ps_extend_arrays(ps_sphere_arrays *arrays, ps_pool *pool, size_t owned, size_t ghosts);

void ps_put_sphere(ps_sphere_arrays *arrays, size_t k, const polsphere_sphere *sphere,
                   const double position[3]);

/* Gives the first so many to a system, whose other members stay. */
void ps_lend_arrays(const ps_sphere_arrays *arrays, size_t owned, polsphere_system *system);

/* What the system lacks is zero. */
polsphere_sphere ps_sphere_of(const polsphere_system *system, size_t i);

#endif
