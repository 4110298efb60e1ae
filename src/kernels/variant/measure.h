/* The geometry of a batch of pairs, from their two sites, and the coupling of their monopoles. */
#ifndef PS_MEASURE_H
#define PS_MEASURE_H

#include "kernels/variant/batch.h"

enum { BATCHES = PS_CHUNK / LANES };

PS_INLINE void measure(const ps_pass *pass, size_t first_pair, batch *pairs) {
  lane first[4];
  lane second[4];
  gather_quad(pass->sites, pass->pairs.first + first_pair, first);
  gather_quad(pass->sites, pass->pairs.second + first_pair, second);
  const lane apart[3] = {second[0] - first[0], second[1] - first[1], second[2] - first[2]};
  const lane square =
      maximum(apart[0] * apart[0] + apart[1] * apart[1] + apart[2] * apart[2], all(TINY * TINY));
  const lane inverse = inverse_sqrt(square);
  for (int d = 0; d < 3; d++) pairs->axis[d] = apart[d] * inverse;
  pairs->levelled = pairs->distance = square * inverse;
  pairs->inverse_levelled = pairs->inverse_distance = inverse;
  pairs->gap = pairs->distance - (first[3] + second[3] + (real)pass->law->setback);
  pairs->radius[0] = first[3];
  pairs->radius[1] = second[3];

  typedef unsigned indices __attribute__((vector_size(LANES * sizeof(unsigned)), aligned(4)));
  pairs->sphere[0] = pass->pairs.first + first_pair;
  pairs->sphere[1] = pass->pairs.second_row + first_pair;
  for (int side = 0; side < 2; side++)
    *(indices *)pairs->row[side] = *(const indices *)pairs->sphere[side] * (pass->stride / PS_QUAD);
}

PS_INLINE lane load_weights(const double *weights) {
  typedef double doubles __attribute__((vector_size(LANES * sizeof(double)), aligned(8)));
  return __builtin_convertvector(*(const doubles *)weights, lane);
}

PS_INLINE real inverse_width(double smooth) {
  return 1 / (smooth > 0 ? (real)smooth : TINY * TINY);
}

PS_INLINE factor cutoff_switch(real cutoff, real inverse_smooth, lane gap) {
  return step_factor((cutoff - gap) * inverse_smooth, all(-inverse_smooth));
}

/* A near sweep fades out too, so that rounding cannot decide whether a pair takes part. */
static inline constants constants_of(const ps_law *law, bool near_only) {
  const double smooth = near_only ? 0.1 * law->near_gap : law->smooth;
  constants rounded = {.kappa = (real)law->kappa,
                       .cutoff = (real)(near_only ? law->near_gap : law->cutoff),
                       .inverse_smooth = inverse_width(smooth),
                       .bessel_scale = (real)law->bessel_scale,
                       .unlimited_degree = law->unlimited_degree};
  for (int n = law->unlimited_degree + 1; n <= law->degree; n++) {
    rounded.range[n] = (real)law->range[n];
    rounded.inverse_width[n] = (real)(1 / law->width[n]);
  }
  return rounded;
}

/* The model ends at contact. Past it the force falls smoothly to zero within twice the depth. */
static inline void level_off(const ps_law *law, batch *pairs) {
  const lane contact = pairs->radius[0] + pairs->radius[1];
  const lane depth = minimum(contact * (real)law->depth_per_contact, all(law->largest_depth));
  const lane span = maximum(2 * depth, all(TINY));
  const lane t = clamp_to_unit(-pairs->gap / span);
  pairs->levelled = where_below(pairs->gap, all(0),
                                contact + (real)law->setback - span * (t - smoothstep_integral(t)),
                                pairs->distance);
  pairs->levelled_slope = 1 - smoothstep(t);

  /* Coincident point ions have no finite coupling, and get none. */
  const lane coincident = all(2 * TINY);
  pairs->inverse_levelled = where_below(pairs->levelled, coincident, all(0), 1 / pairs->levelled);
  const lane fade_rate = 2 / maximum(contact, all(TINY));
  pairs->fade = step_factor(pairs->distance * fade_rate, fade_rate);
}

PS_INLINE void couple_monopoles(const ps_pass *pass, const constants *law, size_t first_pair,
                                batch *pairs) {
  pairs->overlapping = any_below(pairs->gap, all(2 * TINY));
  if (pairs->overlapping) level_off(pass->law, pairs);
  const lane levelled_gap =
      pairs->overlapping ? pairs->gap + (pairs->levelled - pairs->distance) : pairs->gap;
  const lane screening = exponential(-law->kappa * levelled_gap);
  lane strength = screening * pairs->inverse_levelled;
  if (pass->pairs.weight) strength *= load_weights(pass->pairs.weight + first_pair);
  const factor cut = cutoff_switch(law->cutoff, law->inverse_smooth, pairs->gap);
  pairs->monopoles = (factor){strength * cut.value, cut.log_slope};
  pairs->echo = screening * cut.value;
}

#endif
