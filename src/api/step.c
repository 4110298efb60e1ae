/* The timestep. */
#include "api/handle.h"

typedef struct {
  polsphere *handle;
  const polsphere_system *system;
  const polsphere_output *output;
} call;

static polsphere_status take_step(void *context, const ps_plan *plan) {
  const call *of = context;
  ps_operator *H = &of->handle->H;
  ps_answer *answer = &of->handle->answer;
  const int order = ps_order_to_sum(plan);

  PS_TRY(ps_load_operator(H, plan, ps_degree_to_solve(plan), of->system, of->output));
  PS_TRY(ps_open_answer(answer, H, false));
  if (order == POLSPHERE_ORDER_INF)
    PS_TRY(ps_solve_from_history(&of->handle->full_solution, H, of->system, answer));
  else
    PS_TRY(ps_sum_series(&of->handle->series, H, order, of->system->next_step, answer));
  ps_write_outputs(answer, H);
  return POLSPHERE_OK;
}

static polsphere_status take_cheapest_step(call *of) {
  polsphere *handle = of->handle;
  ps_trimming *trimming = &handle->trimming;
  if (!ps_may_trim(&handle->plan) || !of->output->force) return take_step(of, &handle->plan);
  const ps_timestep timestep = {&handle->runtime, &handle->plan, of->system, take_step, of,
                                of->output->force};
  PS_TRY((of->system->next_step ? ps_take_trimmed_step : ps_take_other_call)(trimming, &timestep));
  handle->answer.report.checked_error = trimming->in_use ? trimming->error : 0;
  return POLSPHERE_OK;
}

static polsphere_status take_step_in_cell(polsphere *handle, const polsphere_system *system,
                                          const polsphere_output *output) {
  ps_cell *cell = &handle->cell;
  if (!ps_lacks_neighbours(&handle->runtime, system)) {
    cell->listed = false;
    return take_cheapest_step(&(call){handle, system, output});
  }
  PS_TRY(ps_complete_step(cell, &handle->runtime, &handle->plan, system));
  const polsphere_status status = take_cheapest_step(&(call){handle, &cell->system, output});
  handle->runtime.host = &handle->host;
  return status;
}

polsphere_status polsphere_compute(polsphere *handle, const polsphere_system *system,
                                   const polsphere_output *output) {
  PS_TRY(ps_require(handle, output, "output"));
  PS_TRY(ps_begin_call(handle, system, true));
  const polsphere_status status = take_step_in_cell(handle, system, output);
  if (status == POLSPHERE_INTERRUPTED) ps_forget_work(handle);
  if (status != POLSPHERE_OK) {
    ps_forget_lists(&handle->H);
    ps_shorten_history(ps_history_of(&handle->full_solution), 0);
  }
  handle->outgrown = handle->answer.report.outgrown && !system->history;
  return status;
}

polsphere_report polsphere_last_report(const polsphere *handle) {
  return handle ? handle->answer.report : (polsphere_report){0};
}
