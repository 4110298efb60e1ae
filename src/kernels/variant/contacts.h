/* The tabulated part of a close pair's coupling. kernels/contact_table.h has the layout. */
#ifndef PS_CONTACTS_H
#define PS_CONTACTS_H

#include "kernels/variant/quads.h"

typedef struct {
  table_place in_table;
  lane rate;      /* of the place within an interval, with the gap */
  lane log_slope; /* of the strength that multiplies the entries, less one factor of the cutoff's
                     switch */
  lane inside;    /* 1 within the near reach, else 0 */
  bool near;      /* some pair needs more than the first quad */
} place;

/* False if no pair of the batch is within its table. */
PS_INLINE bool find_place(const run *job, const batch *pairs, place *at) {
  const ps_contact_lookup *lookup = job->pass->contacts;
  const ps_gap_axis axis = lookup->axis;
  const lane contact = pairs->radius[0] + pairs->radius[1];
  const lane per_length = per_decay_length(job->law, pairs);
  const lane scaled_gap = (pairs->levelled - contact) * per_length;
  const real reach = (real)job->pass->law->table_reach;
  if (!any_below(scaled_gap, all(reach))) return false;

  const gap_place found = place_on_axis(axis, scaled_gap);
  spread(found.within, at->in_table.within);
  at->rate = found.rate * per_length;
  lane strength = pairs->monopoles.value * pairs->echo;
  at->log_slope = pairs->monopoles.log_slope - 2 * job->law->kappa - pairs->inverse_levelled;
  if (reach < (real)axis.reach) {
    const real steepness = 1 / ((real)PS_FADING * reach);
    const factor fade = step_factor((reach - scaled_gap) * steepness, -steepness * per_length);
    strength *= fade.value;
    at->log_slope += fade.log_slope;
  }
  at->inside = where_below(scaled_gap, all(axis.near_reach), all(1), all(0));
  at->near = any_below(scaled_gap, all(axis.near_reach));
  find_corners(lookup, pairs->sphere, found.interval * (PS_CUBIC * ps_quad_count(lookup->layout)),
               strength, &at->in_table);
  return true;
}

/* One quad of the correction, and its slope with the levelled distance. */
PS_INLINE quad look_up(bool with_slope, const real *cubics, const place *at) {
  quad found = read_quad(with_slope, cubics, &at->in_table);
  for (int part = 0; part < PS_QUAD && with_slope; part++)
    found.slope[part] = found.slope[part] * at->rate + found.value[part] * at->log_slope;
  return found;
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
