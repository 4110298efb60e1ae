#include "cell/ghost_pairs.h"

#include "cell/bins.h"
#include "cell/tiers.h"

typedef struct {
  int *first, *second;
  double *weight;
} list;

/* Fills the list if it has arrays, and returns its length. */
static size_t search(ps_bins *bins, const polsphere_system *system, list found) {
  size_t count = 0;
  for (int i = 0; i < system->owned; i++) {
    const size_t near = ps_find_near(bins, system->position + 3 * (size_t)i, bins->width);
    for (const int *j = bins->found; j < bins->found + near; j++) {
      if (*j > i && found.first) {
        found.first[count] = i;
        found.second[count] = *j;
        found.weight[count] = *j < system->owned ? 1 : 0.5;
      }
      count += *j > i;
    }
  }
  return count;
}

polsphere_status ps_pair_with_ghosts(ps_runtime *runtime, const ps_plan *plan,
                                     const polsphere_system *system, polsphere_pairs *pairs) {
  const ps_points all = {(size_t)system->owned + (size_t)system->ghosts,
                         .position = system->position};
  ps_bins bins = {0};
  PS_TRY(ps_fill_bins(runtime, all, ps_tame_cutoff(plan->law.cutoff) + 2 * plan->radii.largest,
                      &bins));
  list found = {0};
  const size_t count = search(&bins, system, found);
  PS_RESERVE(&runtime->pool, found.first, count);
  PS_RESERVE(&runtime->pool, found.second, count);
  PS_RESERVE(&runtime->pool, found.weight, count);
  PS_TRY(ps_check_memory(runtime));
  search(&bins, system, found);
  *pairs = (polsphere_pairs){count, found.first, found.second, found.weight, .share = found.weight};
  return POLSPHERE_OK;
}
