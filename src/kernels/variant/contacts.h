/* The tabulated part of a close pair's coupling. kernels/contact_table.h has the layout. */
#ifndef PS_CONTACTS_H
#define PS_CONTACTS_H

#include "kernels/variant/batch.h"
#include "kernels/variant/gap_place.h"

/* Where a batch lies in its tables. A corner is one table of each pair's stencil. The cubics are
 * summed while their quads are still mixed, which saves three transpositions of four. */
typedef struct {
  lane within[PS_QUAD]; /* the interval, from 0 to 1; far below 0 on the tangent */
  lane rate;            /* of that with the gap */
  lane strength;        /* by which the entries are multiplied */
  lane log_slope;       /* of the strength, less one factor of the cutoff's switch */
  lane inside;          /* 1 within the near reach, else 0 */
  bool near;            /* some pair needs more than the first quad */
  int corners;
  lane weight[PS_WIDEST_STENCIL * PS_WIDEST_STENCIL][PS_QUAD];
  unsigned row[PS_WIDEST_STENCIL * PS_WIDEST_STENCIL][LANES];
} place;

/* Gives each number of a mixed quad its pair's value. */
PS_INLINE void spread(lane value, lane mixed[PS_QUAD]) {
  unmix((lane[PS_QUAD]){value, value, value, value}, mixed);
}

PS_INLINE void find_corners(const ps_contact_lookup *lookup, const batch *pairs,
                            lane_of_ints interval_start, place *at) {
  at->corners = 0;
  if (lookup->slots == 1) {
    spread(at->strength, at->weight[at->corners]);
    *(lane_of_ints *)at->row[at->corners++] = interval_start;
    return;
  }
  for (int i = 0; i < lookup->stencil_width[0]; i++)
    for (int j = 0; j < lookup->stencil_width[1]; j++, at->corners++) {
      lane weight = {0};
      lane_of_ints start = {0};
      for (int l = 0; l < LANES; l++) {
        const ps_stencil *first = &lookup->stencils[pairs->sphere[0][l] / PS_QUAD];
        const ps_stencil *second = &lookup->stencils[pairs->sphere[1][l] / PS_QUAD];
        weight[l] = (real)first->weight[i] * second->weight[j];
        start[l] = (int)lookup->start[first->slot[i] * lookup->slots + second->slot[j]];
      }
      spread(weight * at->strength, at->weight[at->corners]);
      *(lane_of_ints *)at->row[at->corners] = start + interval_start;
    }
}

/* False if no pair of the batch is within its table. */
PS_INLINE bool find_place(const run *job, const batch *pairs, place *at) {
  const ps_contact_lookup *lookup = job->pass->contacts;
  const ps_gap_axis axis = lookup->axis;
  const lane contact = pairs->radius[0] + pairs->radius[1];
  const lane per_length = job->law->kappa + reciprocal(maximum(contact, all(TINY)));
  const lane scaled_gap = (pairs->levelled - contact) * per_length;
  const real reach = (real)job->pass->law->table_reach;
  if (!any_below(scaled_gap, all(reach))) return false;

  const gap_place found = place_on_axis(axis, scaled_gap);
  spread(found.within, at->within);
  at->rate = found.rate * per_length;
  at->strength = pairs->monopoles.value * pairs->echo;
  at->log_slope = pairs->monopoles.log_slope - 2 * job->law->kappa - pairs->inverse_levelled;
  if (reach < (real)axis.reach) {
    const real steepness = 1 / ((real)PS_FADING * reach);
    const factor fade = step_factor((reach - scaled_gap) * steepness, -steepness * per_length);
    at->strength *= fade.value;
    at->log_slope += fade.log_slope;
  }
  at->inside = where_below(scaled_gap, all(axis.near_reach), all(1), all(0));
  at->near = any_below(scaled_gap, all(axis.near_reach));
  find_corners(lookup, pairs, found.interval * (PS_CUBIC * ps_quad_count(lookup->layout)), at);
  return true;
}

/* One quad of the correction, and its slope with the levelled distance. */
typedef struct {
  lane value[PS_QUAD], slope[PS_QUAD];
} quad;

PS_INLINE quad look_up(bool with_slope, const real *cubics, const place *at) {
  quad mixed = {{{0}}, {{0}}};
  for (int corner = 0; corner < at->corners; corner++) {
    lane c[PS_CUBIC];
    gather_mixed(cubics, at->row[corner], c);
    for (int k = 0; k < PS_QUAD; k++) {
      const lane t = at->within[k];
      const lane upper = c[12 + k] * t + c[8 + k];
      const lane middle = upper * t + c[4 + k];
      mixed.value[k] += at->weight[corner][k] * (middle * t + c[k]);
      if (with_slope)
        mixed.slope[k] += at->weight[corner][k] * ((c[12 + k] * t + upper) * t + middle);
    }
  }
  quad found = {{{0}}, {{0}}};
  unmix(mixed.value, found.value);
  if (with_slope) unmix(mixed.slope, found.slope);
  for (int part = 0; part < PS_QUAD && with_slope; part++)
    found.slope[part] = found.slope[part] * at->rate + found.value[part] * at->log_slope;
  return found;
}

/* What the high degree of both sides gives to the low degree of one side, and the reverse. */
PS_INLINE lane to_low(const lane parts[PS_QUAD], int side, const lane high[2]) {
  return parts[side] * high[side] + parts[2 + side] * high[1 - side];
}

PS_INLINE lane to_high(const lane parts[PS_QUAD], int side, const lane low[2]) {
  return parts[side] * low[side] + parts[3 - side] * low[1 - side];
}

PS_INLINE lane apply_first_quad(bool with_slope, const run *job, const place *at,
                                const lane moment[2], lane field[2]) {
  const quad found = look_up(with_slope, job->pass->contacts->values, at);
  for (int side = 0; side < 2; side++) field[side] += to_low(found.value, side, moment);
  return (real)0.5 *
         (moment[0] * to_low(found.slope, 0, moment) + moment[1] * to_low(found.slope, 1, moment));
}

/* Adds to the fields of two monopoles. If asked, returns the slope of the energy that this adds,
 * with the levelled distance. */
PS_INLINE lane correct_monopoles(bool with_slope, const run *job, const batch *pairs,
                                 const lane moment[2], lane field[2]) {
  place at;
  if (!job->pass->contacts || !find_place(job, pairs, &at)) return all(0);
  at.log_slope += pairs->monopoles.log_slope;
  return apply_first_quad(with_slope, job, &at, moment, field);
}

/* The same for expansions[2][ps_size(degree)] in the pair's frame. The slope leaves out the
 * switches that the coupling H has too. */
lane VARIANT(ps_correct_multipoles)(int degree, bool with_slope, const run *job, const batch *pairs,
                                    lane wavenumber, const lane *moments, lane *field);

#endif
