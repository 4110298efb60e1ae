/* One evaluation: load the operator, solve, and write the outputs. */
#ifndef PS_SOLVER_H
#define PS_SOLVER_H

#include "solve/full_solution.h"
#include "solve/series.h"

typedef struct {
  ps_operator H;
  ps_series series;
  ps_full_solution full_solution;
  ps_answer answer;
} ps_solver;

/* Collective. Uses the history, and adds to it. */
polsphere_status ps_take_step(ps_solver *solver, const ps_plan *plan,
                              const polsphere_system *system, const polsphere_output *output);

/* A solver with memory of its own, for work beside the steps. It must stay where it was opened. */
typedef struct {
  ps_runtime runtime;
  ps_solver solver;
} ps_side_solver;

/* Takes the host, the threads and the place for faults from the given runtime. */
polsphere_status ps_open_side_solver(ps_side_solver *side, const ps_runtime *runtime);

/* Frees it, and hands on the status of the work. */
polsphere_status ps_close_side_solver(ps_side_solver *side, polsphere_status status);

typedef struct {
  int order;
  int degree;              /* one above the plan's keeps the fields, for analysis */
  const ps_solver *nearby; /* a step to start from, if speed counts for more than the last digits */
} ps_request;

static inline ps_request ps_as_planned(const ps_plan *plan, const ps_solver *nearby) {
  return (ps_request){ps_order_to_sum(plan), ps_degree_to_solve(plan), nearby};
}

/* Collective. Leaves the history alone. */
polsphere_status ps_solve(ps_solver *solver, const ps_plan *plan, ps_request request,
                          const polsphere_system *system, const polsphere_output *output);

#endif
