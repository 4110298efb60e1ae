#include "analysis/solution.h"

#include <string.h>

polsphere_status ps_run_analysis(polsphere *handle, const polsphere_system *system,
                                 bool needs_pairs, ps_analysis *analysis, void *request) {
  PS_TRY(ps_begin_call(handle, system, needs_pairs));
  ps_solution solution = {
      .system = system, .runtime = {.fault = &handle->fault, .host = &handle->host}, .order = -1};
  solution.engine.problem = (ps_problem){.runtime = &solution.runtime, .plan = &handle->plan};
  polsphere_status status = ps_set_threads(&solution.runtime, handle->runtime.threads);
  if (status == POLSPHERE_OK) status = analysis(&solution, request);
  ps_pool_free(&solution.runtime.pool);
  return status;
}

polsphere_status ps_solve_through(ps_solution *solution, int order) {
  if (order == solution->order) return POLSPHERE_OK;
  ps_engine *engine = &solution->engine;
  const int degree = engine->problem.plan->summary.nmax + 1;
  const size_t owned = (size_t)solution->system->owned;
  PS_RESERVE(&solution->runtime.pool, solution->force, 3 * owned);
  if (order == POLSPHERE_ORDER_INF)
    PS_RESERVE(&solution->runtime.pool, solution->fields, owned * (size_t)ps_size(degree));
  PS_TRY(ps_load_problem(&engine->problem, degree, solution->system,
                         &(polsphere_output){.force = solution->force}));
  solution->order = order;
  return order == POLSPHERE_ORDER_INF
             ? ps_solve_afresh(&engine->problem, &engine->solver, solution->fields)
             : ps_sum_series(&engine->problem,
                             (ps_series_request){.order = order, .every_field = true},
                             &engine->series);
}

/* Term k of the series answers the field of term k - 1. */
static void find_field(const ps_solution *solution, size_t i, int term, double *field) {
  const ps_problem *problem = &solution->engine.problem;
  const ps_series *series = &solution->engine.series;
  const size_t size = (size_t)problem->spheres.size;
  if (solution->order == POLSPHERE_ORDER_INF)
    memcpy(field, solution->fields + i * size, size * sizeof *field);
  else if (term > 0)
    memcpy(field, ps_term_field(problem, series, i, term - 1), size * sizeof *field);
  else
    ps_sum_fields(problem, series, i, term == PS_ALL_TERMS ? series->terms : 0, field);
}

bool ps_inspect_sphere(const ps_solution *solution, size_t i, int term, ps_sphere_state *state) {
  const ps_problem *problem = &solution->engine.problem;
  const ps_spheres *spheres = &problem->spheres;
  const ps_plan *plan = problem->plan;
  const ps_identity sphere = state->identity = spheres->identity[spheres->kind[i]];
  if (sphere.material < 0) return false;
  ps_describe_surface(&plan->settings, plan->summary.nmax, &plan->materials[sphere.material],
                      sphere.radius, spheres->degree, state->surface);

  find_field(solution, i, term, state->incident);
  ps_respond(problem, i, state->incident, state->moments);
  for (int k = 0; k < spheres->source_size && term <= 0; k++)
    state->moments[k] += ps_source(spheres, i)[k];
  for (int n = 0; n <= spheres->degree; n++)
    for (int k = ps_index(n, -n); k <= ps_index(n, n); k++) {
      const ps_surface *surface = &state->surface[n];
      state->incident[k] *= surface->incident_potential;
      state->outgoing[k] =
          sphere.radius > 0 ? state->moments[k] / (surface->scale * sphere.radius) : 0;
    }
  return true;
}
