#include "spheres/spheres.h"

#include "math/vector3.h"
#include "model/material.h"
#include "plan/effective_charges.h"

#include <string.h>

static bool has_quaternion(const polsphere_system *system, size_t i) {
  const double *q = system->quaternion ? system->quaternion + 4 * i : NULL;
  return q && (q[0] != 0 || q[1] != 0 || q[2] != 0 || q[3] != 0);
}

ps_axes ps_body_axes(const polsphere_system *system, size_t i) {
  return has_quaternion(system, i) ? ps_axes_of_quaternion(system->quaternion + 4 * i)
                                   : ps_axes_along(system->dipole + 3 * i);
}

void ps_find_body_z(const polsphere_system *system, size_t i, double z[3]) {
  if (has_quaternion(system, i))
    memcpy(z, ps_body_axes(system, i).z, 3 * sizeof *z);
  else
    ps_scale(3, 1 / ps_length(system->dipole + 3 * i), system->dipole + 3 * i, z);
}

static double squared_orientation(const polsphere_system *system, size_t i) {
  if (has_quaternion(system, i))
    return ps_dot_rows(4, system->quaternion + 4 * i, system->quaternion + 4 * i);
  return system->dipole ? ps_dot(system->dipole + 3 * i, system->dipole + 3 * i) : 0;
}

typedef enum { SOUND, MISSING, ONLY_A_DIRECTION } orientation;

static orientation orientation_of(const ps_plan *plan, int material, const polsphere_system *system,
                                  size_t i) {
  const ps_pattern *pattern = &plan->patterns[material];
  const bool is_axial =
      plan->roles[material].solves_caps ? pattern->sorted_caps->are_about_z : pattern->axial;
  if (!ps_within(squared_orientation(system, i), 1e-200, 1e200)) return MISSING;
  return is_axial || has_quaternion(system, i) ? SOUND : ONLY_A_DIRECTION;
}

static void check_orientation(ps_runtime *runtime, const ps_plan *plan, int material,
                              const polsphere_system *system, int i) {
  const orientation found = orientation_of(plan, material, system, (size_t)i);
  if (found == MISSING)
    ps_blame(runtime, i,
             "has a charge pattern but no orientation (its size is %g); give it a finite "
             "quaternion, as an ellipsoid with a shape has, or a dipole direction mu",
             sqrt(squared_orientation(system, (size_t)i)));
  else if (found == ONLY_A_DIRECTION)
    ps_blame(runtime, i,
             "has only a direction mu, but its charge pattern is not symmetric about z; give it a "
             "quaternion, as an ellipsoid has");
}

static void check_size(ps_runtime *runtime, const polsphere_material *material, int i,
                       double radius) {
  if (radius > material->shell_thickness) return;
  if (ps_has_shell(material))
    ps_blame(runtime, i,
             "has radius %g, in which its shell of thickness %g leaves no core; use a thinner "
             "shell or a larger radius",
             radius, material->shell_thickness);
  else if (material->has_dipole || material->has_potential || ps_has_pattern(material) ||
           ps_has_effective_charge(material))
    ps_blame(runtime, i, "has radius 0, and a point ion has a charge alone; give it a radius");
}

static void check_charges(ps_runtime *runtime, const ps_plan *plan, const polsphere_system *system,
                          int i, ps_identity sphere) {
  const polsphere_material *material = &plan->materials[sphere.material];
  if (ps_takes_sphere_charge(material) && !system->charge)
    ps_blame(runtime, i, "has no charge; give one to it or to its material");
  else if (ps_takes_sphere_charge(material) && !ps_is_moderate(system->charge[i]))
    ps_blame(runtime, i, "has charge %g; it must be finite, at most %g in size", system->charge[i],
             PS_LARGEST_INPUT);
  if (material->has_dipole &&
      !(system->dipole && ps_is_moderate(ps_length(system->dipole + 3 * (size_t)i))))
    ps_blame(runtime, i, "needs a finite dipole vector mu, since its material has `dipole yes`");
  check_size(runtime, material, i, sphere.radius);
  if (!ps_has_pattern(material)) return;
  const ps_pattern *pattern = &plan->patterns[sphere.material];
  if (pattern->extent > ps_core_radius(material, sphere.radius) * (1 + 1e-12))
    ps_blame(runtime, i,
             "has a point charge outside %sits radius %g; it needs at least %.6g, or a material "
             "with radius and confine",
             ps_has_shell(material) ? "the core of " : "", sphere.radius,
             (pattern->extent + material->shell_thickness) * (1 + 5e-6));
  check_orientation(runtime, plan, sphere.material, system, i);
}

static void check_place(ps_runtime *runtime, const polsphere_system *system, int i,
                        ps_identity sphere) {
  const double *x = system->position + 3 * (size_t)i;
  if (!ps_is_moderate(x[0]) || !ps_is_moderate(x[1]) || !ps_is_moderate(x[2]))
    ps_blame(runtime, i,
             "is at (%g, %g, %g); a position must be finite: if the dynamics blew up, shorten the "
             "timestep",
             x[0], x[1], x[2]);
  const double *covered = system->pairs ? system->pairs->covered_radius : NULL;
  if (covered && sphere.radius > covered[sphere.material] * (1 + 1e-12))
    ps_blame(runtime, i,
             "has radius %g, but the pair list covers only %g; set maxradius to the largest "
             "radius that will appear",
             sphere.radius, covered[sphere.material]);
}

static size_t size_of(const ps_plan *plan, ps_identity sphere, int degree) {
  if (sphere.material < 0 || sphere.radius == 0) return 1;
  return (size_t)ps_size(ps_working_degree(plan, plan->roles[sphere.material].degree, degree));
}

/* Returns the number of kinds. A sphere joins the latest kind of its material if it can. */
static size_t sort_into_kinds(ps_runtime *runtime, const ps_plan *plan,
                              const polsphere_system *system, ps_spheres *spheres) {
  int count = 0;
  for (int k = 0; k <= plan->material_count; k++) spheres->latest_kind[k] = -1;
  spheres->farthest = 0;
  spheres->outgrown = false;
  spheres->start[0] = 0;
  for (int i = 0; i < system->owned; i++) {
    ps_identity sphere = ps_identify(runtime, plan, system, i);
    if (sphere.material >= 0) {
      check_place(runtime, system, i, sphere);
      check_charges(runtime, plan, system, i, sphere);
      for (size_t k = 3 * (size_t)i; k < 3 * (size_t)i + 3; k++)
        if (fabs(system->position[k]) > spheres->farthest)
          spheres->farthest = fabs(system->position[k]);
    }
    if (runtime->fault->status != POLSPHERE_OK) sphere = (ps_identity){.material = -1};
    spheres->radius[i] = sphere.material >= 0 ? sphere.radius : -1;
    spheres->material[i] = sphere.material;
    spheres->start[i + 1] = spheres->start[i] + size_of(plan, sphere, spheres->degree);

    int *latest = &spheres->latest_kind[sphere.material + 1];
    const bool is_new = *latest < 0 || !ps_same_identity(spheres->identity[*latest], sphere);
    if (is_new) {
      *latest = count++;
      spheres->identity[*latest] = sphere;
    }
    if (sphere.material >= 0 && (is_new || sphere.radius == 0))
      spheres->outgrown |= ps_has_outgrown(plan, system, i, sphere);
    spheres->kind[i] = *latest;
  }
  return (size_t)count;
}

/* The common step: spheres that have only moved, turned or changed their charge. */
static bool are_unchanged_and_sound(const ps_plan *plan, const polsphere_system *system,
                                    ps_spheres *spheres) {
  if (!spheres->listed_as_before) return false;
  double farthest = 0;
  for (size_t i = 0; i < spheres->owned; i++) {
    const int index = system->material ? system->material[i] : 0;
    if (index != spheres->material[i]) return false;
    if (index < 0) continue;
    const polsphere_material *material = &plan->materials[index];
    const double radius = material->has_radius ? material->radius
                          : system->radius     ? system->radius[i]
                                               : 0;
    const double *x = system->position + 3 * i;
    const double charge = system->charge                     ? system->charge[i]
                          : ps_takes_sphere_charge(material) ? NAN
                                                             : 0;
    if (radius != spheres->radius[i] || radius == 0 || material->has_dipole ||
        !ps_is_moderate(fabs(x[0]) + fabs(x[1]) + fabs(x[2]) + fabs(charge)))
      return false;
    if (ps_has_pattern(material) && orientation_of(plan, index, system, i) != SOUND) return false;
    for (int d = 0; d < 3; d++) farthest = fabs(x[d]) > farthest ? fabs(x[d]) : farthest;
  }
  spheres->farthest = farthest;
  return true;
}

typedef struct {
  const ps_plan *plan;
  const polsphere_system *system;
  ps_spheres *spheres;
} loading;

polsphere_status ps_describe_role(const ps_plan *plan, ps_identity sphere, int degree,
                                  ps_surface *surface) {
  const ps_role *role = &plan->roles[sphere.material];
  ps_describe_surface(&plan->settings, plan->summary.nmax, ps_boundary_in(plan, sphere.material),
                      sphere.radius, degree, surface);
  for (int n = role->degree + 1; n <= degree; n++) surface[n].response = 0;
  for (int n = role->fixed_degree + 1; n <= degree; n++) surface[n].yield = 0;
  if (!plan->summary.contact || sphere.radius == 0) return POLSPHERE_OK;
  double private_part[PS_MAX_DEGREE + 1];
  PS_TRY(ps_private_part(plan->contacts, role->family, sphere.radius, private_part));
  for (int n = 0; n <= degree && n <= role->degree; n++)
    surface[n].response =
        role->collective ? surface[n].response - private_part[n] * surface[n].full_response : 0;
  return POLSPHERE_OK;
}

static polsphere_status describe_kind(const ps_plan *plan, ps_identity identity, int degree,
                                      double *rows) {
  const size_t size = (size_t)ps_size(degree);
  memset(rows, 0, 3 * size * sizeof *rows);
  if (identity.material < 0) return POLSPHERE_OK;
  ps_surface surface[PS_MAX_DEGREE + 1];
  PS_TRY(ps_describe_role(plan, identity, degree, surface));
  /* A point ion has no surface, but its charge counts toward the scale of rounding errors. */
  const double radius = identity.radius > 0 ? identity.radius : plan->summary.largest_radius;
  for (int n = 0; n <= degree; n++)
    for (size_t k = (size_t)ps_index(n, -n); k < (size_t)ps_size(n); k++) {
      rows[k] = surface[n].response;
      rows[size + k] = radius > 0 ? 1 / ps_square(radius * surface[n].scale) : 1;
      rows[2 * size + k] = surface[n].yield;
    }
  return POLSPHERE_OK;
}

/* Regulation takes a part of the fixed charge away, so a regulating sphere gets that much more. A
 * held one gets the potential that has this charge. */
static double charge_of_kind(const ps_plan *plan, ps_identity sphere, double yield) {
  if (sphere.material < 0 || !ps_has_effective_charge(&plan->materials[sphere.material])) return 0;
  const double unregulated_yield = 1 / (1 + plan->settings.kappa * sphere.radius);
  return ps_look_up_effective_charge(plan, sphere) * unregulated_yield / yield;
}

static void size_caps(const ps_plan *plan, ps_kind *kind) {
  const ps_identity sphere = kind->identity;
  if (sphere.material < 0 || plan->materials[sphere.material].cap_count == 0) return;
  const ps_boundary boundary = ps_boundary_in(plan, sphere.material);
  const ps_pattern *pattern = &plan->patterns[sphere.material];
  kind->scale_of_zeta_caps = ps_scale_of_zeta_caps(boundary, plan->settings.kappa, sphere.radius);
  if (!plan->roles[sphere.material].solves_caps) return;
  double potential[2];
  ps_potentials_of_charges(boundary, plan->settings.kappa, sphere.radius, 1, potential);
  kind->size_of_caps = pattern->sorted_caps->size * potential[1] *
                       (pattern->cap_state == PS_CAPS_BY_ZETA ? kind->scale_of_zeta_caps : 1);
}

/* In one thread, since a new radius may have to be fitted. */
static polsphere_status refresh_kinds(const ps_plan *plan, size_t count, ps_spheres *spheres) {
  for (size_t k = 0; k < count; k++) {
    const ps_identity wanted = spheres->identity[k];
    ps_kind *cached = &spheres->kinds[k];
    if (cached->generation == plan->generation && ps_same_identity(cached->identity, wanted))
      continue;
    cached->generation = 0;
    double *rows = spheres->kind_rows + k * 3 * spheres->size;
    PS_TRY(describe_kind(plan, wanted, spheres->degree, rows));
    *cached = (ps_kind){wanted, plan->generation,
                        .charge = charge_of_kind(plan, wanted, rows[2 * spheres->size])};
    size_caps(plan, cached);
  }
  return POLSPHERE_OK;
}

void ps_expand_charges(const ps_plan *plan, const polsphere_system *system,
                       const ps_spheres *spheres, size_t i, int degree, double *charges) {
  const ps_identity sphere = spheres->identity[spheres->kind[i]];
  const polsphere_material *material = &plan->materials[sphere.material];
  const double core = ps_core_radius(material, sphere.radius);
  if (ps_has_pattern(material)) {
    ps_size_pattern(&plan->patterns[sphere.material], core,
                    spheres->kinds[spheres->kind[i]].scale_of_zeta_caps, degree, charges);
    if (degree > 0) {
      const ps_axes body = ps_body_axes(system, i);
      ps_turn_to_lab(&body, degree, plan->tables, charges);
    }
  }
  if (material->has_dipole && degree > 0)
    for (int m = -1; m <= 1; m++)
      charges[ps_index(1, m)] +=
          sqrt(3) * system->dipole[3 * i + (size_t)ps_axis_of_order(m)] / core;
  if (material->has_charge) charges[0] += material->charge;
  if (material->has_potential) charges[0] = material->potential;
  if (ps_has_effective_charge(material)) charges[0] = spheres->kinds[spheres->kind[i]].charge;
  if (ps_takes_sphere_charge(material)) charges[0] = system->charge[i];
}

static void fill_sources(void *job, ps_slice slice) {
  const loading *load = job;
  ps_spheres *spheres = load->spheres;
  const size_t size = spheres->source_size;
  memset(spheres->source + slice.begin * size, 0,
         (slice.end - slice.begin) * size * sizeof(double));
  for (size_t i = slice.begin; i < slice.end; i++) {
    if (spheres->material[i] < 0) continue;
    double *source = spheres->source + i * size;
    const int own = load->plan->roles[spheres->material[i]].fixed_degree;
    ps_expand_charges(load->plan, load->system, spheres, i,
                      own < load->plan->source_degree ? own : load->plan->source_degree, source);
    const double *yield = ps_weight(spheres, i) + spheres->size;
    const polsphere_material *material = &load->plan->materials[spheres->material[i]];
    const size_t fixed = ps_has_pattern(material) || material->has_dipole ? size : 1;
    for (size_t k = 0; k < fixed; k++) {
      source[k] *= yield[k];
      slice.sums[1] += ps_weight(spheres, i)[k] * ps_square(source[k]);
    }
    slice.sums[1] += ps_cap_power(load->plan, spheres, i);
    slice.sums[0]++;
  }
}

static polsphere_status find_kinds(ps_runtime *runtime, const ps_plan *plan,
                                   const polsphere_system *system, ps_spheres *spheres) {
  ps_pool *pool = &runtime->pool;
  PS_RESERVE(pool, spheres->radius, spheres->all);
  PS_RESERVE(pool, spheres->source, spheres->owned * spheres->source_size);
  PS_RESERVE(pool, spheres->material, spheres->all);
  PS_RESERVE(pool, spheres->start, spheres->owned + 1);
  PS_RESERVE(pool, spheres->kind, spheres->owned);
  PS_RESERVE(pool, spheres->identity, spheres->owned);
  PS_RESERVE(pool, spheres->latest_kind, (size_t)plan->material_count + 1);
  PS_TRY(ps_check_memory(runtime));

  const size_t kinds = spheres->kind_count = sort_into_kinds(runtime, plan, system, spheres);
  const size_t bytes_before = pool->bytes;
  PS_RESERVE(pool, spheres->kinds, kinds);
  PS_RESERVE(pool, spheres->kind_rows, kinds * 3 * spheres->size);
  PS_TRY(ps_check_memory(runtime));
  if (pool->bytes != bytes_before) /* growing loses the cached rows */
    memset(spheres->kinds, 0, ps_capacity(spheres->kinds));

  return refresh_kinds(plan, kinds, spheres);
}

polsphere_status ps_load_spheres(ps_runtime *runtime, const ps_plan *plan,
                                 const polsphere_system *system, ps_spheres *spheres) {
  spheres->size = (size_t)ps_size(spheres->degree);
  spheres->source_size = (size_t)ps_size(plan->source_degree);
  spheres->owned = (size_t)system->owned;
  spheres->all = spheres->owned + (size_t)system->ghosts;
  spheres->position = system->position;
  spheres->are_as_before = are_unchanged_and_sound(plan, system, spheres);
  if (!spheres->are_as_before) PS_TRY(find_kinds(runtime, plan, system, spheres));
  loading load = {plan, system, spheres};
  double sums[2] = {0};
  ps_sum_over(runtime, spheres->owned, fill_sources, &load, sums, 2);
  spheres->fixed = spheres->source;
  spheres->present = sums[0];
  spheres->source_norm = sums[1];
  return POLSPHERE_OK;
}
