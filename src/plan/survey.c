#include "plan/survey.h"

#include "model/material.h"

enum { FEW_SPHERES = 16 };

ps_identity ps_identify(ps_runtime *runtime, const ps_plan *plan, const polsphere_system *system,
                        int sphere) {
  const ps_identity absent = {.material = -1};
  const int index = system->material ? system->material[sphere] : 0;
  if (index < 0) return absent;
  if (index >= plan->material_count) {
    ps_blame(runtime, sphere, "has material %d, but only %d are set", index, plan->material_count);
    return absent;
  }
  const polsphere_material *material = &plan->materials[index];
  if (!material->has_radius && !system->radius) {
    ps_blame(runtime, sphere, "has no radius; give one to it or to its material");
    return absent;
  }
  const double radius = material->has_radius ? material->radius : system->radius[sphere];
  if (ps_is_radius(radius) && plan->settings.kappa * radius <= PS_LARGEST_KAPPA_A)
    return (ps_identity){index, radius};
  ps_blame(runtime, sphere,
           "has radius %g and kappa a = %g; the radius must be finite and not negative, and kappa "
           "a at most %g: check the units",
           radius, plan->settings.kappa * radius, PS_LARGEST_KAPPA_A);
  return absent;
}

static bool has_no_charge(const polsphere_material *material, const double *charges, int i) {
  return (material->has_charge ? material->charge : charges ? charges[i] : 0) == 0;
}

/* A neutral point ion has no effect on the others, so it must have none on the plan either. */
static bool is_probe(const ps_plan *plan, const double *charges, int i, ps_identity sphere) {
  return sphere.radius == 0 && has_no_charge(&plan->materials[sphere.material], charges, i);
}

static void cover(ps_radii *radii, double radius) {
  *radii = ps_joint_radii(*radii, (ps_radii){radius, radius, radius});
}

/* The minima travel negated, so that one reduction finds them with the maxima. */
static polsphere_status join_over_processes(ps_runtime *runtime, ps_plan *plan) {
  double *row = plan->survey;
  for (int k = 0; k < plan->material_count; k++, row += 3) {
    const ps_radii own = plan->roles[k].radii;
    row[0] = -own.smallest;
    row[1] = own.largest;
    row[2] = own.smallest_sphere > 0 ? -own.smallest_sphere : -INFINITY;
  }
  PS_TRY(ps_reduce(runtime, plan->survey, 3 * plan->material_count, POLSPHERE_MAX));
  row = plan->survey;
  for (int k = 0; k < plan->material_count; k++, row += 3)
    plan->roles[k].radii = (ps_radii){-row[0], row[1], isinf(row[2]) ? 0 : -row[2]};
  return POLSPHERE_OK;
}

/* A material with no spheres yet may get some, of its own radius or of any that is present. */
static void cover_latecomers(ps_plan *plan) {
  plan->radii = ps_no_radii();
  for (int k = 0; k < plan->material_count; k++) {
    const polsphere_material *material = &plan->materials[k];
    ps_radii *radii = &plan->roles[k].radii;
    if (material->has_radius && !is_probe(plan, NULL, 0, (ps_identity){k, material->radius}))
      cover(radii, material->radius);
    else if (!material->has_radius && plan->settings.maxradius > 0)
      cover(radii, plan->settings.maxradius);
    plan->radii = ps_joint_radii(plan->radii, *radii);
  }
  if (plan->radii.largest < 0) cover(&plan->radii, 0);
  for (int k = 0; k < plan->material_count; k++)
    if (plan->roles[k].radii.largest < 0)
      plan->roles[k].radii = plan->materials[k].has_radius ? (ps_radii){0} : plan->radii;
}

polsphere_status ps_survey_radii(ps_runtime *runtime, const polsphere_system *system,
                                 ps_plan *plan) {
  PS_RESERVE(&runtime->pool, plan->roles, (size_t)plan->material_count);
  PS_RESERVE(&runtime->pool, plan->survey, 3 * (size_t)plan->material_count + 1);
  PS_TRY(ps_check_memory(runtime));
  for (int k = 0; k < plan->material_count; k++) plan->roles[k].radii = ps_no_radii();
  enum { SPHERES, WITH_PROBES, SUMS };
  double counts[SUMS + 1] = {0};
  for (int i = 0; i < system->owned; i++) {
    const ps_identity sphere = ps_identify(runtime, plan, system, i);
    counts[WITH_PROBES] += sphere.material >= 0;
    if (sphere.material < 0 || is_probe(plan, system->charge, i, sphere)) continue;
    cover(&plan->roles[sphere.material].radii, sphere.radius);
    counts[SPHERES]++;
  }
  PS_TRY(ps_reduce(runtime, counts, SUMS, POLSPHERE_SUM));
  plan->sphere_count = fmax(counts[SPHERES], 1);
  plan->few_until = counts[SPHERES] <= FEW_SPHERES ? counts[WITH_PROBES] + 2 * FEW_SPHERES : 0;
  PS_TRY(join_over_processes(runtime, plan));
  cover_latecomers(plan);

  const double kappa_a = plan->settings.kappa * plan->radii.largest;
  if (kappa_a <= PS_LARGEST_KAPPA_A) return POLSPHERE_OK;
  return ps_refuse(runtime->fault,
                   "kappa a is %g for radius %g; the limit is %g: check the units of kappa",
                   kappa_a, plan->radii.largest, PS_LARGEST_KAPPA_A);
}

bool ps_has_outgrown(const ps_plan *plan, const polsphere_system *system, int i,
                     ps_identity sphere) {
  const double leeway = 1.25;
  if (sphere.radius == 0)
    return plan->radii.smallest > 0 && !is_probe(plan, system->charge, i, sphere);
  const ps_radii planned = plan->roles[sphere.material].radii;
  return sphere.radius > leeway * planned.largest ||
         leeway * sphere.radius < planned.smallest_sphere;
}
