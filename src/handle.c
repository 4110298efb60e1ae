/* The handle's life and its configuration. */
#include "handle.h"

#include "model/material.h"
#include "model/settings.h"

#include <stdlib.h>
#include <string.h>

polsphere *polsphere_create(void) {
  polsphere *handle = calloc(1, sizeof *handle);
  if (!handle) return NULL;
  handle->runtime = (ps_runtime){.fault = &handle->fault, .host = &handle->host};
  handle->plan.settings = polsphere_default_settings();
  handle->dynamics.problem = (ps_problem){.runtime = &handle->runtime, .plan = &handle->plan};
  return handle;
}

void polsphere_destroy(polsphere *handle) {
  if (!handle) return;
  ps_pool_free(&handle->runtime.pool);
  ps_material_storage_free(&handle->last_read);
  free(handle->material_copies);
  free(handle);
}

const char *polsphere_message(const polsphere *handle) {
  return handle ? handle->fault.message
                : "there is no handle; polsphere_create() ran out of memory";
}

size_t polsphere_memory(const polsphere *handle) {
  return handle ? sizeof *handle + handle->runtime.pool.bytes : 0;
}

/* Starts a call that needs `argument`. */
static polsphere_status require(polsphere *handle, const void *argument, const char *name) {
  if (!handle) return POLSPHERE_BAD_INPUT;
  handle->fault.status = POLSPHERE_OK;
  handle->fault.message[0] = '\0';
  return argument ? POLSPHERE_OK : ps_refuse(&handle->fault, "%s is NULL; pass one", name);
}

polsphere_status polsphere_configure(polsphere *handle, const polsphere_settings *settings) {
  PS_TRY(require(handle, settings, "settings"));
  PS_TRY(ps_check_settings(settings, &handle->fault));
  handle->plan.settings = *settings;
  handle->planned = false;
  return POLSPHERE_OK;
}

void polsphere_set_host(polsphere *handle, const polsphere_host *host) {
  if (!handle) return;
  handle->host = host ? *host : (polsphere_host){0};
  handle->dynamics.problem.pairs.valid = false;
}

polsphere_status polsphere_check_material(polsphere *handle, const polsphere_material *material) {
  PS_TRY(require(handle, material, "material"));
  return ps_check_material(material, &handle->fault);
}

static void *append(char **end, const void *items, size_t bytes) {
  void *start = *end;
  if (bytes > 0) memcpy(start, items, bytes);
  *end += bytes;
  return start;
}

polsphere_status polsphere_set_materials(polsphere *handle, int count,
                                         const polsphere_material *materials) {
  PS_TRY(require(handle, count == 0 ? handle : (const void *)materials, "materials"));
  if (!ps_within(count, 0, PS_MAX_MATERIALS))
    return ps_refuse(&handle->fault, "there are %d materials; give 0 to %d", count,
                     PS_MAX_MATERIALS);
  size_t bytes = 1;
  for (const polsphere_material *each = materials; count > 0 && each < materials + count; each++) {
    PS_TRY(ps_check_material(each, &handle->fault));
    bytes += sizeof *each + (size_t)each->point_count * sizeof *each->points +
             (size_t)each->cap_count * sizeof *each->caps;
  }
  char *end = malloc(bytes);
  if (!end)
    return ps_fail(&handle->fault, POLSPHERE_OUT_OF_MEMORY,
                   "no memory for %zu bytes of materials; use fewer point charges", bytes);

  polsphere_material *copies = append(&end, materials, (size_t)count * sizeof *copies);
  for (polsphere_material *each = copies; each < copies + count; each++) {
    each->points = append(&end, each->points, (size_t)each->point_count * sizeof *each->points);
    each->caps = append(&end, each->caps, (size_t)each->cap_count * sizeof *each->caps);
  }
  free(handle->material_copies);
  handle->plan.materials = handle->material_copies = copies;
  handle->plan.material_count = count;
  handle->plan.expanded_nmax = 0;
  handle->planned = false;
  /* The old solution is still a fair guess, but no longer a trajectory. */
  handle->dynamics.solver.iteration.predictor.spheres = -1;
  return POLSPHERE_OK;
}

polsphere_status polsphere_parse_material(polsphere *handle, const polsphere_reading *reading,
                                          int count, const char *const *words,
                                          polsphere_material *material) {
  PS_TRY(require(handle, reading, "reading"));
  PS_TRY(require(handle, count <= 0 ? handle : (const void *)words, "words"));
  PS_TRY(require(handle, material, "material"));
  return ps_parse_material(&handle->last_read, reading, count, words, material, &handle->fault);
}

polsphere_status polsphere_read_material(polsphere *handle, const polsphere_reading *reading,
                                         const char *file, const char *name,
                                         polsphere_material *material) {
  PS_TRY(require(handle, reading, "reading"));
  PS_TRY(require(handle, file, "file"));
  PS_TRY(require(handle, name, "name"));
  PS_TRY(require(handle, material, "material"));
  return ps_read_material(&handle->last_read, reading, file, name, material, &handle->fault);
}

static polsphere_status check_pair_source(polsphere *handle, const polsphere_system *system) {
  const polsphere_pairs *pairs = system->pairs;
  if (pairs && pairs->count > 0 && !(pairs->first && pairs->second))
    return ps_refuse(&handle->fault, "there are %zu pairs, but first or second is NULL",
                     pairs->count);
  if (!pairs && (system->ghosts > 0 || handle->host.reduce))
    return ps_refuse(&handle->fault, "a host with ghosts or several processes must lend its pairs");
  if (!pairs && system->owned > POLSPHERE_MAX_WITHOUT_PAIRS)
    return ps_refuse(&handle->fault,
                     "there are %d spheres, and the library finds the pairs of at most %d; lend a "
                     "pair list",
                     system->owned, POLSPHERE_MAX_WITHOUT_PAIRS);
  return POLSPHERE_OK;
}

static polsphere_status check_counts(polsphere *handle, const polsphere_system *system) {
  PS_TRY(require(handle, system, "system"));
  if (system->owned >= 0 && system->ghosts >= 0) return POLSPHERE_OK;
  return ps_refuse(&handle->fault,
                   "there are %d owned spheres and %d ghosts; neither may be negative",
                   system->owned, system->ghosts);
}

static polsphere_status make_plan(polsphere *handle, const polsphere_system *system) {
  handle->planned = false;
  PS_TRY(ps_set_threads(&handle->runtime, handle->plan.settings.threads));
  PS_TRY(ps_make_plan(&handle->runtime, system, &handle->plan));
  handle->plan.summary.history_width = ps_history_width(&handle->plan);
  handle->planned = true;
  return POLSPHERE_OK;
}

polsphere_status polsphere_prepare(polsphere *handle, const polsphere_system *system,
                                   polsphere_plan *plan) {
  PS_TRY(check_counts(handle, system));
  PS_TRY(make_plan(handle, system));
  if (plan) *plan = handle->plan.summary;
  return POLSPHERE_OK;
}

polsphere_status ps_begin_call(polsphere *handle, const polsphere_system *system,
                               bool needs_pairs) {
  PS_TRY(check_counts(handle, system));
  if (system->owned > 0 || system->ghosts > 0)
    PS_TRY(require(handle, system->position, "position"));
  const polsphere_host *host = &handle->host;
  if ((system->ghosts > 0 || host->reduce) && !host->owners_to_ghosts)
    return ps_refuse(&handle->fault, "ghosts need the host's owners_to_ghosts; set it");
  if (host->reduce && !host->ghosts_to_owners)
    return ps_refuse(&handle->fault, "a host with reduce needs ghosts_to_owners too; set it");
  if (!host->reduce && system->ghosts > 0 && system->owned == 0)
    return ps_refuse(&handle->fault, "a lone process has %d ghosts but owns no sphere; set reduce",
                     system->ghosts);
  if (needs_pairs) PS_TRY(check_pair_source(handle, system));
  return handle->planned ? POLSPHERE_OK : make_plan(handle, system);
}

polsphere_status polsphere_compute(polsphere *handle, const polsphere_system *system,
                                   const polsphere_output *output) {
  PS_TRY(require(handle, output, "output"));
  PS_TRY(ps_begin_call(handle, system, true));
  const polsphere_status status = ps_run_engine(&handle->dynamics, system, output);
  if (status != POLSPHERE_OK) {
    handle->dynamics.problem.pairs.valid = false;
    handle->dynamics.solver.iteration.predictor.kept = 0;
  }
  return status;
}

polsphere_report polsphere_last_report(const polsphere *handle) {
  return handle ? handle->dynamics.problem.report : (polsphere_report){0};
}
