#include "moves/trial.h"

void ps_make_change(ps_trial *trial, bool is_made) {
  ps_change *change = &trial->change;
  if (change->is_made == is_made) return;
  change->is_made = is_made;
  for (size_t k = 0; k < change->count; k++) {
    polsphere_sphere *sphere = &trial->population->spheres[change->sphere[k]];
    const polsphere_sphere was = *sphere;
    *sphere = change->other[k];
    change->other[k] = was;
    ps_leave_bin(&trial->locator, change->sphere[k]);
    ps_enter_bin(&trial->locator, change->sphere[k], sphere->position,
                 ps_radius_of(trial->plan, sphere));
  }
}

polsphere_status ps_record_members(ps_trial *trial) {
  ps_patch *patch = &trial->patch;
  ps_records *tried = &trial->tried;
  *tried =
      (ps_records){trial->kept.size, trial->kept.source_size, trial->kept.responds, tried->rows};
  PS_EXTEND(&patch->runtime.pool, tried->rows, patch->count * ps_record_width(tried));
  PS_TRY(ps_check_memory(&patch->runtime));
  for (; trial->recorded < patch->count; trial->recorded++)
    ps_copy_record(&trial->kept, (size_t)patch->members[trial->recorded].sphere, tried,
                   trial->recorded);
  return POLSPHERE_OK;
}

static polsphere_status link_movers(ps_trial *trial, double *gap) {
  for (size_t k = 0; k < trial->change.count; k++) trial->patch.members[k].is_linked = false;
  for (size_t k = 0; k < trial->change.count; k++)
    PS_TRY(ps_link_member(&trial->patch, &trial->locator, k, gap));
  return POLSPHERE_OK;
}

polsphere_status ps_begin_trial(ps_trial *trial, double *gap) {
  ps_empty_patch(&trial->patch);
  trial->recorded = 0;
  trial->outside_change = 0;
  for (size_t k = 0; k < trial->change.count; k++)
    PS_TRY(ps_admit(&trial->patch, trial->change.sphere[k]));
  ps_make_change(trial, true);
  return link_movers(trial, gap);
}

/* ---- The movers' old pairs go, and their new ones come ---- */

/* A neighbour keeps its moments. A mover has all its pairs here, and so its whole source. */
static void put_moments(ps_trial *trial, size_t member) {
  ps_operator *H = &trial->patch.H;
  const bool is_mover = member < trial->change.count;
  double moments[PS_MAX_SIZE];
  memcpy(moments, ps_tried_record(trial, member).induced,
         ps_size_of(&H->spheres, member) * sizeof *moments);
  if (!is_mover)
    ps_add_scaled(ps_source_size_of(&H->spheres, member), 1, ps_kept_record(trial, member).source,
                  moments);
  ps_put_moments(H, member, is_mover, moments);
}

/* Leaves the members' fields, and adds the energies that are not in H with this sign. Some of those
 * come only with the forces. */
static polsphere_status pass_over(ps_trial *trial, ps_links links, double sign) {
  ps_patch *patch = &trial->patch;
  ps_operator *H = &patch->H;
  PS_TRY(ps_load_patch(patch, trial->plan, trial->population, &trial->locator, links));
  PS_EXTEND(&patch->runtime.pool, trial->fields, ps_numbers(&H->spheres));
  PS_EXTEND(&patch->runtime.pool, trial->energies, 2 * patch->count);
  PS_TRY(ps_check_memory(&patch->runtime));
  PS_TRY(ps_begin_passes(H, PS_EXACT_PASSES));
  for (size_t k = 0; k < patch->count; k++) put_moments(trial, k);
  PS_TRY(ps_apply(H, (ps_pass_request){.kind = PS_FORCE}));
  for (size_t k = 0; k < patch->count; k++)
    ps_drain_field(H, k, trial->fields + ps_start_of(&H->spheres, k));
  PS_TRY(ps_reduce_with_totals(H, NULL, 0));
  memset(trial->energies, 0, 2 * patch->count * sizeof *trial->energies);
  ps_finish_terms(H, (ps_results){.fields = trial->fields,
                                  .polarization = trial->energies + patch->count,
                                  .energy = trial->energies,
                                  .report = &(polsphere_report){0}});
  for (size_t k = 0; k < patch->count; k++) trial->outside_change += sign * trial->energies[k];
  return POLSPHERE_OK;
}

static void add_pass(ps_trial *trial, size_t member, double sign) {
  const ps_operator *H = &trial->patch.H;
  ps_add_to_record(H, member, trial->fields + ps_start_of(&H->spheres, member), sign,
                   ps_tried_record(trial, member));
}

/* Where pairs add to a neighbour's source, as caps do, the induced moments make up for that. The
 * energy of its response to an outside field is no sum over pairs: the cross term is added here. */
static void hold_moments(ps_trial *trial, size_t member) {
  const ps_spheres *spheres = &trial->patch.H.spheres;
  const ps_record_view tried = ps_tried_record(trial, member);
  const double *before = ps_kept_record(trial, member).source;
  for (size_t k = 0; k < ps_source_size_of(spheres, member); k++) {
    const double change = tried.source[k] + ps_source(spheres, member)[k] - before[k];
    tried.induced[k] -= change;
    trial->outside_change += tried.outside[k] * change;
  }
}

polsphere_status ps_exchange_pairs(ps_trial *trial) {
  ps_patch *patch = &trial->patch;
  const size_t movers = trial->change.count;
  const ps_links new_links = {0, patch->link_count};
  ps_make_change(trial, false);
  PS_TRY(link_movers(trial, &(double){0}));
  PS_TRY(ps_record_members(trial));
  PS_TRY(pass_over(trial, (ps_links){new_links.end, patch->link_count}, -1));
  for (size_t k = 0; k < patch->count; k++) {
    add_pass(trial, k, -1);
    if (ps_changes_kind(trial, k)) ps_clear_record(&trial->tried, k);
  }

  ps_make_change(trial, true);
  patch->link_count = new_links.end;
  PS_TRY(pass_over(trial, new_links, 1));
  for (size_t k = 0; k < patch->count; k++) {
    if (k >= movers) hold_moments(trial, k);
    add_pass(trial, k, 1);
    ps_update_energy(&trial->tried, &patch->H.spheres, k, ps_tried_record(trial, k));
  }
  return POLSPHERE_OK;
}

double ps_change_of_energy(const ps_trial *trial) {
  double change = trial->outside_change;
  for (size_t k = 0; k < trial->patch.count; k++)
    change += *ps_tried_record(trial, k).energy - *ps_kept_record(trial, k).energy;
  return change;
}
