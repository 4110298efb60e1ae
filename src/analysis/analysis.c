#include "analysis/analysis.h"

#include "accuracy/levels.h"
#include "planner/planner.h"

polsphere_status ps_open_analysis(ps_analysis *analysis, const ps_runtime *runtime,
                                  const ps_plan *plan, const polsphere_system *system) {
  *analysis = (ps_analysis){.system = system, .plan = plan, .order = -1};
  return ps_open_side_solver(&analysis->side, runtime);
}

polsphere_status ps_close_analysis(ps_analysis *analysis, polsphere_status status) {
  ps_free_plan(&analysis->converged);
  return ps_close_side_solver(&analysis->side, status);
}

polsphere_status ps_check_surfaces(ps_analysis *analysis, const char *wanted) {
  const ps_plan *plan = analysis->plan;
  if (ps_can_resolve_surfaces(plan)) return POLSPHERE_OK;
  return ps_refuse(analysis->side.runtime.fault,
                   "%s needs degree %d at kappa a = %g, and the limit is %d; ask for the whole "
                   "force, or give an nmax to accept that truncation",
                   wanted, ps_series_degree(plan), plan->settings.kappa * plan->radii.largest,
                   POLSPHERE_MAX_NMAX);
}

static polsphere_status derive(ps_analysis *analysis, ps_plan *plan) {
  if (plan->generation > 0) return POLSPHERE_OK;
  polsphere_settings settings = analysis->plan->settings;
  settings.direct = false;
  if (plan == &analysis->converged || plan == &analysis->plain)
    settings.order = POLSPHERE_ORDER_INF;
  else
    settings.nonlinear = POLSPHERE_NONLINEAR_NO;
  if (plan != &analysis->converged) {
    settings.contact = POLSPHERE_CONTACT_NO;
    settings.nmax = plan == &analysis->dipolar ? 1 : POLSPHERE_NMAX_AUTO;
  }
  plan->levels = ps_levels_for_holding(analysis->plan->levels); /* since nothing measures it */
  return ps_derive_plan(&analysis->side.runtime, analysis->plan, &settings, plan);
}

/* NULL if the plan itself serves. */
static ps_plan *plan_for(ps_analysis *analysis, int order, ps_detail detail) {
  const ps_plan *plan = analysis->plan;
  if (!plan->summary.contact) return NULL;
  if (detail == PS_AS_PLANNED) return order == plan->settings.order ? NULL : &analysis->converged;
  if (detail == PS_TO_DIPOLES) return &analysis->dipolar;
  return order != POLSPHERE_ORDER_INF ? &analysis->of_orders : &analysis->plain;
}

polsphere_status ps_solve_through(ps_analysis *analysis, int order, ps_detail detail) {
  ps_plan *derived = plan_for(analysis, order, detail);
  if (derived) PS_TRY(derive(analysis, derived));
  const ps_plan *plan = derived ? derived : analysis->plan;
  if (order == analysis->order && plan == analysis->side.solver.H.plan) return POLSPHERE_OK;
  analysis->order = order;
  PS_RESERVE(&analysis->side.runtime.pool, analysis->force, 3 * (size_t)analysis->system->owned);
  return ps_solve(&analysis->side.solver, plan, (ps_request){order, plan->summary.nmax + 1, NULL},
                  analysis->system, &(polsphere_output){.force = analysis->force});
}

/* Term k of the series answers the field of term k - 1. */
static void find_field(const ps_analysis *analysis, size_t i, int term, double *field) {
  const ps_spheres *spheres = &analysis->side.solver.H.spheres;
  const size_t bytes = ps_size_of(spheres, i) * sizeof *field;
  memset(field, 0, spheres->size * sizeof *field);
  if (term == PS_ALL_TERMS)
    memcpy(field, analysis->side.solver.answer.fields + ps_start_of(spheres, i), bytes);
  else if (term > 0)
    memcpy(field, ps_term_field(&analysis->side.solver.series, spheres, i, term - 1), bytes);
}

/* The sources stop at a sphere's own degree, and the solved pairs hold the rest of its caps. */
static void find_fixed_moments(const ps_analysis *analysis, size_t i, const ps_sphere_state *state,
                               double *fixed) {
  const ps_operator *H = &analysis->side.solver.H;
  const ps_spheres *spheres = &H->spheres;
  memset(fixed, 0, spheres->size * sizeof *fixed);
  if (!ps_has_solved_caps(H->plan, state->identity.material)) {
    memcpy(fixed, ps_fixed_moments(spheres, i), spheres->source_size * sizeof *fixed);
    return;
  }
  ps_expand_charges(H->plan, analysis->system, spheres, i, spheres->degree, fixed);
  for (int n = 0; n <= spheres->degree; n++)
    for (int m = -n; m <= n; m++) fixed[ps_index(n, m)] *= state->surface[n].yield;
}

bool ps_inspect_sphere(const ps_analysis *analysis, size_t i, int term, ps_sphere_state *state) {
  const ps_operator *H = &analysis->side.solver.H;
  const ps_spheres *spheres = &H->spheres;
  const ps_plan *plan = H->plan;
  const ps_identity sphere = state->identity = spheres->identity[spheres->kind[i]];
  if (sphere.material < 0) return false;
  ps_describe_surface(&plan->settings, plan->summary.nmax, ps_boundary_in(plan, sphere.material),
                      sphere.radius, spheres->degree, state->surface);

  find_field(analysis, i, term, state->incident);
  /* A contact's private response answers the same fields, so the whole one applies here. */
  const int degree = plan->summary.contact ? spheres->degree : plan->roles[sphere.material].degree;
  const ps_outside_field *field =
      term == 0 || term == PS_ALL_TERMS ? H->configuration.outside : NULL;
  double fixed[PS_MAX_SIZE];
  find_fixed_moments(analysis, i, state, fixed);
  for (int n = 0; n <= spheres->degree; n++)
    for (size_t k = (size_t)ps_index(n, -n); k < (size_t)ps_size(n); k++) {
      const ps_surface *surface = &state->surface[n];
      const double outside = ps_all_outside_fields(field, i, k);
      state->moments[k] =
          n <= degree ? surface->response * (ps_damping(H, i) * state->incident[k] + outside) : 0;
      if (term <= 0) state->moments[k] += fixed[k];
      state->incident[k] = (state->incident[k] + outside) * surface->incident_potential;
      state->outgoing[k] =
          sphere.radius > 0 ? state->moments[k] / (surface->scale * sphere.radius) : 0;
    }
  return true;
}
