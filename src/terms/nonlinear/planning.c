#include "terms/nonlinear/planning.h"

#include "base/hash.h"
#include "model/lone_sphere.h"
#include "model/stand_in.h"
#include "terms/nonlinear/layer.h"
#include "terms/nonlinear/sorting.h"

#include <stdio.h>

/* Of the logarithm of kappa. A new layer means new tables, and any layer gives the right pairs. */
static const double drift_between_fits = 0.1;

/* A tenth, however it was rounded. */
static const double least_kappa_a = 0.09999;

bool ps_wants_corrections(const ps_plan *plan) {
  const polsphere_settings *settings = &plan->settings;
  return settings->nonlinear != POLSPHERE_NONLINEAR_NO && ps_has_salt(settings) &&
         settings->order == POLSPHERE_ORDER_INF && ps_allows_contacts(settings) &&
         ps_has_real_surface(plan);
}

/* ---- The limits ---- */

bool ps_is_wide_enough(double kappa_a) { return kappa_a >= least_kappa_a; }

/* The counterions' layer thins exponentially with their energy, and the grid must follow. */
double ps_highest_potential(ps_valence valence, double sign) {
  return fmin(12, 24 / ps_counterion_valence(valence, sign));
}

static bool hinder(ps_surfaces *surfaces, ps_obstacle obstacle, int whom, double value) {
  if (surfaces->obstacle != PS_NO_OBSTACLE) return false;
  surfaces->obstacle = obstacle;
  surfaces->hindered = whom;
  surfaces->hindering_value = value;
  return false;
}

static bool is_within_limits(ps_surfaces *surfaces, ps_real_body body, int whom) {
  const ps_charging *charging = &body.charging;
  if (!ps_is_wide_enough(charging->radius))
    return hinder(surfaces, PS_TOO_SMALL, whom, charging->radius);
  ps_lone_body lone = {.zeta = charging->zeta};
  if (charging->has_zeta == 0) ps_solve_lone_body(&body, &lone);
  return fabs(lone.zeta) <= ps_highest_potential(charging->valence, lone.zeta) ||
         hinder(surfaces, PS_TOO_CHARGED, whom, lone.zeta);
}

/* One that is too small for its shell is blamed when it is loaded. */
static bool can_correct(ps_plan *plan, int k) {
  const polsphere_settings *settings = &plan->settings;
  const polsphere_material *material = &plan->materials[k];
  const ps_radii radii = plan->roles[k].radii;
  if (radii.smallest_sphere <= material->shell_thickness) return false;
  if (!ps_has_effective_charge(material))
    return !ps_has_pattern(material) && !material->has_dipole &&
           (!material->has_charge || material->charge == 0) &&
           (!material->has_potential || material->potential == 0) &&
           ps_is_wide_enough(settings->kappa * radii.smallest_sphere);
  return is_within_limits(&plan->surfaces,
                          ps_body_of_sphere(settings, material, radii.smallest_sphere), k) &&
         is_within_limits(&plan->surfaces, ps_body_of_sphere(settings, material, radii.largest), k);
}

static bool can_correct_wall(ps_plan *plan, int k) {
  const polsphere_wall *wall = &plan->walls->wall[k];
  if (!ps_is_real_wall(wall)) return !ps_is_charged(wall);
  return is_within_limits(&plan->surfaces, ps_body_of_wall(&plan->settings, wall),
                          plan->material_count + k);
}

void ps_describe_obstacle(const ps_plan *plan, char *text, size_t size) {
  const double value = plan->surfaces.hindering_value;
  if (plan->surfaces.obstacle == PS_TOO_SMALL)
    snprintf(text, size, "has kappa a = %.3g, and the nonlinear equation is solved from %.1g up",
             value, least_kappa_a);
  else if (plan->surfaces.obstacle == PS_TOO_CHARGED)
    snprintf(text, size,
             "has a potential of %.3g kT/e, and the nonlinear equation is solved up to %g in this "
             "salt",
             value, ps_highest_potential(ps_valence_of(&plan->settings), value));
  else
    snprintf(text, size,
             "make more than the %d kinds for which the nonlinear equation is solved, where a "
             "spread of radii counts as several",
             PS_MAX_SPECIES);
}

static polsphere_status refuse_obstacle(ps_fault *fault, const ps_plan *plan) {
  const ps_obstacle obstacle = plan->surfaces.obstacle;
  if (obstacle == PS_NO_OBSTACLE || plan->settings.nonlinear != POLSPHERE_NONLINEAR_YES)
    return POLSPHERE_OK;
  char reason[256];
  ps_describe_obstacle(plan, reason, sizeof reason);
  return ps_refuse(fault, "nonlinear yes cannot be met: %s %s; use nonlinear auto, which leaves %s",
                   obstacle == PS_TOO_MANY ? "the surfaces" : "a surface", reason,
                   obstacle == PS_TOO_MANY ? "them linear" : "it linear");
}

polsphere_status ps_give_up_corrections(ps_runtime *runtime, ps_plan *plan) {
  plan->surfaces.obstacle = PS_TOO_MANY;
  PS_TRY(refuse_obstacle(runtime->fault, plan));
  return ps_leave_linear(runtime, plan);
}

/* ---- The layers ---- */

static polsphere_status fit_species(ps_fault *fault, const ps_plan *plan, ps_species *species) {
  const polsphere_settings *settings = &plan->settings;
  species->stand_in = species->is_wall ? ps_stand_in_for_wall(settings, &species->wall).boundary
                                       : ps_stand_in_for_sphere(settings, &species->material,
                                                                species->typical_radius);
  if (!ps_is_charged_species(species)) return POLSPHERE_OK;
  return ps_fit_layer(&plan->surfaces.corrections->memo, fault,
                      ps_body_of_species(settings, species, species->typical_radius),
                      settings->kappa, &species->stand_in);
}

/* Every process fits all of them, and so fails alike. */
static polsphere_status fit_layers(ps_runtime *runtime, ps_plan *plan) {
  ps_surfaces *surfaces = &plan->surfaces;
  ps_corrections *tables = surfaces->corrections;
  for (int k = 0; k < tables->species_count; k++)
    PS_TRY(fit_species(runtime->fault, plan, &tables->species[k]));
  PS_TRY(runtime->fault->status);
  for (int k = 0; k < plan->material_count; k++)
    if (surfaces->species[k] != PS_LEFT_LINEAR && ps_has_effective_charge(&plan->materials[k]))
      surfaces->boundary[k] = tables->species[surfaces->species[k]].stand_in;
  surfaces->fitted_kappa = plan->settings.kappa;
  surfaces->corrects = true;
  return POLSPHERE_OK;
}

static polsphere_status choose_corrections(ps_runtime *runtime, ps_plan *plan) {
  ps_surfaces *surfaces = &plan->surfaces;
  PS_RESERVE(&runtime->pool, surfaces->species, (size_t)plan->material_count);
  PS_TRY(ps_check_memory(runtime));
  for (int k = 0; k < plan->material_count; k++)
    surfaces->species[k] = can_correct(plan, k) ? 0 : PS_LEFT_LINEAR;
  for (int k = 0; k < ps_wall_count(plan); k++)
    surfaces->wall_species[k] = can_correct_wall(plan, k) ? 0 : PS_LEFT_LINEAR;
  PS_TRY(refuse_obstacle(runtime->fault, plan));
  if (!ps_sort_into_species(plan)) return ps_give_up_corrections(runtime, plan);
  return ps_has_pair_to_correct(surfaces->corrections) ? fit_layers(runtime, plan) : POLSPHERE_OK;
}

static uint64_t key_of(const ps_plan *plan) {
  const polsphere_settings *settings = &plan->settings;
  const double numbers[] = {
      plan->materials_edition, settings->nonlinear,      settings->coulomb,
      settings->dielectric,    settings->thermal_energy, settings->elementary_charge,
      settings->valence[0],    settings->valence[1],     settings->has_pH ? settings->pH : NAN};
  uint64_t key =
      ps_hash_in(plan->walls ? ps_hash_walls(plan->walls) : PS_FIRST_HASH, numbers, sizeof numbers);
  for (int k = 0; k < plan->material_count; k++)
    key = ps_hash_in(key, &plan->roles[k].radii, sizeof(ps_radii));
  return key;
}

/* Keeps the layers while kappa drifts. */
static polsphere_status keep_or_fit(ps_runtime *runtime, ps_plan *plan) {
  ps_surfaces *surfaces = &plan->surfaces;
  const uint64_t key = key_of(plan);
  const double kappa = plan->settings.kappa;
  const bool is_known = key == surfaces->key && surfaces->corrects;
  if (is_known && fabs(log(kappa / surfaces->fitted_kappa)) <= drift_between_fits)
    return POLSPHERE_OK;
  PS_RESERVE(&runtime->pool, surfaces->corrections, 1);
  PS_TRY(ps_check_memory(runtime));
  if (!is_known) surfaces->corrections->first_kappa = kappa;
  surfaces->key = key;
  surfaces->obstacle = PS_NO_OBSTACLE;
  PS_TRY(ps_leave_linear(runtime, plan));
  return choose_corrections(runtime, plan);
}

polsphere_status ps_plan_surfaces(ps_runtime *runtime, ps_plan *plan) {
  ps_surfaces *surfaces = &plan->surfaces;
  if (!ps_wants_corrections(plan)) {
    surfaces->obstacle = PS_NO_OBSTACLE;
    return ps_leave_linear(runtime, plan);
  }
  PS_TRY(keep_or_fit(runtime, plan));
  if (!surfaces->corrects) return POLSPHERE_OK;
  ps_corrections *tables = surfaces->corrections;
  tables->complete &= tables->settings.kappa == plan->settings.kappa;
  tables->settings = plan->settings;
  for (int k = 0; k < ps_wall_count(plan); k++) {
    const int species = surfaces->wall_species[k];
    surfaces->walls[k] = ps_stand_in_for_wall(&plan->settings, &plan->walls->wall[k]);
    if (species != PS_LEFT_LINEAR) surfaces->walls[k].boundary = tables->species[species].stand_in;
  }
  return POLSPHERE_OK;
}

polsphere_status ps_borrow_surfaces(ps_runtime *runtime, const ps_plan *base, ps_plan *plan) {
  plan->surfaces = base->surfaces;
  if (!base->surfaces.corrects || plan->settings.nonlinear != POLSPHERE_NONLINEAR_NO)
    return POLSPHERE_OK;
  plan->surfaces = (ps_surfaces){0};
  return ps_leave_linear(runtime, plan);
}

/* A radius that has jumped far below the limit makes the next step plan again. */
int ps_species_of(const ps_plan *plan, ps_identity sphere) {
  if (sphere.material < 0 || !plan->surfaces.corrects ||
      !ps_is_wide_enough(2 * plan->settings.kappa * sphere.radius))
    return PS_LEFT_LINEAR;
  return plan->surfaces.species[sphere.material];
}
