#include "terms/pairs/list.h"

static size_t search_all_pairs(const ps_spheres *spheres, double cutoff, int *first, int *second) {
  size_t count = 0;
  for (size_t i = 0; i < spheres->owned; i++)
    for (size_t j = i + 1; j < spheres->owned; j++) {
      if (!ps_both_take_part(spheres, i, j) || ps_gap_between(spheres, i, j) >= cutoff) continue;
      if (first) first[count] = (int)i;
      if (second) second[count] = (int)j;
      count++;
    }
  return count;
}

static polsphere_status find_pairs(ps_runtime *runtime, const ps_spheres *spheres, double cutoff,
                                   ps_pair_list *pairs, polsphere_pairs *list) {
  const size_t count = search_all_pairs(spheres, cutoff, NULL, NULL);
  for (int side = 0; side < 2; side++) PS_RESERVE(&runtime->pool, pairs->found[side], count);
  PS_TRY(ps_check_memory(runtime));
  search_all_pairs(spheres, cutoff, pairs->found[0], pairs->found[1]);
  *list = (polsphere_pairs){.count = count, .first = pairs->found[0], .second = pairs->found[1]};
  return POLSPHERE_OK;
}

polsphere_status ps_load_pair_list(const ps_configuration *configuration, ps_pair_list *list) {
  const ps_spheres *spheres = configuration->spheres;
  if (spheres->listed_as_before) return POLSPHERE_OK;
  const ps_plan *plan = configuration->plan;
  const polsphere_pairs *given = configuration->system->pairs;
  polsphere_pairs found;
  if (!given) PS_TRY(find_pairs(configuration->runtime, spheres, plan->law.cutoff, list, &found));
  return ps_sort_pairs(configuration->runtime, plan, spheres, given ? given : &found,
                       &list->sorted);
}
