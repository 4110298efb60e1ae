/* A pass: measures each batch of pairs and hands it to the kernel of its degree.
 *
 * Nothing is stored for a pair, since measuring it again is faster than fetching it from memory.
 */
#include "kernels/variant/measure.h"

#include <math.h>

PS_INLINE int needed_degree(const ps_law *limits, const constants *law, lane gap) {
  if (!any_below(gap, all(law->cutoff))) return -1;
  int degree = limits->unlimited_degree;
  while (degree < limits->degree && any_below(gap, all(law->range[degree + 1]))) degree++;
  return degree;
}

PS_INLINE ps_proximity proximity_of(const ps_law *law, lane gap) {
  if (any_below(gap, all(2 * TINY))) return PS_OVERLAPPING;
  return any_below(gap, all(law->near_gap)) ? PS_NEAR : PS_FAR;
}

/* The arrays have room past their end for this. */
PS_INLINE void prefetch_pairs(const ps_pair_arrays *pairs, size_t first_pair) {
  for (size_t k = first_pair; k < first_pair + PS_CHUNK; k += PS_CACHE_LINE / sizeof(unsigned)) {
    __builtin_prefetch(pairs->first + k);
    __builtin_prefetch(pairs->second + k);
    __builtin_prefetch(pairs->second_row + k);
  }
}

/* The stages each run over a whole chunk, so that their long chains of latency overlap. */
static lane run_chunk(const ps_pass *pass, const constants *law, size_t chunk) {
  batch batches[BATCHES];
  lane smallest_gap = all(INFINITY);
  prefetch_pairs(&pass->pairs, (chunk + 2) * PS_CHUNK);
  for (size_t b = 0; b < BATCHES; b++) {
    measure(pass, chunk * PS_CHUNK + b * LANES, &batches[b]);
    smallest_gap = minimum(batches[b].gap, smallest_gap);
  }
  if (!pass->near_only) pass->proximity[chunk] = proximity_of(pass->law, smallest_gap);
  if (!any_below(smallest_gap, all(law->cutoff))) return smallest_gap;

  for (size_t b = 0; b < BATCHES; b++) {
    batch *pairs = &batches[b];
    couple_monopoles(pass, law, chunk * PS_CHUNK + b * LANES, pairs);
    pairs->degree = needed_degree(pass->law, law, pairs->gap);
  }
  for (size_t b = 0; pass->corrections && b < BATCHES; b++)
    if (batches[b].degree >= 0)
      VARIANT(ps_correct_batch)(pass->corrections, law->kappa, &batches[b]);
  for (run job = {pass, law, batches, 0}; job.batches < batches + BATCHES;
       job.batches += job.count) {
    const int degree = job.batches->degree;
    for (job.count = 1; job.count < LONGEST_RUN && job.batches + job.count < batches + BATCHES &&
                        job.batches[job.count].degree == degree;)
      job.count++;
    if (degree >= LOW_DEGREES)
      VARIANT(ps_high_degree)(&job);
    else if (degree > 0 && joins_sphere_and_ion(pass))
      VARIANT(ps_low_degree_ions)[pass->kind][degree](&job);
    else if (degree >= 0)
      VARIANT(ps_low_degree)[pass->kind][degree](&job);
  }
  return smallest_gap;
}

ps_kernel VARIANT(ps_run);
void VARIANT(ps_run)(ps_pass *pass, size_t first_chunk, size_t end_chunk) {
  const constants law = constants_of(pass->law, pass->near_only);
  lane smallest_gap = all(law.cutoff);
  for (size_t chunk = first_chunk; chunk < end_chunk; chunk++)
    if (!pass->near_only || pass->proximity[chunk] != PS_FAR)
      smallest_gap = minimum(run_chunk(pass, &law, chunk), smallest_gap);
  pass->smallest_gap = INFINITY;
  for (int l = 0; l < LANES; l++) pass->smallest_gap = fmin(pass->smallest_gap, smallest_gap[l]);
}

void VARIANT(ps_tally_virial)(const ps_pass *pass, const batch *pairs, const lane force[3]) {
  lane half[PS_VIRIAL_WIDTH] = {{0}};
  for (int k = 0; k < 6; k++) {
    half[k] =
        (real)-0.5 * pairs->distance * pairs->axis[ps_virial_row(k)] * force[ps_virial_column(k)];
    real sum = 0;
    for (int l = 0; l < LANES; l++) sum += half[k][l];
    if (pass->virial) pass->virial[k] += 2 * sum;
  }
  if (!pass->sphere_virial) return;
  for (int side = 0; side < 2; side++) {
    unsigned rows[LANES];
    for (int l = 0; l < LANES; l++) rows[l] = pairs->sphere[side][l] * (PS_VIRIAL_WIDTH / PS_QUAD);
    for (int k = 0; k < PS_VIRIAL_WIDTH; k += PS_QUAD)
      scatter_add_quad((real *)pass->sphere_virial + k, rows, half + k);
  }
}
