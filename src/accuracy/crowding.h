/* How closely spheres are beset by several others at once, which is what low degrees get wrong. */
#ifndef PS_CROWDING_H
#define PS_CROWDING_H

#include "solve/solver.h"

typedef struct {
  double *strength;    /* [rows] each sphere's surface potential */
  double (*fields)[2]; /* [rows] the sum of those of its neighbours on it, and of their squares */
} ps_crowding;

/* Collective, after a step. Sums over this process's spheres the squares of two things, each a
 * squared potential: the products of the fields of every two neighbours, and what is induced. */
polsphere_status ps_add_up_crowding(ps_crowding *crowding, ps_runtime *runtime,
                                    const ps_solver *solver, double *of_triples,
                                    double *of_induced);

#endif
