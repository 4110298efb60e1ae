/* The calls that solve afresh, in memory that they give back. */
#include "analysis/analysis.h"
#include "api/handle.h"
#include "cell/ghost_pairs.h"

/* A call with its system, completed by images and pairs. It must stay where it was opened. */
typedef struct {
  ps_analysis analysis;
  ps_cell cell;
  polsphere_system system;
  polsphere_pairs pairs;
} aside;

static polsphere_status open_aside(polsphere *handle, const polsphere_system *system, aside *call) {
  ps_runtime *runtime = &call->analysis.side.runtime;
  PS_TRY(ps_open_analysis(&call->analysis, &handle->runtime, &handle->plan, &call->system));
  call->system = *system;
  if (ps_lacks_neighbours(&handle->runtime, system)) {
    PS_TRY(ps_complete_once(&call->cell, runtime, &handle->plan, system, 0));
    call->system = call->cell.system;
  }
  if (call->system.pairs) return POLSPHERE_OK;
  call->system.pairs = &call->pairs;
  return ps_pair_with_ghosts(runtime, &handle->plan, system, &call->pairs);
}

/* Has the control look at these spheres, by a step with a history and outputs of its own. */
static polsphere_status step_aside(polsphere *handle, const aside *call, ps_step step) {
  ps_side_solver side;
  polsphere_system system = call->system;
  system.history = NULL;
  system.next_step = false;
  handle->runtime.host = call->analysis.side.runtime.host;
  polsphere_status status = ps_open_side_solver(&side, &handle->runtime);
  step.runtime = &handle->runtime;
  step.solver = &side.solver;
  step.plan = &handle->plan;
  step.system = &system;
  step.output.torque =
      ps_reserve(&side.runtime.pool, NULL, 3 * (size_t)system.owned, sizeof(double));
  if (status == POLSPHERE_OK) status = ps_check_memory(&side.runtime);
  if (status == POLSPHERE_OK) status = ps_take_controlled_step(&handle->control, step);
  handle->runtime.host = &handle->host;
  if (status != POLSPHERE_OK) ps_recover(handle, status);
  return ps_close_side_solver(&side, status);
}

/* A host that holds the plan vouches that it has been measured on these spheres. */
static polsphere_status open_analysis(polsphere *handle, const polsphere_system *system,
                                      aside *call) {
  PS_TRY(ps_begin_call(handle, system, true));
  PS_TRY(open_aside(handle, system, call));
  if (!ps_is_controlled(&handle->plan.settings) || system->stage == POLSPHERE_STAGE_HOLD)
    return POLSPHERE_OK;
  PS_TRY(step_aside(handle, call, (ps_step){0}));
  call->analysis.side.runtime.plans_made = handle->runtime.plans_made;
  return POLSPHERE_OK;
}

polsphere_status polsphere_analyze(polsphere *handle, const polsphere_system *system, int count,
                                   const polsphere_column *columns, double *table) {
  aside call = {0};
  polsphere_status status = open_analysis(handle, system, &call);
  if (status == POLSPHERE_OK) status = ps_fill_columns(&call.analysis, count, columns, table);
  return ps_close_analysis(&call.analysis, status);
}

polsphere_status polsphere_potential(polsphere *handle, const polsphere_system *system,
                                     size_t count, const double *points, double *potential) {
  aside call = {0};
  polsphere_status status = open_analysis(handle, system, &call);
  if (status == POLSPHERE_OK) status = ps_fill_potential(&call.analysis, count, points, potential);
  return ps_close_analysis(&call.analysis, status);
}

polsphere_status polsphere_estimate_error(polsphere *handle, const polsphere_system *system,
                                          bool periodic, polsphere_estimate *estimate) {
  PS_TRY(ps_require(handle, estimate, "estimate"));
  PS_TRY(ps_begin_call(handle, system, false));
  aside call = {0};
  polsphere_status status = open_aside(handle, system, &call);
  if (status == POLSPHERE_OK)
    status = step_aside(handle, &call, (ps_step){.is_periodic = periodic, .wants_estimate = true});
  *estimate = status == POLSPHERE_OK ? handle->control.finding.estimate : (polsphere_estimate){0};
  if (status == POLSPHERE_NOT_CONVERGED) {
    ps_forget_fault(&handle->fault);
    status = POLSPHERE_OK;
  }
  return ps_close_analysis(&call.analysis, status);
}
