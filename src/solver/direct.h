/* The full solution by LU, for a small system in one process. */
#ifndef PS_DIRECT_H
#define PS_DIRECT_H

#include "solver/problem.h"

enum { PS_MAX_DIRECT_UNKNOWNS = 2500 };

typedef struct {
  double *matrix;
  int *pivots;
} ps_direct;

static inline bool ps_can_solve_directly(const ps_problem *problem) {
  return ps_is_alone(problem->runtime) &&
         problem->spheres.owned * (size_t)problem->spheres.size <= PS_MAX_DIRECT_UNKNOWNS;
}

/* Fills induced[owned][size]. The coupling must be bound in double precision. */
polsphere_status ps_solve_directly(ps_problem *problem, ps_direct *direct, double *induced);

#endif
