/* Pairs are sorted by the degree that they need, within blocks that fit the cache. A batch then
 * needs one degree, or is out of range as a whole. The order is only an aid, so it serves until the
 * host's list changes. */
#include "terms/pairs/sorting.h"

#include "math/vector3.h"

enum { BLOCK = 2048, BUCKETS = 128, DROPPED = BUCKETS };

static void refuse_pair(ps_runtime *runtime, const ps_spheres *spheres, const polsphere_pairs *list,
                        size_t k) {
  ps_refuse(runtime->fault,
            "pair %zu joins %d and %d with weight %g; it needs one of the %zu owned spheres, "
            "another of all %zu, and a weight of at most 1e6 in size, with a share of at most 1",
            k, list->first[k], list->second[k], list->weight ? list->weight[k] : 1, spheres->owned,
            spheres->all);
}

/* Maps a finely divided gap to a bucket. Pairs of one degree share a bucket, and so keep the host's
 * order, which suits the cache. Those just past a range are set apart, since they may drift into
 * it and raise the degree of their whole batch. */
typedef struct {
  double steps_per_length;
  unsigned char bucket[BUCKETS];
} bucket_map;

enum { MARGIN = 3 }; /* steps */

static void mark_edge(double gap, bucket_map *map) {
  const int edge = (int)(gap * map->steps_per_length);
  for (int step = edge + 1; step <= edge + 1 + MARGIN; step++) map->bucket[step] = 1;
}

static bucket_map map_buckets(const ps_law *law, int degree) {
  bucket_map map = {.steps_per_length = (BUCKETS - 2 - MARGIN) / law->cutoff};
  mark_edge(law->cutoff, &map);
  if (law->near_gap > 0 && degree > 0) mark_edge(law->near_gap, &map);
  if (law->contact_gap > 0 && degree > 0) mark_edge(fmin(law->contact_gap, law->cutoff), &map);
  for (int n = law->unlimited_degree + 1; n <= degree && n <= law->degree; n++)
    mark_edge(fmin(law->range[n], law->cutoff), &map);
  for (int step = 1; step < BUCKETS; step++) map.bucket[step] += map.bucket[step - 1];
  return map;
}

/* A run of the host's pairs, or of those that `picks` names. */
typedef struct {
  const polsphere_pairs *list;
  const size_t *picks;
  size_t begin, count;
} selection;

static inline size_t index_of(selection some, size_t k) {
  return some.picks ? some.picks[some.begin + k] : some.begin + k;
}

/* Squared distances alone, so that the loads of many pairs overlap. Negative drops the pair. */
static void measure_block(ps_runtime *runtime, const ps_spheres *spheres, selection block,
                          bool keep_all, double *restrict square, double *restrict contact) {
  const polsphere_pairs *list = block.list;
  for (size_t k = 0; k < block.count; k++) {
    const size_t index = index_of(block, k);
    const size_t i = (size_t)list->first[index];
    const size_t j = (size_t)list->second[index];
    const double weight = list->weight ? list->weight[index] : 1;
    const bool valid = i < spheres->owned && j < spheres->all && i != j && fabs(weight) <= 1e6 &&
                       (!list->share || fabs(list->share[index]) <= 1);
    if (!valid) refuse_pair(runtime, spheres, list, index);
    const bool used = valid && (weight != 0 || keep_all) && ps_both_take_part(spheres, i, j);
    square[k] = used ? ps_square_distance(spheres->position + 3 * i, spheres->position + 3 * j) : 0;
    contact[k] = used ? spheres->radius[i] + spheres->radius[j] : -1;
  }
}

static void place_pair(ps_pair_arrays arrays, size_t slot, unsigned i, unsigned j, unsigned row,
                       double weight, double share) {
  arrays.first[slot] = PS_QUAD * i;
  arrays.second[slot] = PS_QUAD * j;
  arrays.second_row[slot] = PS_QUAD * row;
  if (arrays.weight) arrays.weight[slot] = weight;
  if (arrays.share) arrays.share[slot] = share;
}

/* Takes the pairs from four strands in turn. Neighbours in the host's list share their first
 * sphere, and would wait for each other to add to its row. */
static size_t braided(size_t turn, size_t count) {
  enum { STRANDS = 4, LENGTH = 32, BRAID = STRANDS * LENGTH };
  const size_t start = turn - turn % BRAID;
  return start + BRAID > count ? turn : start + turn % STRANDS * LENGTH + turn % BRAID / STRANDS;
}

/* A counting sort of one block into the slots from `filled` on. Returns the slot after its last. */
static size_t sort_block(ps_runtime *runtime, const ps_spheres *spheres, selection block,
                         const bucket_map *map, size_t filled, ps_sorted_pairs *pairs) {
  const polsphere_pairs *list = block.list;
  const size_t count = block.count;
  double square[BLOCK];
  double contact[BLOCK];
  int bucket[BLOCK];
  measure_block(runtime, spheres, block, pairs->keeps_all, square, contact);
#pragma omp simd
  for (size_t k = 0; k < count; k++) {
    /* NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): measure_block() set all of them. */
    const double step = (sqrt(square[k]) - contact[k]) * map->steps_per_length;
    const double positive = step > 0 ? step : 0;
    bucket[k] = (int)(positive < BUCKETS - 1 ? positive : BUCKETS - 1);
  }
  size_t next[BUCKETS + 2] = {filled};
  for (size_t k = 0; k < count; k++) {
    bucket[k] = contact[k] < 0 ? DROPPED : map->bucket[bucket[k]];
    next[bucket[k] + 1]++;
  }
  for (int b = 1; b <= BUCKETS; b++) next[b] += next[b - 1];

  const ps_pair_arrays arrays = pairs->arrays;
  const double *owner = ps_is_alone(runtime) ? spheres->owner : NULL;
  for (size_t turn = 0; turn < count; turn++) {
    const size_t k = braided(turn, count);
    if (bucket[k] == DROPPED) continue;
    const size_t index = index_of(block, k);
    const int j = list->second[index];
    place_pair(arrays, next[bucket[k]]++, (unsigned)list->first[index], (unsigned)j,
               (unsigned)(owner ? (int)owner[j] : j), list->weight ? list->weight[index] : 1,
               list->share ? list->share[index] : 1);
  }
  return next[DROPPED];
}

/* Padding repeats the last pair's rows, which suit the group's tables. Returns the next slot. */
static size_t sort_group(ps_runtime *runtime, const ps_law *law, const ps_spheres *spheres,
                         selection group, size_t filled, ps_sorted_pairs *pairs) {
  const bucket_map map = map_buckets(law, spheres->degree);
  for (size_t done = 0; done < group.count && !ps_is_interrupted(runtime->fault, 0);
       done += BLOCK) {
    const selection block = {group.list, group.picks, group.begin + done,
                             group.count - done < BLOCK ? group.count - done : BLOCK};
    filled = sort_block(runtime, spheres, block, &map, filled, pairs);
  }
  const ps_pair_arrays arrays = pairs->arrays;
  for (; filled % PS_CHUNK != 0; filled++)
    place_pair(arrays, filled, arrays.first[filled - 1] / PS_QUAD, ps_padding_site(spheres),
               arrays.second_row[filled - 1] / PS_QUAD, 1, 1);
  return filled;
}

/* The class of all spheres that take part, or PS_NO_CLASS if they differ. */
static int only_class(const ps_spheres *spheres) {
  unsigned present = 0;
  for (size_t i = 0; i < spheres->all; i++) present |= 1U << spheres->size_class[i];
  present &= ~(1U << PS_NO_CLASS);
  if ((present & (present - 1)) != 0) return PS_NO_CLASS;
  return present == 0 ? 0 : __builtin_ctz(present);
}

/* A pair that will be dropped may be in any. */
static int group_of(const ps_plan *plan, const ps_spheres *spheres, const polsphere_pairs *list,
                    size_t k) {
  const size_t i = (size_t)list->first[k];
  const size_t j = (size_t)list->second[k];
  if (i >= spheres->owned || j >= spheres->all || !ps_both_take_part(spheres, i, j)) return 0;
  return spheres->size_class[i] * plan->class_count + spheres->size_class[j];
}

static polsphere_status find_groups(ps_runtime *runtime, const ps_plan *plan,
                                    const ps_spheres *spheres, const polsphere_pairs *list,
                                    ps_sorted_pairs *pairs, selection *groups) {
  const int only = only_class(spheres);
  if (only != PS_NO_CLASS) {
    groups[only * plan->class_count + only] = (selection){list, NULL, 0, list->count};
    return POLSPHERE_OK;
  }
  PS_RESERVE(&runtime->pool, pairs->by_group, list->count);
  PS_TRY(ps_check_memory(runtime));
  size_t counts[PS_MAX_GROUPS] = {0};
  for (size_t k = 0; k < list->count; k++) counts[group_of(plan, spheres, list, k)]++;
  for (size_t group = 0, begin = 0; group < PS_MAX_GROUPS; begin += counts[group++])
    groups[group] = (selection){list, pairs->by_group, begin, 0};
  for (size_t k = 0; k < list->count; k++) {
    selection *group = &groups[group_of(plan, spheres, list, k)];
    pairs->by_group[group->begin + group->count++] = k;
  }
  return POLSPHERE_OK;
}

polsphere_status ps_sort_pairs(ps_runtime *runtime, const ps_plan *plan, const ps_spheres *spheres,
                               const polsphere_pairs *list, ps_sorted_pairs *pairs) {
  const int group_count = plan->class_count * plan->class_count;
  const size_t slots =
      list->count + (size_t)(group_count + 2) * PS_CHUNK; /* for padding and prefetching */
  PS_RESERVE(&runtime->pool, pairs->arrays.first, slots);
  PS_RESERVE(&runtime->pool, pairs->arrays.second, slots);
  PS_RESERVE(&runtime->pool, pairs->arrays.second_row, slots);
  if (list->weight) PS_RESERVE(&runtime->pool, pairs->weight_storage, slots);
  pairs->keeps_all = plan->ewald.splitting > 0 || plan->walls;
  const bool shared = pairs->keeps_all && list->share;
  if (shared) PS_RESERVE(&runtime->pool, pairs->share_storage, slots);
  PS_TRY(ps_check_memory(runtime));
  pairs->arrays.share = shared ? pairs->share_storage : NULL;
  pairs->arrays.weight = list->weight ? pairs->weight_storage : NULL;

  selection groups[PS_MAX_GROUPS] = {{0}};
  PS_TRY(find_groups(runtime, plan, spheres, list, pairs, groups));
  size_t filled = 0;
  for (int group = 0; group < group_count; group++) {
    filled = sort_group(runtime, &plan->laws[group], spheres, groups[group], filled, pairs);
    pairs->first_chunk[group + 1] = filled / PS_CHUNK;
  }
  pairs->chunks = filled / PS_CHUNK;
  return POLSPHERE_OK;
}
