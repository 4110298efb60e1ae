#include "cell/search.h"

#include "math/vector3.h"

static const double most_pairs = 5e8; /* about 12 GB */

/* Within a tier, a pair would otherwise be found from both of its ends. */
static bool is_onward(const ps_sites *sites, size_t i, size_t j) {
  return j < sites->owned ? j > i : ps_sense_of(sites->images[j - sites->owned].shift) > 0;
}

/* Among the sites of the tier that is in the bins. Pairs past the room are only counted. */
static void add_partners(const ps_sites *sites, size_t i, int tier, ps_found_pairs *pairs) {
  if (sites->owned_tier[i] < tier) return;
  const bool among_peers = sites->tier[i] == tier;
  const double *x = sites->position + 3 * i;
  const size_t near = ps_find_near(&pairs->bins, x, sites->reach[i] + sites->tiers.reach[tier]);
  for (size_t k = 0; k < near; k++) {
    const size_t j = (size_t)pairs->bins.found[k];
    if (among_peers && !is_onward(sites, i, j)) continue;
    const double range = sites->reach[i] + sites->reach[ps_owner_of(sites, j)];
    if (ps_square_distance(x, sites->position + 3 * j) > range * range) continue;
    if (pairs->count < pairs->room) {
      pairs->first[pairs->count] = (int)i;
      pairs->second[pairs->count] = (int)j;
    }
    pairs->count++;
  }
}

/* Searches from every stride-th sphere, which then stands for those that were skipped. */
static polsphere_status search(ps_runtime *runtime, const ps_sites *sites, size_t stride,
                               ps_found_pairs *pairs) {
  const size_t first = sites->sources < sites->owned ? sites->sources : 0;
  pairs->count = 0;
  for (int tier = 0; tier < PS_TIERS; tier++) {
    if (sites->tiers.reach[tier] == 0) continue;
    const ps_points members = {sites->all, sites->position, sites->tier, tier};
    PS_TRY(ps_fill_bins(runtime, members, 2 * sites->tiers.reach[tier], &pairs->bins));
    for (size_t i = first; i < sites->owned; i += stride) {
      if (i % 64 == 0) PS_TRY(ps_check_interrupt(runtime->fault));
      add_partners(sites, i, tier, pairs);
      if ((double)(pairs->count * stride) > most_pairs)
        return ps_refuse(runtime->fault,
                         "the cutoff %g gives %zu spheres more than about %g pairs, which is the "
                         "limit; shorten it, and in a periodic box leave the rest to longrange",
                         sites->cutoff, sites->sources, most_pairs);
    }
  }
  return POLSPHERE_OK;
}

/* Refuses far too many pairs in less time than it would take to count them. */
static polsphere_status check_sample(ps_runtime *runtime, const ps_sites *sites,
                                     ps_found_pairs *pairs) {
  enum { SAMPLED = 100 };
  return search(runtime, sites, sites->owned / SAMPLED + 1, pairs);
}

static polsphere_status make_room(ps_runtime *runtime, ps_found_pairs *pairs) {
  pairs->room = 0;
  PS_RESERVE(&runtime->pool, pairs->first, pairs->count);
  PS_RESERVE(&runtime->pool, pairs->second, pairs->count);
  PS_TRY(ps_check_memory(runtime));
  const size_t bytes[2] = {ps_capacity(pairs->first), ps_capacity(pairs->second)};
  pairs->room = (bytes[0] < bytes[1] ? bytes[0] : bytes[1]) / sizeof(int);
  return POLSPHERE_OK;
}

polsphere_status ps_find_pairs(ps_runtime *runtime, const ps_sites *sites, ps_found_pairs *pairs) {
  const bool may_be_hopeless = (double)sites->owned * (double)sites->all > most_pairs;
  if (may_be_hopeless) PS_TRY(check_sample(runtime, sites, pairs));
  PS_TRY(search(runtime, sites, 1, pairs));
  if (pairs->count <= pairs->room) return POLSPHERE_OK;
  PS_TRY(make_room(runtime, pairs));
  return search(runtime, sites, 1, pairs);
}
