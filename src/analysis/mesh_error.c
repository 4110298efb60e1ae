#include "analysis/mesh_error.h"

#include "math/vector3.h"
#include "terms/mesh/planning.h"

/* The lowest orders and degrees hold nearly all that reaches far. */
static polsphere_status find_forces(const ps_analysis *given, const ps_plan *base, double *force) {
  polsphere_settings settings = base->settings;
  settings.order = settings.order == 1 ? 1 : 2;
  settings.nmax = (int)fmin(base->summary.nmax, PS_MAX_MESH_DEGREE);
  settings.contact = POLSPHERE_CONTACT_NO;
  settings.sweeps = 0;
  ps_plan plan = {0};
  ps_analysis analysis;
  PS_TRY(ps_open_analysis(&analysis, &given->runtime, &plan, given->system));
  polsphere_status status = ps_derive_plan(&analysis.runtime, base, &settings, &plan);
  if (status == POLSPHERE_OK) status = ps_solve_for_forces(&analysis);
  if (status == POLSPHERE_OK)
    memcpy(force, analysis.force, 3 * (size_t)given->system->owned * sizeof *force);
  return ps_close_analysis(&analysis, status);
}

static polsphere_status measure(ps_analysis *analysis, const ps_plan *finer, double *error) {
  const size_t count = 3 * (size_t)analysis->system->owned;
  double *force = ps_reserve(&analysis->runtime.pool, NULL, 2 * count, sizeof *force);
  PS_TRY(ps_check_memory(&analysis->runtime));
  PS_TRY(find_forces(analysis, finer, force));
  PS_TRY(find_forces(analysis, analysis->plan, force + count));
  ps_subtract(count, force + count, force, force + count);
  double sums[3] = {ps_dot_rows(count, force, force),
                    ps_dot_rows(count, force + count, force + count)};
  PS_TRY(ps_reduce(&analysis->runtime, sums, 2, POLSPHERE_SUM));
  *error = sums[0] > 0 ? sqrt(sums[1] / sums[0]) : 0;
  return POLSPHERE_OK;
}

/* On a lattice the forces cancel and their errors may not, so the model of a liquid stands in. It
 * also gives what the cutoff leaves beyond the reach of any mesh. */
polsphere_status ps_estimate_mesh_error(ps_analysis *analysis, polsphere_estimate *estimate) {
  enum { FINER = 5, STEPS_BESIDE = 3 };
  const ps_plan *plan = analysis->plan;
  if (plan->ewald.splitting == 0) return POLSPHERE_OK;
  estimate->cutoff = estimate->better_cutoff = 0;
  estimate->mesh = plan->mesh_error;

  if (estimate->melted || !analysis->system->pairs) return POLSPHERE_OK;
  const ps_mesh_choice chosen = ps_finer_mesh(plan, FINER);
  if (isinf(chosen.cost)) return POLSPHERE_OK;
  ps_plan finer = *plan;
  finer.ewald = chosen.ewald;
  PS_TRY(measure(analysis, &finer, &estimate->mesh));
  const ps_mesh_demands demands = ps_demands_of_plan(plan);
  const double unreached = sqrt(ps_truncation_error(&demands.model, PS_MAX_MESH_DEGREE));
  estimate->mesh = hypot(estimate->mesh, unreached);
  estimate->cost += STEPS_BESIDE * (1 + chosen.cost / plan->mesh_cost);
  return POLSPHERE_OK;
}
