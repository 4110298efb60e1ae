#include "terms/wall/near.h"

/* In a slit the amplitudes follow the width, which makes a force on the walls alone. */
void ps_add_wall_slopes(const ps_walls *walls, const ps_wall_potentials *potentials, int wall,
                        size_t sphere, ps_wall_slopes slopes, const polsphere_output *output) {
  const double on_wall = ps_facing(&walls->wall[wall]) * slopes.with_height;
  if (output->force) output->force[3 * sphere + (size_t)walls->wall[wall].axis] -= on_wall;
  if (!output->wall_force) return;
  output->wall_force[wall] += on_wall;
  for (int k = 0; k < walls->count; k++)
    output->wall_force[k] +=
        ps_facing(&walls->wall[k]) * potentials->widening[wall] * slopes.with_amplitude;
}

/* As for the sphere and its mirror image, whose gap is twice as wide. */
static void level_off(const ps_plan *plan, ps_identity sphere, ps_near_wall *at) {
  at->gap_slope = 1;
  if (at->gap >= 0 || sphere.radius == 0) return;
  const int size_class = plan->roles[sphere.material].size_class;
  const ps_law *law = ps_law_of(plan, size_class, size_class);
  const double span = fmin(2 * sphere.radius * law->depth_per_contact, law->largest_depth);
  const double t = fmin(-at->gap / span, 1);
  at->gap = -span * (t - smoothstep_integral(t));
  at->gap_slope = 1 - smoothstep(t);
}

/* The expansion of exp(-kappa height) about the sphere's centre. */
static void fill_profile(const ps_plan *plan, double radius, int degree, ps_near_wall *at) {
  const double kappa = plan->law.kappa;
  const ps_switch cut = ps_field_switch_at(plan, at->gap > 0 ? at->gap : 0);
  const double per_degree = -kappa * radius / (kappa * radius + plan->law.bessel_scale);
  double value = cut.value * at->decay;
  for (int n = 0; n <= degree; n++) {
    at->profile[n] = sqrt(2 * n + 1) * value;
    at->profile_slope[n] = (cut.log_slope - kappa * at->gap_slope) * at->profile[n];
    value *= per_degree;
  }
}

static polsphere_status find_axial_moments(const ps_configuration *configuration,
                                           ps_near_walls *near) {
  const ps_plan *plan = configuration->plan;
  const int degree = configuration->spheres->degree;
  near->size = configuration->spheres->size;
  PS_RESERVE(&configuration->runtime->pool, near->axial, PS_MAX_WALLS * near->size);
  PS_TRY(ps_check_memory(configuration->runtime));
  for (int k = 0; k < plan->walls->count; k++) {
    const polsphere_wall *wall = &plan->walls->wall[k];
    double *axial = near->axial + (size_t)k * near->size;
    double normal[3] = {0};
    normal[wall->axis] = ps_facing(wall);
    evaluate_harmonics(degree, plan->tables, normal, axial);
    for (int n = 0; n <= degree; n++)
      scale_degree(n, 1 / sqrt(2 * n + 1), axial + ps_index(n, 0), axial + ps_index(n, 0));
  }
  return POLSPHERE_OK;
}

double ps_dot_profile(const ps_near_walls *near, int wall, const double *profile, size_t size,
                      const double *moments) {
  double sum = 0;
  for (int n = 0; (size_t)ps_size(n) <= size; n++)
    sum += profile[n] * dot_degree(n, moments + ps_index(n, 0), ps_axial_moment(near, wall, n));
  return sum;
}

static double gap_to(const polsphere_wall *wall, const ps_spheres *spheres, size_t i) {
  return ps_height_above(wall, spheres->position + 3 * i) - spheres->radius[i];
}

static void blame_if_behind(ps_runtime *runtime, const polsphere_wall *wall,
                            const ps_spheres *spheres, size_t i) {
  if (ps_height_above(wall, spheres->position + 3 * i) >= 0) return;
  ps_blame(runtime, (int)i,
           "is at %c = %g, behind the wall at %g; the wall has no core, so keep the spheres away "
           "with a repulsive one, or shorten the timestep",
           'x' + wall->axis, spheres->position[3 * i + (size_t)wall->axis], wall->position);
}

/* Fills the list unless it is NULL, and returns its length. */
static size_t list_spheres(const ps_plan *plan, const ps_spheres *spheres, double reach,
                           ps_near_wall *list) {
  size_t count = 0;
  for (size_t i = 0; i < spheres->owned; i++)
    for (int k = 0; k < plan->walls->count && spheres->radius[i] >= 0; k++) {
      const double gap = gap_to(&plan->walls->wall[k], spheres, i);
      if (gap >= reach) continue;
      if (list) list[count] = (ps_near_wall){.sphere = i, .wall = k, .gap = gap};
      count++;
    }
  return count;
}

static polsphere_status find_near_walls(void *state, ps_configuration *configuration) {
  ps_near_walls *near = configuration->near_walls = state;
  ps_runtime *runtime = configuration->runtime;
  const ps_plan *plan = configuration->plan;
  const ps_spheres *spheres = configuration->spheres;
  const bool has_profiles =
      ps_has_screened_field(plan) || (plan->is_screened && ps_wants_wall_charge(configuration));
  const size_t width = has_profiles ? (size_t)spheres->degree + 1 : 0;
  /* Past 35 Debye lengths a wall's field is lost in rounding. */
  const double reach =
      fmax(plan->law.cutoff, has_profiles && plan->settings.longrange ? 35 / plan->law.kappa : 0);
  near->count = 0;
  near->smallest_gap = plan->law.cutoff;
  const size_t count = list_spheres(plan, spheres, reach, NULL);
  PS_RESERVE(&runtime->pool, near->list, count);
  PS_RESERVE(&runtime->pool, near->profiles, 2 * count * width);
  PS_TRY(ps_check_memory(runtime));
  near->count = list_spheres(plan, spheres, reach, near->list);
  for (size_t k = 0; k < near->count; k++) {
    ps_near_wall *at = &near->list[k];
    const ps_identity sphere = spheres->identity[spheres->kind[at->sphere]];
    blame_if_behind(runtime, &plan->walls->wall[at->wall], spheres, at->sphere);
    if (at->gap < near->smallest_gap) near->smallest_gap = at->gap;
    level_off(plan, sphere, at);
    at->decay = exp(-plan->law.kappa * at->gap);
    if (width == 0) continue;
    at->profile = near->profiles + 2 * k * width;
    at->profile_slope = at->profile + width;
    fill_profile(plan, sphere.radius, spheres->degree, at);
  }
  return has_profiles ? find_axial_moments(configuration, near) : POLSPHERE_OK;
}

static void report_gap(void *state, const ps_results *results) {
  results->report->wall_gap = ((const ps_near_walls *)state)->smallest_gap;
}

const ps_term ps_term_of_near_walls = {sizeof(ps_near_walls), ps_has_walls, find_near_walls,
                                       .finish = report_gap};
