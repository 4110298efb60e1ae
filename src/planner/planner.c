#include "planner/planner.h"

#include "base/hash.h"
#include "model/material.h"
#include "plan/effective_charges.h"
#include "plan/expansions.h"
#include "planner/classes.h"
#include "planner/degrees.h"
#include "planner/families.h"
#include "planner/laws.h"
#include "terms/mesh/planning.h"
#include "terms/nonlinear/planning.h"

#include <string.h>

uint64_t ps_input_key(const ps_plan *plan) {
  const polsphere_settings *settings = &plan->settings;
  const double numbers[] = {
      settings->cutoff,       settings->accuracy,         settings->order,
      settings->nmax,         settings->contact,          plan->material_count,
      settings->accuracy_off, ps_has_uniform_field(plan), ps_has_screened_field(plan),
      plan->few_until > 0};
  uint64_t key = ps_hash_in(PS_FIRST_HASH, numbers, sizeof numbers);
  for (int k = 0; k < ps_wall_count(plan); k++)
    key = ps_hash_in(key, &plan->surfaces.walls[k].boundary, sizeof(ps_boundary));
  for (int k = 0; k < plan->material_count; k++) {
    const polsphere_material *material = &plan->materials[k];
    const ps_boundary boundary = ps_boundary_in(plan, k);
    const double charges[] = {material->has_dipole,
                              ps_has_pattern(material) ? material->charge : 0};
    key = ps_hash_in(key, &boundary, sizeof boundary);
    key = ps_hash_in(key, &plan->roles[k].radii, sizeof(ps_radii));
    key = ps_hash_in(key, charges, sizeof charges);
    key =
        ps_hash_in(key, material->points, (size_t)material->point_count * sizeof *material->points);
    key = ps_hash_in(key, material->caps, (size_t)material->cap_count * sizeof *material->caps);
    if (ps_has_zeta_caps(material)) key = ps_hash_for_zeta_caps(key, settings);
  }
  return key;
}

static uint64_t choice_key(const ps_plan *plan) {
  const int levels[] = {plan->levels.of[PS_MODES], plan->levels.of[PS_DEGREES]};
  return ps_hash_in(ps_input_key(plan), levels, sizeof levels);
}

/* Choosing takes milliseconds and the tables longer, so both outlast a drift of kappa. New
 * materials mark a new start, whose results should not depend on what came before. */
static bool choices_hold(const ps_plan *plan, uint64_t key) {
  const double drift = fabs(plan->settings.kappa - plan->design.kappa);
  const bool may_drift = plan->summary.contact && plan->planned_edition == plan->materials_edition;
  return key == plan->choice_key && drift <= (may_drift ? plan->design.kappa_step : 0);
}

static polsphere_status choose_with(ps_runtime *runtime, ps_plan *plan, bool contact, int highest) {
  plan->summary.contact = contact;
  plan->design = (ps_contact_design){.kappa = plan->settings.kappa};
  PS_TRY(ps_choose_degrees(runtime, plan, highest));
  ps_sort_into_classes(plan);
  return POLSPHERE_OK;
}

/* A wide spread of radii needs many tables, and may have to do with a lower degree. */
static polsphere_status choose_contacts(ps_runtime *runtime, ps_plan *plan, int highest,
                                        bool *fits) {
  PS_TRY(choose_with(runtime, plan, true, highest));
  *fits = ps_sort_into_families(plan);
  if (!*fits && plan->summary.solved_caps) {
    plan->has_too_many_caps = true;
    return choose_contacts(runtime, plan, highest, fits);
  }
  if (!*fits || !ps_chooses_degrees(&plan->settings)) return POLSPHERE_OK;
  const int affordable = (int)fmax(ps_affordable_degree(plan), 4);
  return affordable < plan->summary.nmax ? choose_contacts(runtime, plan, affordable, fits)
                                         : POLSPHERE_OK;
}

static polsphere_status choose(ps_runtime *runtime, bool is_base, ps_plan *plan) {
  plan->summary = (polsphere_plan){.history_width = plan->summary.history_width};
  plan->has_too_many_caps = false;
  for (int k = 0; k < plan->material_count; k++)
    plan->summary.oriented |= ps_has_pattern(&plan->materials[k]) || plan->materials[k].has_dipole;
  const int highest = POLSPHERE_MAX_NMAX;
  if (!ps_wants_contacts(plan)) return choose_with(runtime, plan, false, highest);

  bool fits = ps_has_few_surfaces(plan);
  if (fits) PS_TRY(choose_contacts(runtime, plan, highest, &fits));
  if (fits) return ps_design_tables(runtime, plan);
  /* The fitted layers make each zeta a surface of its own. */
  if (is_base && plan->surfaces.corrects) {
    PS_TRY(ps_give_up_corrections(runtime, plan));
    return choose(runtime, is_base, plan);
  }
  if (plan->settings.contact == POLSPHERE_CONTACT_AUTO)
    return choose_with(runtime, plan, false, highest);
  return ps_refuse(runtime->fault,
                   "contact yes serves up to %d kinds of sphere, where a spread of radii counts as "
                   "several, and these materials make more; use fewer surfaces, or contact no",
                   PS_MAX_NODES);
}

static polsphere_status summarise(ps_runtime *runtime, ps_plan *plan) {
  polsphere_plan *summary = &plan->summary;
  summary->degrees = PS_RESERVE(&runtime->pool, plan->degrees, (size_t)plan->material_count);
  PS_TRY(ps_check_memory(runtime));
  summary->isa = ps_resolve_isa(plan->settings.isa);
  summary->smallest_radius = fabs(plan->radii.smallest);
  summary->largest_radius = plan->radii.largest;
  summary->nonlinear = summary->contact && plan->surfaces.corrects;
  summary->pairwise = summary->contact;
  for (int k = 0; k < plan->material_count; k++) {
    const ps_role *role = &plan->roles[k];
    plan->degrees[k] = role->radii.largest > 0 ? role->degree : 0;
    summary->pairwise &= !role->collective;
  }
  const double screening = plan->settings.kappa * (plan->law.cutoff - plan->law.smooth / 2);
  const double contact = 2 * plan->settings.kappa * summary->largest_radius;
  summary->cutoff_loss = exp(-screening) * (1 + contact + screening) / (1 + contact);
  if (plan->ewald.splitting > 0) summary->cutoff_loss = 0;
  summary->splitting = plan->ewald.splitting;
  memcpy(summary->mesh, plan->ewald.size, sizeof summary->mesh);
  summary->mesh_order = plan->ewald.order;
  summary->mesh_degree = (int)fmin(plan->ewald.degree, summary->nmax);
  ps_measure_patterns(plan);
  return POLSPHERE_OK;
}

static polsphere_status provide_contacts(ps_runtime *runtime, ps_plan *plan) {
  if (!plan->summary.contact) return POLSPHERE_OK;
  PS_RESERVE(&runtime->pool, plan->contacts, 1);
  PS_TRY(ps_check_memory(runtime));
  ps_plan_tables(plan->contacts, runtime->fault, &plan->design, plan->settings.kappa);
  return POLSPHERE_OK;
}

static polsphere_status plan_for_survey(ps_runtime *runtime, bool is_base, ps_plan *plan) {
  plan->generation = ++runtime->plans_made;
  if (!choices_hold(plan, choice_key(plan))) {
    plan->choice_key = 0;
    PS_TRY(choose(runtime, is_base, plan));
    plan->choice_key = choice_key(plan);
  }
  PS_TRY(ps_expand(runtime, plan, plan->summary.nmax));
  if (is_base) PS_TRY(ps_plan_long_range(runtime, plan));
  plan->planned_edition = plan->materials_edition;
  PS_TRY(provide_contacts(runtime, plan));
  PS_TRY(ps_write_laws(runtime, plan));
  return summarise(runtime, plan);
}

polsphere_status ps_make_plan(ps_runtime *runtime, const polsphere_system *system, ps_plan *plan) {
  if (plan->walls)
    PS_TRY(ps_check_walls_beside(plan->walls, &plan->settings, system->box, runtime->fault));
  plan->is_screened = ps_is_screened(&plan->settings, plan->walls, system->box);
  PS_TRY(ps_survey_radii(runtime, system, plan));
  PS_TRY(ps_provide_effective_charges(runtime, plan));
  PS_TRY(ps_survey_box(runtime, system, plan));
  PS_TRY(ps_plan_surfaces(runtime, plan));
  return plan_for_survey(runtime, true, plan);
}

polsphere_status ps_set_levels(ps_runtime *runtime, ps_levels levels, ps_plan *plan) {
  plan->levels = levels;
  return plan_for_survey(runtime, true, plan);
}

polsphere_status ps_derive_plan(ps_runtime *runtime, const ps_plan *base,
                                const polsphere_settings *settings, ps_plan *plan) {
  plan->settings = *settings;
  plan->material_count = base->material_count;
  plan->materials = base->materials;
  plan->walls = base->walls;
  plan->materials_edition = base->materials_edition;
  plan->radii = base->radii;
  plan->few_until = base->few_until;
  plan->solved_spheres = base->solved_spheres;
  plan->is_screened = base->is_screened;
  plan->box = base->box;
  plan->window = base->window;
  plan->ewald = base->ewald;
  plan->mesh_basis = base->mesh_basis;
  plan->sphere_count = base->sphere_count;
  PS_RESERVE(&runtime->pool, plan->roles, (size_t)plan->material_count);
  PS_TRY(ps_check_memory(runtime));
  for (int k = 0; k < plan->material_count; k++) plan->roles[k].radii = base->roles[k].radii;
  PS_TRY(ps_borrow_surfaces(runtime, base, plan));
  return plan_for_survey(runtime, false, plan);
}

polsphere_status ps_vary_plan(ps_runtime *runtime, ps_plan *copy) {
  copy->generation = ++runtime->plans_made;
  copy->laws = NULL;
  return ps_write_laws(runtime, copy);
}

size_t ps_plan_bytes(const ps_plan *plan) {
  return plan->contacts ? ps_table_bytes(plan->contacts) : 0;
}

void ps_free_plan(ps_plan *plan) {
  if (plan->contacts) ps_free_tables(plan->contacts);
}
