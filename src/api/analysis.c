/* The calls that solve afresh, in memory that they give back. */
#include "analysis/estimate.h"
#include "api/handle.h"

static polsphere_status complete_system(ps_analysis *analysis, bool needs_pairs, ps_cell *cell) {
  ps_runtime *runtime = &analysis->runtime;
  const polsphere_system *given = analysis->system;
  if (!ps_lacks_neighbours(runtime, given)) return POLSPHERE_OK;
  analysis->system = &cell->system;
  return needs_pairs ? ps_complete_once(cell, runtime, analysis->plan, given, 0)
                     : ps_surround(cell, runtime, analysis->plan, given);
}

static polsphere_status open_analysis(polsphere *handle, const polsphere_system *system,
                                      bool needs_pairs, ps_analysis *analysis, ps_cell *cell) {
  PS_TRY(ps_begin_call(handle, system, needs_pairs));
  PS_TRY(ps_open_analysis(analysis, &handle->runtime, &handle->plan, system));
  const polsphere_status status = complete_system(analysis, needs_pairs, cell);
  return status == POLSPHERE_OK ? status : ps_close_analysis(analysis, status);
}

polsphere_status polsphere_analyze(polsphere *handle, const polsphere_system *system, int count,
                                   const polsphere_column *columns, double *table) {
  ps_analysis analysis;
  ps_cell cell = {0};
  PS_TRY(open_analysis(handle, system, true, &analysis, &cell));
  return ps_close_analysis(&analysis, ps_fill_columns(&analysis, count, columns, table));
}

polsphere_status polsphere_potential(polsphere *handle, const polsphere_system *system,
                                     size_t count, const double *points, double *potential) {
  ps_analysis analysis;
  ps_cell cell = {0};
  PS_TRY(open_analysis(handle, system, true, &analysis, &cell));
  return ps_close_analysis(&analysis, ps_fill_potential(&analysis, count, points, potential));
}

polsphere_status polsphere_estimate_error(polsphere *handle, const polsphere_system *system,
                                          bool periodic, polsphere_estimate *estimate) {
  ps_analysis analysis;
  ps_cell cell = {0};
  PS_TRY(open_analysis(handle, system, false, &analysis, &cell));
  const bool endless = periodic || cell.sites.tiling.count > 0;
  handle->last_nonlinear_error = (ps_nonlinear_error){0};
  const polsphere_status status = ps_estimate_error(&analysis, &handle->yardstick, endless,
                                                    estimate, &handle->last_nonlinear_error);
  handle->last_estimate = status == POLSPHERE_OK ? *estimate : (polsphere_estimate){0};
  return ps_close_analysis(&analysis, status);
}
