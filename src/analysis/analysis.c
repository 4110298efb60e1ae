#include "analysis/analysis.h"

polsphere_status ps_open_analysis(ps_analysis *analysis, const ps_runtime *runtime,
                                  const ps_plan *plan, const polsphere_system *system) {
  *analysis = (ps_analysis){.system = system,
                            .plan = plan,
                            .runtime = {.fault = runtime->fault,
                                        .host = runtime->host,
                                        .plans_made = runtime->plans_made},
                            .order = -1};
  ps_init_operator(&analysis->H, &analysis->runtime);
  return ps_set_threads(&analysis->runtime, runtime->threads);
}

polsphere_status ps_close_analysis(ps_analysis *analysis, polsphere_status status) {
  ps_pool_free(&analysis->runtime.pool);
  return status;
}

polsphere_status ps_check_surfaces(ps_analysis *analysis, const char *wanted) {
  const ps_plan *plan = analysis->plan;
  if (ps_can_resolve_surfaces(plan)) return POLSPHERE_OK;
  return ps_refuse(analysis->runtime.fault,
                   "%s needs degree %d at kappa a = %g, and the limit is %d; ask for the whole "
                   "force, or give an nmax to accept that truncation",
                   wanted, ps_series_degree(plan), plan->settings.kappa * plan->radii.largest,
                   POLSPHERE_MAX_NMAX);
}

static polsphere_status solve(ps_analysis *analysis, const ps_plan *plan, int order, int degree) {
  ps_operator *H = &analysis->H;
  PS_RESERVE(&analysis->runtime.pool, analysis->force, 3 * (size_t)analysis->system->owned);
  PS_TRY(ps_load_operator(H, plan, degree, analysis->system,
                          &(polsphere_output){.force = analysis->force}));
  PS_TRY(ps_open_answer(&analysis->answer, H, degree > H->plan->summary.nmax));
  if (order == POLSPHERE_ORDER_INF)
    PS_TRY(ps_solve_afresh(&analysis->full_solution, H, &analysis->answer));
  else
    PS_TRY(ps_sum_series(&analysis->series, H, order, false, &analysis->answer));
  ps_write_outputs(&analysis->answer, H);
  return POLSPHERE_OK;
}

static polsphere_status plan_without_contacts(ps_analysis *analysis, ps_plan *plan) {
  if (plan->generation > 0) return POLSPHERE_OK;
  polsphere_settings settings = analysis->plan->settings;
  settings.contact = POLSPHERE_CONTACT_NO;
  settings.nmax = plan == &analysis->dipolar ? 1 : POLSPHERE_NMAX_AUTO;
  settings.direct = false;
  if (plan != &analysis->plain) settings.nonlinear = POLSPHERE_NONLINEAR_NO;
  return ps_derive_plan(&analysis->runtime, analysis->plan, &settings, plan);
}

polsphere_status ps_solve_through(ps_analysis *analysis, int order, ps_detail detail) {
  const ps_plan *plan = analysis->plan;
  if (plan->summary.contact && (order != POLSPHERE_ORDER_INF || detail != PS_AS_PLANNED)) {
    ps_plan *plain = detail == PS_TO_DIPOLES        ? &analysis->dipolar
                     : order != POLSPHERE_ORDER_INF ? &analysis->of_orders
                                                    : &analysis->plain;
    PS_TRY(plan_without_contacts(analysis, plain));
    plan = plain;
  }
  if (order == analysis->order && plan == analysis->H.plan) return POLSPHERE_OK;
  analysis->order = order;
  return solve(analysis, plan, order, plan->summary.nmax + 1);
}

polsphere_status ps_solve_for_forces(ps_analysis *analysis) {
  const ps_plan *plan = analysis->plan;
  return solve(analysis, plan, ps_order_to_sum(plan), ps_degree_to_solve(plan));
}

/* Term k of the series answers the field of term k - 1. */
static void find_field(const ps_analysis *analysis, size_t i, int term, double *field) {
  const ps_spheres *spheres = &analysis->H.spheres;
  const size_t bytes = ps_size_of(spheres, i) * sizeof *field;
  memset(field, 0, spheres->size * sizeof *field);
  if (term == PS_ALL_TERMS)
    memcpy(field, analysis->answer.fields + ps_start_of(spheres, i), bytes);
  else if (term > 0)
    memcpy(field, ps_term_field(&analysis->series, spheres, i, term - 1), bytes);
}

bool ps_inspect_sphere(const ps_analysis *analysis, size_t i, int term, ps_sphere_state *state) {
  const ps_operator *H = &analysis->H;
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
  const double *fixed = ps_fixed_moments(spheres, i);
  for (int n = 0; n <= spheres->degree; n++)
    for (size_t k = (size_t)ps_index(n, -n); k < (size_t)ps_size(n); k++) {
      const ps_surface *surface = &state->surface[n];
      const double outside = field && k < field->size ? ps_outside_incident(field, i)[k] : 0;
      state->moments[k] =
          n <= degree ? surface->response * (ps_damping(H, i) * state->incident[k] + outside) : 0;
      if (term <= 0 && k < spheres->source_size) state->moments[k] += fixed[k];
      state->incident[k] = (state->incident[k] + outside) * surface->incident_potential;
      state->outgoing[k] =
          sphere.radius > 0 ? state->moments[k] / (surface->scale * sphere.radius) : 0;
    }
  return true;
}
