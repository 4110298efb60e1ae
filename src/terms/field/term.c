#include "terms/field/term.h"

#include "model/uniform_field.h"

enum { UNIFORM_DEGREE = 1, UNIFORM_SIZE = 4 };

typedef struct {
  const ps_plan *plan;
  ps_outside_field outside;
  ps_uniform_field uniform;
  const double *centre; /* [owned][3] unwrapped */
} field_term;

static polsphere_status check_along_walls(ps_fault *fault, const ps_walls *walls,
                                          const double efield[3]) {
  for (int d = 0; d < 3 && ps_conductor_count(walls) > 0; d++)
    if (d != walls->wall[0].axis && efield[d] != 0)
      return ps_refuse(fault,
                       "efield has a part in %c, along a wall of metal or with regulation, which "
                       "would short it; give it only across the wall, in %c",
                       'x' + d, 'x' + walls->wall[0].axis);
  return POLSPHERE_OK;
}

polsphere_status ps_check_field(ps_fault *fault, const ps_plan *plan, const double efield[3]) {
  if (!plan->settings.efield && (efield[0] != 0 || efield[1] != 0 || efield[2] != 0))
    return ps_refuse(fault,
                     "the system's efield is (%g, %g, %g), but the settings plan for none; set "
                     "their efield to true",
                     efield[0], efield[1], efield[2]);
  if (ps_is_moderate(efield[0]) && ps_is_moderate(efield[1]) && ps_is_moderate(efield[2]))
    return check_along_walls(fault, plan->walls, efield);
  return ps_refuse(fault, "efield is (%g, %g, %g); it must be finite, at most %g in size",
                   efield[0], efield[1], efield[2], PS_LARGEST_INPUT);
}

static bool any_exchanges_charge(const ps_plan *plan) {
  for (int k = 0; k < plan->material_count; k++)
    if (ps_exchanges_charge(&plan->materials[k])) return true;
  return false;
}

/* The images of a sphere sit at different potentials, and would need different charges. Along a
 * wall that conducts there is no field. */
static void check_reservoirs(ps_runtime *runtime, const ps_plan *plan,
                             const polsphere_system *system, const ps_spheres *spheres) {
  const bool has_images = ps_is_alone(runtime) && system->ghosts > 0;
  if (ps_conductor_count(plan->walls) > 0) return;
  if (!has_images && !(system->box && ps_is_periodic(system->box))) return;
  for (int i = 0; i < system->owned; i++)
    if (spheres->radius[i] > 0 && ps_exchanges_charge(&plan->materials[spheres->material[i]]))
      ps_blame(runtime, i,
               "has a held potential or regulation, but the potential of efield is not periodic; "
               "give it a fixed charge, or use an open box");
}

static void check_unwrapped(ps_runtime *runtime, const polsphere_system *system,
                            const ps_spheres *spheres) {
  for (int i = 0; i < system->owned; i++) {
    const double *x = system->unwrapped + 3 * (size_t)i;
    if (spheres->radius[i] >= 0 && !ps_is_moderate(fabs(x[0]) + fabs(x[1]) + fabs(x[2])))
      ps_blame(runtime, i, "has the unwrapped position (%g, %g, %g); it must be finite", x[0], x[1],
               x[2]);
  }
}

static void find_responses(void *job, ps_slice slice) {
  const field_term *term = job;
  const ps_plan *plan = term->plan;
  for (size_t kind = slice.begin; kind < slice.end; kind++) {
    const ps_identity sphere = term->outside.spheres->identity[kind];
    ps_surface surface[UNIFORM_DEGREE + 1] = {{0}};
    if (sphere.material >= 0)
      ps_describe_surface(&plan->settings, plan->summary.nmax,
                          ps_boundary_in(plan, sphere.material), sphere.radius, UNIFORM_DEGREE,
                          surface);
    double *response = term->outside.response + kind * UNIFORM_SIZE;
    for (int n = 0; n <= UNIFORM_DEGREE; n++)
      for (int m = -n; m <= n; m++) response[ps_index(n, m)] = surface[n].response;
  }
}

/* Le_nm = l^n R_nm(grad) phi, with the solid harmonics R and the length l of the sphere's scale. */
static void expand_field(void *job, ps_slice slice) {
  const field_term *term = job;
  const ps_outside_field *outside = &term->outside;
  for (size_t i = slice.begin; i < slice.end; i++) {
    if (outside->spheres->material[i] < 0) continue;
    double *incident = ps_outside_incident(outside, i);
    const double length = outside->spheres->radius[i] / ps_bessel_scale(term->plan->summary.nmax);
    incident[0] = term->uniform.offset - ps_dot(term->uniform.field, term->centre + 3 * i);
    for (int m = -1; m <= 1; m++)
      incident[ps_index(1, m)] = -sqrt(3) * length * term->uniform.field[ps_axis_of_order(m)];
  }
}

static polsphere_status load_field(void *state, ps_configuration *configuration) {
  field_term *term = state;
  ps_outside_field *outside = &term->outside;
  ps_runtime *runtime = configuration->runtime;
  const ps_plan *plan = term->plan = configuration->plan;
  const ps_spheres *spheres = configuration->spheres;
  const polsphere_system *system = configuration->system;
  outside->size = UNIFORM_SIZE;
  outside->needs_fields = any_exchanges_charge(plan);
  term->uniform = ps_find_uniform_field(&plan->settings, plan->walls, system->efield);
  if (outside->needs_fields) check_reservoirs(runtime, plan, system, spheres);
  if (system->unwrapped) check_unwrapped(runtime, system, spheres);
  const bool sound = runtime->fault->status == POLSPHERE_OK;
  term->centre = system->unwrapped && sound ? system->unwrapped : system->position;

  PS_RESERVE(&runtime->pool, outside->response, spheres->kind_count * outside->size);
  PS_TRY(ps_open_outside_field(outside, configuration));
  ps_for_each(runtime, spheres->kind_count, find_responses, term);
  ps_for_each(runtime, spheres->owned, expand_field, term);
  ps_polarize(outside, runtime);
  return POLSPHERE_OK;
}

/* Only degree 0 has a gradient. The force is no part of the virial, which would depend on the
 * origin. */
static void add_energy_and_force(void *state, const ps_results *results) {
  const field_term *term = state;
  const ps_outside_field *outside = &term->outside;
  ps_add_outside_energies(outside, term->plan, results);
  for (size_t i = 0; results->output->force && i < outside->spheres->owned; i++) {
    double charge = 0;
    ps_find_moments(outside, results->fields, i, 1, &charge);
    ps_add_scaled(3, ps_energy_unit(term->plan) * charge, term->uniform.field,
                  results->output->force + 3 * i);
  }
}

const ps_term ps_term_of_uniform_field = {sizeof(field_term), ps_has_uniform_field, load_field,
                                          .finish = add_energy_and_force};
