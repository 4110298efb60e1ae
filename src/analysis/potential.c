/* The potential at any point. */
#include "analysis/analysis.h"

#include "analysis/nearby.h"
#include "analysis/probes.h"
#include "math/scalar.h"
#include "math/vector3.h"
#include "model/material.h"
#include "model/uniform_field.h"
#include "terms/wall/near.h"

typedef struct {
  size_t count;
  const double *points;
  double *potential;
  const ps_analysis *analysis;
  unsigned *holder; /* [count] 1 + the first sphere that holds the point, or 0 */
} request;

/* The sum of radial[n] coefficients[n, m] Y_nm, in the direction of `offset`. */
static double sum_expansion(const ps_plan *plan, const double offset[3], const double *radial,
                            const double *coefficients) {
  double direction[3];
  ps_direction(offset, direction);
  double harmonics[PS_MAX_SIZE];
  evaluate_harmonics(plan->summary.nmax, plan->tables, direction, harmonics);
  double sum = 0;
  for (int n = 0; n <= plan->summary.nmax; n++)
    for (int k = ps_index(n, -n); k <= ps_index(n, n); k++)
      sum += radial[n] * coefficients[k] * harmonics[k];
  return sum;
}

/* What a neutral point ion would feel from this sphere. */
static double outside(const ps_plan *plan, const ps_sphere_state *state, const double offset[3]) {
  const double distance = ps_length(offset);
  const double gap = distance - state->identity.radius;
  if (gap >= plan->law.cutoff || distance < PS_SMALLEST_LENGTH) return 0;
  double radial[PS_MAX_DEGREE + 1];
  double fall[PS_MAX_DEGREE + 1];
  ps_outgoing_potential(plan->law.kappa, plan->summary.nmax, plan->summary.nmax,
                        state->identity.radius, distance, radial, fall);
  return ps_energy_unit(plan) * ps_switch_at(&plan->law, gap).value * exp(-plan->law.kappa * gap) *
         sum_expansion(plan, offset, radial, state->moments);
}

static double inverse_or_zero(double distance) {
  return distance >= PS_SMALLEST_LENGTH ? 1 / distance : 0;
}

/* The potential of the charges in a grounded sphere of permittivity 1, by their images. */
static double grounded(const polsphere_material *material, const polsphere_system *system, size_t i,
                       double radius, const double offset[3]) {
  double sum = 0;
  if (material->has_dipole)
    sum += ps_dot(system->dipole + 3 * i, offset) *
           (pow(inverse_or_zero(ps_length(offset)), 3) - pow(radius, -3));
  if (material->point_count == 0) return sum;
  const ps_axes body = ps_body_axes(system, i);
  const double r[3] = {ps_dot(offset, body.x), ps_dot(offset, body.y), ps_dot(offset, body.z)};
  for (int k = 0; k < material->point_count; k++) {
    const double *s = material->points[k].position;
    const double image =
        ps_dot(r, r) * ps_dot(s, s) / ps_square(radius) - 2 * ps_dot(r, s) + ps_square(radius);
    /* Turning the point into the body frame rounds it, so "exactly on" needs a margin. */
    const double direct = ps_distance(r, s) > 1e-13 * radius ? 1 / ps_distance(r, s) : 0;
    sum += material->points[k].charge * (direct - inverse_or_zero(sqrt(fmax(image, 0))));
  }
  return sum;
}

/* The potential on the two faces of a sphere's shell, over the energy unit. */
typedef struct {
  double outer[PS_MAX_SIZE];
  double core[PS_MAX_SIZE]; /* the same if there is no shell */
} faces;

static void find_faces(const ps_analysis *analysis, size_t i, const ps_sphere_state *state,
                       faces *on) {
  const ps_plan *plan = analysis->side.solver.H.plan;
  const polsphere_material *material = &plan->materials[state->identity.material];
  const size_t size = (size_t)ps_size(plan->summary.nmax);
  for (size_t k = 0; k < size; k++)
    on->core[k] = on->outer[k] = state->outgoing[k] + state->incident[k];
  if (!ps_has_shell(material)) return;

  const ps_boundary boundary = ps_boundary_in(plan, state->identity.material);
  const double radius = state->identity.radius;
  double charges[PS_MAX_SIZE] = {0};
  ps_expand_charges(plan, analysis->system, &analysis->side.solver.H.spheres, i,
                    plan->source_degree, charges);
  for (int n = 0; n <= plan->summary.nmax; n++) {
    const ps_shell shell = ps_shell_of(boundary, radius, n);
    for (int k = ps_index(n, -n); k <= ps_index(n, n); k++)
      on->core[k] = ps_core_potential(&shell, ps_core_stiffness(boundary, radius, n), on->outer[k],
                                      charges[k] / ps_core_radius(material, radius));
  }
  if (ps_is_held(boundary)) on->core[0] = charges[0] / ps_energy_unit(plan);
}

/* Each face contributes the harmonic function that vanishes on the other. */
static double in_shell(const ps_plan *plan, ps_identity sphere, const faces *on,
                       const double offset[3]) {
  const polsphere_material *material = &plan->materials[sphere.material];
  const ps_boundary boundary = ps_boundary_in(plan, sphere.material);
  const double outward = ps_length(offset) / sphere.radius;
  const double inward = ps_core_radius(material, sphere.radius) / ps_length(offset);
  double of_outer[PS_MAX_DEGREE + 1];
  double of_core[PS_MAX_DEGREE + 1];
  for (int n = 0; n <= plan->summary.nmax; n++) {
    const double lost = ps_shell_of(boundary, sphere.radius, n).lost;
    of_outer[n] = pow(outward, n) * (1 - pow(inward, 2 * n + 1)) / lost;
    of_core[n] = pow(inward, n + 1) * (1 - pow(outward, 2 * n + 1)) / lost;
  }
  return ps_energy_unit(plan) * (sum_expansion(plan, offset, of_outer, on->outer) +
                                 sum_expansion(plan, offset, of_core, on->core));
}

/* In the core: the harmonic function that has its surface's potential, plus the charges within. */
static double in_sphere(const ps_analysis *analysis, size_t i, ps_identity sphere, const faces *on,
                        const double offset[3]) {
  const ps_plan *plan = analysis->side.solver.H.plan;
  const polsphere_material *material = &plan->materials[sphere.material];
  const double core = ps_core_radius(material, sphere.radius);
  if (sphere.radius == 0) return ps_energy_unit(plan) * on->outer[0];
  if (ps_length(offset) > core) return in_shell(plan, sphere, on, offset);
  double radial[PS_MAX_DEGREE + 1] = {1};
  for (int n = 1; n <= plan->summary.nmax; n++)
    radial[n] = radial[n - 1] * ps_length(offset) / core;
  return ps_energy_unit(plan) * sum_expansion(plan, offset, radial, on->core) +
         plan->settings.coulomb / material->permittivity *
             grounded(material, analysis->system, i, core, offset);
}

static ps_uniform_field uniform_field(const ps_analysis *analysis) {
  const ps_plan *plan = analysis->plan;
  if (!ps_has_uniform_field(plan)) return (ps_uniform_field){0};
  return ps_find_uniform_field(&plan->settings, plan->walls, analysis->system->efield);
}

/* Less the uniform field's potential, which is added last since it differs between images. */
static double inside(const ps_analysis *analysis, size_t i, ps_identity sphere, const faces *on,
                     const double offset[3]) {
  const double whole = in_sphere(analysis, i, sphere, on, offset);
  if (!ps_has_uniform_field(analysis->plan)) return whole;
  const double at_centre = ps_outside_incident(analysis->side.solver.H.configuration.outside, i)[0];
  const ps_uniform_field uniform = uniform_field(analysis);
  return whole - ps_energy_unit(analysis->plan) * (at_centre - ps_dot(uniform.field, offset));
}

static void add_uniform_potential(const ps_analysis *analysis, const request *wanted) {
  const ps_uniform_field uniform = uniform_field(analysis);
  for (size_t k = 0; k < wanted->count; k++)
    wanted->potential[k] += ps_energy_unit(analysis->plan) *
                            (uniform.offset - ps_dot(uniform.field, wanted->points + 3 * k));
}

/* In the solvent. The potential within a sphere has it already, from its surface. */
static void add_wall_potentials(const ps_plan *plan, const request *wanted) {
  const ps_wall_potentials walls = ps_wall_potentials_in(plan);
  for (size_t k = 0; k < wanted->count; k++)
    for (int w = 0; w < plan->walls->count && wanted->holder[k] == 0; w++) {
      const double height = ps_height_above(&plan->walls->wall[w], wanted->points + 3 * k);
      wanted->potential[k] += ps_energy_unit(plan) * walls.amplitude[w] *
                              ps_field_switch_at(plan, height).value *
                              exp(-plan->law.kappa * height);
    }
}

/* A sum over the spheres in range would miss the mesh and the walls' images. */
static bool needs_probes(const ps_analysis *analysis) {
  return analysis->side.solver.H.plan->summary.splitting > 0 || analysis->plan->walls;
}

/* The first sphere that holds a point gives it its potential; the other points add up all spheres.
 */
static void add_sphere(void *context, const ps_nearby *near) {
  const request *wanted = context;
  const ps_analysis *analysis = wanted->analysis;
  const bool by_probes = needs_probes(analysis);
  ps_sphere_state state;
  if (!ps_inspect_sphere(analysis, near->owner, PS_ALL_TERMS, &state)) return;
  faces on = {0};
  find_faces(analysis, near->owner, &state, &on);
  /* A probe cannot sit on a point ion, which knows the potential of the others there anyway. */
  const double extent = fmax(state.identity.radius, by_probes ? PS_SMALLEST_LENGTH : 0);
  for (size_t n = 0; n < near->count; n++) {
    const size_t k = (size_t)near->index[n];
    double offset[3];
    ps_subtract(3, near->points + 3 * k, near->centre, offset);
    const unsigned holder = wanted->holder[k];
    if (ps_length(offset) < extent && (holder == 0 || holder > near->owner + 1)) {
      wanted->holder[k] = (unsigned)near->owner + 1;
      wanted->potential[k] = inside(analysis, near->owner, state.identity, &on, offset);
    } else if (holder == 0 && !by_probes) {
      wanted->potential[k] += outside(analysis->side.solver.H.plan, &state, offset);
    }
  }
}

static polsphere_status check_points(const ps_runtime *runtime, const request *wanted) {
  if (!ps_is_alone(runtime))
    return ps_refuse(runtime->fault, "the potential at points needs all spheres in one process; "
                                     "with several, use neutral point ions as probes");
  if (wanted->count > 0 && !(wanted->points && wanted->potential))
    return ps_refuse(runtime->fault, "points or potential is NULL; pass both");
  if (wanted->count > INT32_MAX)
    return ps_refuse(runtime->fault,
                     "there are %zu points, and the limit is %d; make several calls", wanted->count,
                     INT32_MAX);
  for (size_t k = 0; k < wanted->count; k++) {
    const double *x = wanted->points + 3 * k;
    if (!ps_is_moderate(ps_length(x)))
      return ps_refuse(runtime->fault, "point %zu is (%g, %g, %g); it must be finite", k, x[0],
                       x[1], x[2]);
    if (ps_least_height(wanted->analysis->plan->walls, x) < 0)
      return ps_refuse(runtime->fault,
                       "point %zu at (%g, %g, %g) is behind a wall, where the images do not give "
                       "the potential; ask only on the solvent's side",
                       k, x[0], x[1], x[2]);
  }
  return POLSPHERE_OK;
}

polsphere_status ps_fill_potential(ps_analysis *analysis, size_t count, const double *points,
                                   double *potential) {
  request *wanted = &(request){count, points, potential, analysis, NULL};
  PS_TRY(check_points(&analysis->side.runtime, wanted));
  PS_RESERVE(&analysis->side.runtime.pool, wanted->holder, count);
  PS_TRY(ps_check_memory(&analysis->side.runtime));
  PS_TRY(ps_check_surfaces(analysis, "the potential at points"));
  const int order =
      analysis->plan->summary.contact ? POLSPHERE_ORDER_INF : analysis->plan->settings.order;
  PS_TRY(ps_solve_through(analysis, order, PS_TO_EVERY_DEGREE));
  for (size_t k = 0; k < wanted->count; k++) wanted->potential[k] = 0;
  PS_TRY(ps_visit_nearby(analysis, count, points, add_sphere, wanted));
  if (needs_probes(analysis))
    PS_TRY(ps_probe_potential(analysis, count, points, wanted->holder, potential));
  add_uniform_potential(analysis, wanted);
  if (ps_has_screened_field(analysis->plan)) add_wall_potentials(analysis->plan, wanted);
  return POLSPHERE_OK;
}
