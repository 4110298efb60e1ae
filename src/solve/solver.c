#include "solve/solver.h"

static polsphere_status load(ps_solver *solver, const ps_plan *plan, int degree,
                             const polsphere_system *system, const polsphere_output *output) {
  PS_TRY(ps_load_operator(&solver->H, plan, degree, system, output));
  return ps_open_answer(&solver->answer, &solver->H, degree > plan->summary.nmax);
}

polsphere_status ps_take_step(ps_solver *solver, const ps_plan *plan,
                              const polsphere_system *system, const polsphere_output *output) {
  const int order = ps_order_to_sum(plan);
  PS_TRY(load(solver, plan, ps_degree_to_solve(plan), system, output));
  if (order == POLSPHERE_ORDER_INF)
    PS_TRY(ps_solve_from_history(&solver->full_solution, &solver->H, system, &solver->answer));
  else
    PS_TRY(ps_sum_series(&solver->series, &solver->H, order, system->next_step, &solver->answer));
  ps_write_outputs(&solver->answer, &solver->H);
  return ps_check_interrupt(solver->H.runtime->fault);
}

polsphere_status ps_solve(ps_solver *solver, const ps_plan *plan, ps_request request,
                          const polsphere_system *system, const polsphere_output *output) {
  PS_TRY(load(solver, plan, request.degree, system, output));
  if (request.order == POLSPHERE_ORDER_INF)
    PS_TRY(ps_solve_afresh(&solver->full_solution, &solver->H,
                           request.nearby ? &request.nearby->full_solution : NULL,
                           &solver->answer));
  else
    PS_TRY(
        ps_sum_series(&solver->series, &solver->H, request.order, request.nearby, &solver->answer));
  ps_write_outputs(&solver->answer, &solver->H);
  return ps_check_interrupt(solver->H.runtime->fault);
}

polsphere_status ps_open_side_solver(ps_side_solver *side, const ps_runtime *runtime) {
  *side = (ps_side_solver){.runtime = {.fault = runtime->fault,
                                       .host = runtime->host,
                                       .plans_made = runtime->plans_made}};
  ps_init_operator(&side->solver.H, &side->runtime);
  return ps_set_threads(&side->runtime, runtime->threads);
}

polsphere_status ps_close_side_solver(ps_side_solver *side, polsphere_status status) {
  ps_pool_free(&side->runtime.pool);
  return status;
}
