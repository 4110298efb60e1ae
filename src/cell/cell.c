#include "cell/cell.h"

#include <string.h>

static const double skin_of_steps = 0.1;
static const double skin_for_rounding = 1e-9;

static void copy_to_images(void *context, polsphere_rows rows) {
  const ps_sites *sites = &((const ps_cell *)context)->sites;
  const size_t bytes = (size_t)rows.width * (rows.single ? sizeof(float) : sizeof(double));
  char *data = rows.data;
  for (size_t j = sites->owned; j < sites->all; j++)
    memcpy(data + j * bytes, data + ps_owner_of(sites, j) * bytes, bytes);
}

static void name_as_the_caller(void *context, int sphere, char *text, size_t size) {
  const polsphere_host *caller = ((const ps_cell *)context)->caller;
  caller->name(caller->context, sphere, text, size);
}

static bool to_waves_as_the_caller(void *context, const polsphere_block *points,
                                   polsphere_block *waves) {
  const polsphere_host *caller = ((const ps_cell *)context)->caller;
  return caller->points_to_waves(caller->context, points, waves);
}

static void to_points_as_the_caller(void *context, const polsphere_block *points) {
  const polsphere_host *caller = ((const ps_cell *)context)->caller;
  caller->waves_to_points(caller->context, points);
}

static polsphere_host host_of(ps_cell *cell) {
  const polsphere_host *caller = cell->caller;
  return (polsphere_host){
      .context = cell,
      .owners_to_ghosts = copy_to_images,
      .name = caller->name ? name_as_the_caller : NULL,
      .points_to_waves = caller->points_to_waves ? to_waves_as_the_caller : NULL,
      .waves_to_points = caller->waves_to_points ? to_points_as_the_caller : NULL};
}

static void stand_in(ps_cell *cell, ps_runtime *runtime, const polsphere_system *system) {
  cell->system = *system;
  cell->system.ghosts = (int)(cell->sites.all - cell->sites.owned);
  cell->system.position = cell->sites.position;
  cell->system.pairs = &cell->pairs;
  if (!system->unwrapped) cell->system.unwrapped = system->position;
  cell->caller = runtime->host;
  cell->host = host_of(cell);
  runtime->host = &cell->host;
}

static polsphere_status list_pairs(ps_cell *cell, ps_runtime *runtime, const ps_plan *plan,
                                   const polsphere_system *system, ps_site_request request) {
  PS_TRY(ps_make_tiling(system->box, runtime->fault, &cell->sites.tiling));
  if (system->box) cell->box = *system->box;
  PS_TRY(ps_lay_out_sites(runtime, plan, system, request, &cell->sites));
  if (isinf(plan->settings.cutoff) && system->owned > POLSPHERE_MAX_WITHOUT_PAIRS)
    return ps_refuse(runtime->fault,
                     "there are %d spheres, and with an infinite cutoff the library finds the "
                     "pairs of at most %d; set a finite cutoff, or lend a pair list",
                     system->owned, POLSPHERE_MAX_WITHOUT_PAIRS);
  ps_found_pairs *found = &cell->found;
  PS_TRY(ps_find_pairs(runtime, &cell->sites, found));
  cell->pairs =
      (polsphere_pairs){.count = found->count, .first = found->first, .second = found->second};
  return POLSPHERE_OK;
}

static bool has_same_images(const ps_cell *cell, const polsphere_box *box) {
  if (!box) return cell->sites.tiling.count == 0;
  bool same = true;
  for (int k = 0; k < 3; k++) {
    same &= box->periodic[k] == (cell->sites.tiling.count > 0 && cell->box.periodic[k]);
    for (int d = 0; d < 3 && box->periodic[k]; d++) same &= box->cell[k][d] == cell->box.cell[k][d];
  }
  return same;
}

polsphere_status ps_complete_step(ps_cell *cell, ps_runtime *runtime, const ps_plan *plan,
                                  const polsphere_system *system) {
  const bool serves = cell->listed && has_same_images(cell, system->box) &&
                      ps_move_sites(runtime, plan, system, &cell->sites);
  cell->listed = false;
  if (!serves)
    PS_TRY(list_pairs(cell, runtime, plan, system, (ps_site_request){.skin = skin_of_steps}));
  cell->listed = true;
  cell->pairs.unchanged = serves;
  stand_in(cell, runtime, system);
  return POLSPHERE_OK;
}

polsphere_status ps_complete_once(ps_cell *cell, ps_runtime *runtime, const ps_plan *plan,
                                  const polsphere_system *system, size_t probes) {
  const ps_site_request request = {.skin = skin_for_rounding, .probes = probes};
  PS_TRY(list_pairs(cell, runtime, plan, system, request));
  stand_in(cell, runtime, system);
  return POLSPHERE_OK;
}
