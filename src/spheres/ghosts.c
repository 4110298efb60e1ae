#include "spheres/ghosts.h"

static void find_owners(const ps_runtime *runtime, ps_spheres *spheres) {
  for (size_t i = 0; i < spheres->all; i++) spheres->owner[i] = i < spheres->owned ? (double)i : 0;
  if (spheres->all > spheres->owned)
    runtime->host->owners_to_ghosts(runtime->host->context,
                                    (polsphere_rows){spheres->owner, 1, false});
}

static polsphere_status copy_from_owners(ps_runtime *runtime, ps_spheres *spheres) {
  PS_RESERVE(&runtime->pool, spheres->owner, spheres->all);
  PS_TRY(ps_check_memory(runtime));
  if (!spheres->listed_as_before) find_owners(runtime, spheres);
  for (size_t j = spheres->owned; j < spheres->all; j++) {
    spheres->radius[j] = spheres->radius[(size_t)spheres->owner[j]];
    spheres->material[j] = spheres->material[(size_t)spheres->owner[j]];
  }
  return POLSPHERE_OK;
}

static polsphere_status receive_from_owners(ps_runtime *runtime, ps_spheres *spheres) {
  double *rows = PS_RESERVE(&runtime->pool, spheres->travelling, 2 * spheres->all);
  PS_TRY(ps_check_memory(runtime));
  for (size_t i = 0; i < spheres->owned; i++) {
    rows[2 * i] = spheres->radius[i];
    rows[2 * i + 1] = spheres->material[i];
  }
  ps_fill_ghosts(runtime, (polsphere_rows){rows, 2, false});
  for (size_t j = spheres->owned; j < spheres->all; j++) {
    spheres->radius[j] = rows[2 * j];
    spheres->material[j] = (int)rows[2 * j + 1];
  }
  return POLSPHERE_OK;
}

static void find_classes(const ps_plan *plan, ps_spheres *spheres) {
  bool same = true;
  double widest = 0;
  for (size_t i = 0; i < spheres->all; i++) {
    const double radius = spheres->radius[i];
    const int found = radius > 0    ? plan->roles[spheres->material[i]].size_class
                      : radius == 0 ? PS_ION_CLASS
                                    : PS_NO_CLASS;
    same &= spheres->size_class[i] == found;
    spheres->size_class[i] = (unsigned char)found;
    widest = radius > widest ? radius : widest;
  }
  spheres->listed_as_before &= same;
  spheres->widest = widest;
}

polsphere_status ps_load_ghosts(ps_runtime *runtime, const ps_plan *plan, ps_spheres *spheres) {
  double changed[2] = {!spheres->are_as_before};
  if (!ps_is_alone(runtime)) PS_TRY(ps_reduce(runtime, changed, 1, POLSPHERE_MAX));
  spheres->are_as_before = changed[0] == 0;
  if (spheres->are_as_before) return POLSPHERE_OK;
  PS_RESERVE(&runtime->pool, spheres->size_class, spheres->all);
  PS_TRY((ps_is_alone(runtime) ? copy_from_owners : receive_from_owners)(runtime, spheres));
  find_classes(plan, spheres);
  return POLSPHERE_OK;
}
