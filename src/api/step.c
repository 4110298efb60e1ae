/* The timestep. */
#include "api/handle.h"

static polsphere_status take_step(polsphere *handle, const polsphere_system *system,
                                  const polsphere_output *output) {
  ps_cell *cell = &handle->cell;
  if (ps_lacks_neighbours(&handle->runtime, system)) {
    PS_TRY(ps_complete_step(cell, &handle->runtime, &handle->plan, system));
    system = &cell->system;
  } else {
    cell->listed = false;
  }
  return ps_take_controlled_step(
      &handle->control,
      (ps_step){&handle->runtime, &handle->solver, &handle->plan, system, .output = *output});
}

polsphere_status polsphere_compute(polsphere *handle, const polsphere_system *system,
                                   const polsphere_output *output) {
  PS_TRY(ps_require(handle, output, "output"));
  PS_TRY(ps_begin_call(handle, system, true));
  const polsphere_status status = take_step(handle, system, output);
  handle->runtime.host = &handle->host;
  if (status != POLSPHERE_OK) {
    ps_recover(handle, status);
    return status;
  }
  polsphere_report *report = &handle->solver.answer.report;
  handle->outgrown = report->outgrown && !system->history;
  report->outgrown |=
      system->history && ps_history_width(&handle->plan) != handle->plan.summary.history_width;
  return POLSPHERE_OK;
}

polsphere_report polsphere_last_report(const polsphere *handle) {
  return handle ? handle->solver.answer.report : (polsphere_report){0};
}

polsphere_estimate polsphere_last_estimate(const polsphere *handle) {
  return handle ? handle->control.finding.estimate : (polsphere_estimate){0};
}
