#include "solver/pairs.h"

#include "math/vector3.h"
#include "solver/sorting.h"

static inline double gap_between(const ps_spheres *spheres, size_t i, size_t j) {
  return ps_distance(spheres->position + 3 * i, spheres->position + 3 * j) - spheres->radius[i] -
         spheres->radius[j];
}

static size_t search_all_pairs(const ps_spheres *spheres, double cutoff, int *first, int *second) {
  size_t count = 0;
  for (size_t i = 0; i < spheres->owned; i++)
    for (size_t j = i + 1; j < spheres->owned; j++) {
      if (!ps_both_take_part(spheres, i, j) || gap_between(spheres, i, j) >= cutoff) continue;
      if (first) first[count] = (int)i;
      if (second) second[count] = (int)j;
      count++;
    }
  return count;
}

static polsphere_status find_pairs(ps_runtime *runtime, const ps_spheres *spheres, double cutoff,
                                   ps_pairs *pairs, polsphere_pairs *list) {
  const size_t count = search_all_pairs(spheres, cutoff, NULL, NULL);
  for (int side = 0; side < 2; side++) PS_RESERVE(&runtime->pool, pairs->found[side], count);
  PS_TRY(ps_check_memory(runtime));
  search_all_pairs(spheres, cutoff, pairs->found[0], pairs->found[1]);
  *list = (polsphere_pairs){.count = count, .first = pairs->found[0], .second = pairs->found[1]};
  return POLSPHERE_OK;
}

void ps_find_owners(const ps_runtime *runtime, const ps_spheres *spheres, double *owner) {
  for (size_t i = 0; i < spheres->all; i++) owner[i] = i < spheres->owned ? (double)i : 0;
  if (spheres->all > spheres->owned)
    runtime->host->owners_to_ghosts(runtime->host->context, (polsphere_rows){owner, 1, false});
}

polsphere_status ps_load_pairs(ps_runtime *runtime, const ps_plan *plan,
                               const polsphere_system *system, ps_spheres *spheres,
                               ps_pairs *pairs) {
  const bool unchanged = pairs->valid && system->pairs && system->pairs->unchanged &&
                         pairs->owned == spheres->owned && pairs->all == spheres->all;
  pairs->valid = unchanged;
  if (ps_is_alone(runtime)) {
    PS_RESERVE(&runtime->pool, pairs->owner, spheres->all);
    PS_TRY(ps_check_memory(runtime));
    if (!unchanged) ps_find_owners(runtime, spheres, pairs->owner);
    for (size_t j = spheres->owned; j < spheres->all; j++)
      spheres->radius[j] = spheres->radius[(size_t)pairs->owner[j]];
  }
  ps_fill_ghosts(runtime, (polsphere_rows){spheres->radius, 1, false});
  if (unchanged) return POLSPHERE_OK;

  polsphere_pairs found;
  if (!system->pairs) PS_TRY(find_pairs(runtime, spheres, plan->law.cutoff, pairs, &found));
  PS_TRY(
      ps_sort_pairs(runtime, &plan->law, spheres, system->pairs ? system->pairs : &found, pairs));
  pairs->valid = true;
  pairs->owned = spheres->owned;
  pairs->all = spheres->all;
  return POLSPHERE_OK;
}
