#include "plan/effective_charges.h"

#include "base/hash.h"
#include "model/lone_sphere.h"
#include "model/material.h"

/* The nodes lie at fixed values of log(kappa a), so that a charge depends neither on the other
 * radii nor on the order of the look-ups. The slots span a ratio of radii of 3000. */
enum { NODES_PER_E_FOLD = 32, SLOTS = 256 };

/* An entry is known by its whole problem, so none goes stale. Derived plans share the table. */
struct ps_solved_sphere {
  uint64_t problem;
  double effective_potential;
};

polsphere_status ps_provide_effective_charges(ps_runtime *runtime, ps_plan *plan) {
  size_t rows = 0;
  for (int k = 0; k < plan->material_count; k++)
    if (ps_has_effective_charge(&plan->materials[k])) rows = (size_t)k + 1;
  if (rows > 0) PS_RESERVE(&runtime->pool, plan->solved_spheres, rows * SLOTS);
  return ps_check_memory(runtime);
}

static double recall_or_solve(const ps_plan *plan, int material, int node,
                              const ps_charging *sphere) {
  struct ps_solved_sphere *entry =
      &plan->solved_spheres[(size_t)material * SLOTS + (unsigned)node % SLOTS];
  const uint64_t problem = ps_hash_in(PS_FIRST_HASH, sphere, sizeof *sphere);
  if (entry->problem != problem)
    *entry = (struct ps_solved_sphere){problem, ps_effective_potential(sphere)};
  return entry->effective_potential;
}

static double interpolate_potential(const ps_plan *plan, ps_identity sphere) {
  const polsphere_material *material = &plan->materials[sphere.material];
  const double kappa = ps_reducing_kappa(&plan->settings, sphere.radius);
  /* Only groups know of a shell, and they need a core at every node. */
  const double shell = material->chemistry.group_count > 0 ? kappa * material->shell_thickness : 0;
  const ps_interpolation around =
      ps_interpolate(NODES_PER_E_FOLD * log(kappa * sphere.radius - shell), PS_WIDEST_STENCIL);
  double potential = 0;
  for (int k = 0; k < around.count; k++) {
    const int node = around.first + k;
    const double kappa_a = shell + exp((double)node / NODES_PER_E_FOLD);
    ps_charging at_node = ps_body_of_sphere(&plan->settings, material, kappa_a / kappa).charging;
    at_node.radius = kappa_a; /* unrounded, so that the nodes of zeta outlast a new kappa */
    potential += around.weight[k] * recall_or_solve(plan, sphere.material, node, &at_node);
  }
  return potential;
}

double ps_look_up_effective_charge(const ps_plan *plan, ps_identity sphere) {
  const polsphere_settings *settings = &plan->settings;
  const polsphere_material *material = &plan->materials[sphere.material];
  if (ps_is_unscreened(settings, material, sphere.radius))
    return ps_unscreened_charge(settings, material, sphere.radius);
  if (!material->has_radius)
    return ps_charge_at(settings, sphere.radius, interpolate_potential(plan, sphere));
  const ps_real_body body = ps_body_of_sphere(settings, material, sphere.radius);
  return ps_charge_at(settings, sphere.radius,
                      recall_or_solve(plan, sphere.material, 0, &body.charging));
}
