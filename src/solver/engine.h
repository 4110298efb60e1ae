/* A problem with the two ways to solve it. */
#ifndef PS_ENGINE_H
#define PS_ENGINE_H

#include "solver/series.h"
#include "solver/solver.h"

typedef struct {
  ps_problem problem;
  ps_series series;
  ps_solver solver;
} ps_engine;

/* Collective. Computes what the plan's settings ask for. */
static inline polsphere_status ps_run_engine(ps_engine *engine, const polsphere_system *system,
                                             const polsphere_output *output) {
  const ps_plan *plan = engine->problem.plan;
  const int order = plan->settings.order;
  /* At order 1 nothing is induced, so the fixed moments set the degree. */
  const int degree = order == 1 ? plan->source_degree : plan->summary.nmax;
  PS_TRY(ps_load_problem(&engine->problem, degree, system, output));
  return order == POLSPHERE_ORDER_INF
             ? ps_solve_step(&engine->problem, system, &engine->solver)
             : ps_sum_series(&engine->problem, (ps_series_request){order, system->next_step, false},
                             &engine->series);
}

#endif
