#include "plan/expansions.h"

#include "base/hash.h"
#include "math/vector3.h"
#include "model/material.h"
#include "plan/survey.h"

#include <float.h>

int ps_expansion_degree(const ps_plan *plan, int nmax) {
  if (!plan->summary.oriented) return nmax + 1;
  return (int)fmin(2 * nmax + (plan->summary.solved_caps ? 32 : 8), PS_MAX_DEGREE);
}

uint64_t ps_hash_for_zeta_caps(uint64_t key, const polsphere_settings *settings) {
  const double numbers[] = {ps_thermal_voltage(settings), settings->coulomb / settings->dielectric,
                            settings->valence[0], settings->valence[1]};
  return ps_hash_in(key, numbers, sizeof numbers);
}

static uint64_t expansion_key(const ps_plan *plan, int nmax, int degree) {
  const double numbers[] = {nmax, degree, plan->materials_edition};
  return ps_hash_for_zeta_caps(ps_hash_in(PS_FIRST_HASH, numbers, sizeof numbers), &plan->settings);
}

static polsphere_status check_salt(const ps_plan *plan, ps_fault *fault) {
  for (int k = 0; k < plan->material_count && !ps_has_salt(&plan->settings); k++)
    if (ps_has_zeta_caps(&plan->materials[k]))
      return ps_refuse(fault,
                       "a cap is given by its potential, but kappa is %g, and without salt a flat "
                       "surface has none; give the cap's charge, or add salt",
                       plan->settings.kappa);
  return POLSPHERE_OK;
}

polsphere_status ps_expand(ps_runtime *runtime, ps_plan *plan, int nmax) {
  const int degree = ps_expansion_degree(plan, nmax);
  const uint64_t key = expansion_key(plan, nmax, degree);
  PS_TRY(check_salt(plan, runtime->fault));
  if (plan->expansion_key == key) return POLSPHERE_OK;
  plan->expansion_key = 0;
  const size_t size = (size_t)ps_size(degree);
  const size_t single_size = ps_tables_size((int)fmin(degree, PS_MAX_SINGLE_DEGREE));
  size_t patterned = 0;
  for (int k = 0; k < plan->material_count; k++) patterned += ps_has_pattern(&plan->materials[k]);
  PS_RESERVE(&runtime->pool, plan->tables, ps_tables_size(degree));
  PS_RESERVE(&runtime->pool, plan->single_tables, single_size);
  PS_RESERVE(&runtime->pool, plan->patterns, (size_t)plan->material_count);
  PS_RESERVE(&runtime->pool, plan->pattern_values, 3 * size * patterned);
  PS_RESERVE(&runtime->pool, plan->sorted_caps, patterned);
  PS_TRY(ps_check_memory(runtime));

  ps_fill_tables(degree, plan->tables);
  for (size_t k = 0; k < single_size; k++)
    plan->single_tables[k] = plan->tables[k] < FLT_MAX ? (float)plan->tables[k] : 0;
  double *values = plan->pattern_values;
  ps_sorted_caps *sorted = plan->sorted_caps;
  for (int k = 0; k < plan->material_count; k++) {
    plan->patterns[k] = (ps_pattern){0};
    if (!ps_has_pattern(&plan->materials[k])) continue;
    plan->patterns[k] = (ps_pattern){.points = values,
                                     .caps = values + size,
                                     .zeta_caps = values + 2 * size,
                                     .sorted_caps = sorted++};
    values += 3 * size;
    ps_expand_pattern(&plan->settings, &plan->materials[k], degree, nmax, plan->tables,
                      &plan->patterns[k]);
  }
  plan->expansion_key = key;
  return POLSPHERE_OK;
}

void ps_potential_spectrum(const ps_plan *plan, int material, double radius, int degree,
                           double *power) {
  const polsphere_material *of = &plan->materials[material];
  for (int n = 0; n <= degree; n++) power[n] = n == 0;
  const double core = ps_core_radius(of, radius);
  if (ps_has_pattern(of) && core * (1 + 1e-12) >= plan->patterns[material].extent && core > 0) {
    ps_surface surface[PS_MAX_DEGREE + 1];
    ps_describe_surface(&plan->settings, degree, ps_boundary_in(plan, material), radius, degree,
                        surface);
    double charges[PS_MAX_SIZE];
    ps_size_pattern(
        &plan->patterns[material], core,
        ps_scale_of_zeta_caps(ps_boundary_in(plan, material), plan->settings.kappa, radius), degree,
        charges);
    if (of->has_charge) charges[0] += of->charge;
    for (int n = 0; n <= degree; n++) {
      power[n] = 0;
      for (int k = ps_index(n, -n); k <= ps_index(n, n); k++)
        power[n] += ps_square(charges[k] * surface[n].yield / surface[n].scale);
    }
  }
}

/* The mean squares of the degrees that a material's moments hold, and of those above. */
static void divide_spectrum(const ps_plan *plan, int material, double radius, double *kept,
                            double *above) {
  const int degree = ps_expansion_degree(plan, plan->summary.nmax);
  double power[PS_MAX_DEGREE + 1];
  ps_potential_spectrum(plan, material, radius, degree, power);
  *kept = *above = 0;
  for (int n = 0; n <= degree; n++)
    *(n <= plan->roles[material].fixed_degree ? kept : above) += power[n];
}

void ps_measure_patterns(ps_plan *plan) {
  plan->summary.pattern_loss = 0;
  plan->summary.pattern_material = 0;
  for (int k = 0; k < plan->material_count; k++) {
    ps_role *role = &plan->roles[k];
    const double radius = role->solves_caps ? ps_middle_radius(role->radii) : role->radii.smallest;
    double kept = 0;
    double above = 0;
    divide_spectrum(plan, k, radius, &kept, &above);
    role->cap_power = role->solves_caps ? above / ps_square(radius) : 0;
    if (role->solves_caps || above <= ps_square(plan->summary.pattern_loss) * (kept + above))
      continue;
    plan->summary.pattern_loss = sqrt(above / (kept + above));
    plan->summary.pattern_material = k;
  }
}
