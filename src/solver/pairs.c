/* Pairs are sorted by gap within blocks that fit the cache. A batch then needs one degree, and is
 * either in range or not. The order is only an aid, so it serves until the host's list changes. */
#include "solver/pairs.h"

#include "math/vector3.h"

enum { BLOCK = 2048, BUCKETS = 128, DROPPED = BUCKETS };

static double gap_between(const ps_spheres *spheres, size_t i, size_t j) {
  return ps_distance(spheres->position + 3 * i, spheres->position + 3 * j) - spheres->radius[i] -
         spheres->radius[j];
}

static bool both_take_part(const ps_spheres *spheres, size_t i, size_t j) {
  return spheres->radius[i] >= 0 && spheres->radius[j] >= 0;
}

static size_t search_all_pairs(const ps_spheres *spheres, double cutoff, int *first, int *second) {
  size_t count = 0;
  for (size_t i = 0; i < spheres->owned; i++)
    for (size_t j = i + 1; j < spheres->owned; j++) {
      if (!both_take_part(spheres, i, j) || gap_between(spheres, i, j) >= cutoff) continue;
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

static bool is_usable(ps_runtime *runtime, const ps_spheres *spheres, const polsphere_pairs *list,
                      size_t k) {
  const size_t i = (size_t)list->first[k];
  const size_t j = (size_t)list->second[k];
  const double weight = list->weight ? list->weight[k] : 1;
  if (i < spheres->owned && j < spheres->all && i != j && fabs(weight) <= 1e6)
    return weight != 0 && both_take_part(spheres, i, j);
  ps_refuse(runtime->fault,
            "pair %zu joins %d and %d with weight %g; it needs one of the %zu owned spheres, "
            "another of all %zu, and a weight of at most 1e6 in size",
            k, list->first[k], list->second[k], weight, spheres->owned, spheres->all);
  return false;
}

static void choose_buckets(ps_runtime *runtime, const ps_spheres *spheres,
                           const polsphere_pairs *list, size_t begin, size_t count,
                           unsigned char *bucket) {
  double gap[BLOCK];
  double widest = 0;
  for (size_t k = 0; k < count; k++) {
    bucket[k] = is_usable(runtime, spheres, list, begin + k) ? 0 : DROPPED;
    if (bucket[k] == DROPPED) continue;
    gap[k] = gap_between(spheres, (size_t)list->first[begin + k], (size_t)list->second[begin + k]);
    if (gap[k] > widest) widest = gap[k];
  }
  const double density = (BUCKETS - 2) / widest;
  for (size_t k = 0; k < count; k++) {
    if (bucket[k] == DROPPED) continue;
    const double place = gap[k] * density;
    if (place > 0 && place < BUCKETS - 1) bucket[k] = (unsigned char)(1 + place);
  }
}

static void place_pair(ps_pair_arrays arrays, size_t slot, size_t i, size_t j, size_t row,
                       double weight) {
  arrays.first[slot] = (unsigned)(PS_QUAD * i);
  arrays.second[slot] = (unsigned)(PS_QUAD * j);
  arrays.second_row[slot] = (unsigned)(PS_QUAD * row);
  if (arrays.weight) arrays.weight[slot] = weight;
}

/* A counting sort of one block into the slots from `filled` on. Returns the slot after its last. */
static size_t sort_block(ps_runtime *runtime, const ps_spheres *spheres,
                         const polsphere_pairs *list, size_t begin, size_t filled,
                         ps_pairs *pairs) {
  const size_t count = list->count - begin < BLOCK ? list->count - begin : BLOCK;
  unsigned char bucket[BLOCK];
  choose_buckets(runtime, spheres, list, begin, count, bucket);
  size_t next[BUCKETS + 2] = {filled};
  for (size_t k = 0; k < count; k++) next[bucket[k] + 1]++;
  for (int b = 1; b <= BUCKETS; b++) next[b] += next[b - 1];
  for (size_t k = 0; k < count; k++) {
    if (bucket[k] == DROPPED) continue;
    const size_t j = (size_t)list->second[begin + k];
    place_pair(pairs->arrays, next[bucket[k]]++, (size_t)list->first[begin + k], j,
               ps_is_alone(runtime) ? (size_t)pairs->owner[j] : j,
               list->weight ? list->weight[begin + k] : 1);
  }
  return next[DROPPED];
}

static polsphere_status sort_pairs(ps_runtime *runtime, const ps_spheres *spheres,
                                   const polsphere_pairs *list, ps_pairs *pairs) {
  const size_t slots = list->count + PS_CHUNK;
  PS_RESERVE(&runtime->pool, pairs->arrays.first, slots);
  PS_RESERVE(&runtime->pool, pairs->arrays.second, slots);
  PS_RESERVE(&runtime->pool, pairs->arrays.second_row, slots);
  if (list->weight) PS_RESERVE(&runtime->pool, pairs->weight_storage, slots);
  PS_TRY(ps_check_memory(runtime));
  pairs->arrays.weight = list->weight ? pairs->weight_storage : NULL;

  size_t filled = 0;
  for (size_t begin = 0; begin < list->count; begin += BLOCK)
    filled = sort_block(runtime, spheres, list, begin, filled, pairs);
  for (; filled % PS_CHUNK != 0; filled++)
    place_pair(pairs->arrays, filled, pairs->arrays.first[0] / PS_QUAD, ps_padding_site(spheres), 0,
               0);
  pairs->chunks = filled / PS_CHUNK;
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
  PS_TRY(sort_pairs(runtime, spheres, system->pairs ? system->pairs : &found, pairs));
  pairs->valid = true;
  pairs->owned = spheres->owned;
  pairs->all = spheres->all;
  return POLSPHERE_OK;
}
