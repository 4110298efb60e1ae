/* `order inf` and `sweeps N`: the full solution, by the cheapest strategy that reaches it. */
#ifndef PS_SOLVER_H
#define PS_SOLVER_H

#include "solver/direct.h"
#include "solver/iteration.h"

typedef struct {
  ps_iteration iteration;
  ps_direct direct;
  double rate;         /* by which a sweep last shrank the blended residual */
  bool hard;           /* the shallow ring did not suffice, on this trajectory */
  bool floats_stalled; /* short of tol, on this trajectory */
} ps_solver;

/* Collective. Starts from the history, if the settings ask for that, and adds to it. */
polsphere_status ps_solve_step(ps_problem *problem, const polsphere_system *system,
                               ps_solver *solver);

/* Collective. Converges from nothing, and leaves the incident fields[owned][size]. */
polsphere_status ps_solve_afresh(ps_problem *problem, ps_solver *solver, double *fields);

#endif
