/* The handle's life, its settings and its plan. */
#include "api/handle.h"

#include "model/settings.h"
#include "planner/planner.h"
#include "terms/field/term.h"
#include "terms/nonlinear/corrections.h"

#include <stdlib.h>
#include <string.h>

const char *polsphere_version(void) { return POLSPHERE_VERSION; }

polsphere *polsphere_create(void) {
  polsphere *handle = calloc(1, sizeof *handle);
  if (!handle) return NULL;
  handle->plan.settings = polsphere_default_settings();
  handle->adviser.notes.fault = &handle->fault;
  ps_forget_work(handle);
  return handle;
}

static void free_work(polsphere *handle) {
  ps_free_plan(&handle->control.references.of_modes);
  ps_free_plan(&handle->control.references.of_all);
  ps_free_plan(&handle->plan);
  if (handle->plan.surfaces.corrections) ps_free_corrections(handle->plan.surfaces.corrections);
  ps_pool_free(&handle->runtime.pool);
  ps_free_moves(&handle->moves);
}

void ps_forget_work(polsphere *handle) {
  free_work(handle);
  const ps_plan *plan = &handle->plan;
  handle->plan = (ps_plan){.settings = plan->settings,
                           .material_count = plan->material_count,
                           .materials = plan->materials,
                           .walls = plan->walls,
                           .summary.history_width = plan->summary.history_width};
  handle->planned = false;
  memset(&handle->cell, 0, sizeof *handle - offsetof(polsphere, cell));
  handle->runtime = (ps_runtime){.fault = &handle->fault, .host = &handle->host};
  ps_init_operator(&handle->solver.H, &handle->runtime);
}

void ps_recover(polsphere *handle, polsphere_status status) {
  if (status == POLSPHERE_INTERRUPTED) ps_forget_work(handle);
  handle->planned &= handle->plan.choice_key != 0;
  handle->control.input = 0;
  ps_forget_lists(&handle->solver.H);
  ps_shorten_history(ps_history_of(&handle->solver.full_solution), 0);
}

void polsphere_destroy(polsphere *handle) {
  if (!handle) return;
  free_work(handle);
  ps_free_population(&handle->population);
  ps_material_storage_free(&handle->last_read);
  ps_free_notes(&handle->adviser.notes);
  free(handle->material_copies);
  free(handle);
}

const char *polsphere_message(const polsphere *handle) {
  return handle ? handle->fault.message
                : "there is no handle; polsphere_create() ran out of memory";
}

size_t polsphere_memory(const polsphere *handle) {
  if (!handle) return 0;
  const ps_corrections *corrections = handle->plan.surfaces.corrections;
  return sizeof *handle + (corrections ? ps_correction_bytes(corrections) : 0) +
         handle->runtime.pool.bytes + handle->population.pool.bytes +
         ps_moves_bytes(&handle->moves) + ps_plan_bytes(&handle->plan) +
         ps_plan_bytes(&handle->control.references.of_modes) +
         ps_plan_bytes(&handle->control.references.of_all);
}

void polsphere_set_interrupt(polsphere *handle, bool (*is_wanted)(void *context), void *context) {
  if (handle) handle->interrupt = (struct ps_interrupt){.is_wanted = is_wanted, .context = context};
}

polsphere_status ps_require(polsphere *handle, const void *argument, const char *name) {
  if (!handle) return POLSPHERE_BAD_INPUT;
  ps_forget_fault(&handle->fault);
  handle->adviser.notes.count = 0;
  handle->adviser.wants_estimate = false;
  handle->interrupt =
      (struct ps_interrupt){handle->interrupt.is_wanted, handle->interrupt.context, 0, false};
  handle->fault.interrupt =
      handle->interrupt.is_wanted && !handle->host.reduce ? &handle->interrupt : NULL;
  return argument ? POLSPHERE_OK : ps_refuse(&handle->fault, "%s is NULL; pass one", name);
}

polsphere_status polsphere_configure(polsphere *handle, const polsphere_settings *settings) {
  PS_TRY(ps_require(handle, settings, "settings"));
  PS_TRY(ps_check_settings(settings, &handle->fault));
  handle->plan.settings = *settings;
  if (settings->thermal_energy == 0) handle->plan.settings.thermal_energy = 1;
  if (settings->elementary_charge == 0) handle->plan.settings.elementary_charge = 1;
  handle->planned = false;
  return POLSPHERE_OK;
}

void polsphere_set_host(polsphere *handle, const polsphere_host *host) {
  if (!handle) return;
  handle->host = host ? *host : (polsphere_host){0};
  ps_forget_lists(&handle->solver.H);
}

static polsphere_status check_pair_source(polsphere *handle, const polsphere_system *system) {
  const polsphere_pairs *pairs = system->pairs;
  if (pairs && pairs->count > 0 && !(pairs->first && pairs->second))
    return ps_refuse(&handle->fault, "there are %zu pairs, but first or second is NULL",
                     pairs->count);
  if (!pairs && (system->ghosts > 0 || handle->host.reduce))
    return ps_refuse(&handle->fault, "a host with ghosts or several processes must lend its pairs");
  return POLSPHERE_OK;
}

polsphere_status ps_check_counts(polsphere *handle, const polsphere_system *system) {
  PS_TRY(ps_require(handle, system, "system"));
  if (system->owned >= 0 && system->ghosts >= 0) return POLSPHERE_OK;
  return ps_refuse(&handle->fault,
                   "there are %d owned spheres and %d ghosts; neither may be negative",
                   system->owned, system->ghosts);
}

static polsphere_status make_plan(polsphere *handle, const polsphere_system *system) {
  handle->planned = handle->outgrown = false;
  if (!ps_is_controlled(&handle->plan.settings)) handle->plan.levels = (ps_levels){{0}};
  PS_TRY(ps_set_threads(&handle->runtime, handle->plan.settings.threads));
  PS_TRY(ps_make_plan(&handle->runtime, system, &handle->plan));
  if (handle->plan.summary.history_width == 0)
    handle->plan.summary.history_width = ps_history_width(&handle->plan);
  handle->planned = true;
  return POLSPHERE_OK;
}

polsphere_status polsphere_prepare(polsphere *handle, const polsphere_system *system,
                                   polsphere_plan *plan) {
  PS_TRY(ps_check_counts(handle, system));
  PS_TRY(make_plan(handle, system));
  handle->plan.summary.history_width = ps_history_width(&handle->plan);
  if (plan) *plan = handle->plan.summary;
  return POLSPHERE_OK;
}

polsphere_status ps_begin_call(polsphere *handle, const polsphere_system *system,
                               bool needs_pairs) {
  PS_TRY(ps_check_counts(handle, system));
  if (system->owned > 0 || system->ghosts > 0)
    PS_TRY(ps_require(handle, system->position, "position"));
  const polsphere_host *host = &handle->host;
  if ((system->ghosts > 0 || host->reduce) && !host->owners_to_ghosts)
    return ps_refuse(&handle->fault, "ghosts need the host's owners_to_ghosts; set it");
  if (host->reduce && !host->ghosts_to_owners)
    return ps_refuse(&handle->fault, "a host with reduce needs ghosts_to_owners too; set it");
  if (!host->reduce && system->ghosts > 0 && system->owned == 0)
    return ps_refuse(&handle->fault, "a lone process has %d ghosts but owns no sphere; set reduce",
                     system->ghosts);
  if ((unsigned)system->stage > POLSPHERE_STAGE_HOLD)
    return ps_refuse(&handle->fault, "stage is %d; use a polsphere_stage", system->stage);
  PS_TRY(ps_check_field(&handle->fault, &handle->plan, system->efield));
  if (needs_pairs) PS_TRY(check_pair_source(handle, system));
  const ps_plan *plan = &handle->plan;
  if (plan->settings.longrange && system->box)
    handle->planned &= ps_slab_axis(system->box) == ps_slab_axis(&plan->box);
  return handle->planned && !handle->outgrown ? POLSPHERE_OK : make_plan(handle, system);
}
