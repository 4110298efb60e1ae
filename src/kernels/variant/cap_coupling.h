/* The energy of the caps' modes at a batch of contacts. kernels/cap_table.h has the layout. */
#ifndef PS_CAP_COUPLING_H
#define PS_CAP_COUPLING_H

#include "kernels/variant/bearings.h"

enum { ECHO, DIRECT }; /* within one side, and between the two */

/* A batch of contacts, with all that the sides bring to it in the frame of its axis. */
typedef struct {
  const ps_cap_lookup *lookup;
  int degree, capped_sides;
  const unsigned *sphere[2];
  lane axis[3];
  frame axes;
  lane scaled_gap, rate; /* the second with the distance */
  factor strength[2];    /* [ECHO, DIRECT] */
  lane *moments, *field; /* [2][ps_size(degree)] */

  /* Found by a pass for forces. */
  lane energy, slope;
  lane spin[2][3]; /* the rate at which the energy grows as each side's caps rotate */
} meeting;

/* What is read and summed on the way. */
typedef struct {
  table_place place;
  lane_of_ints interval_start;
  lane within;
  bool is_shared;
  lane slope_scale[2]; /* [ECHO, DIRECT] the strength, times the rate of the place */
  capped_side side[2];
  phase amplitudes[2][MODE_ROOM], fields[2][MODE_ROOM];
  /* The first axis is read once, and any others twice. */
  bearing first[2];
  lane values[2][MODE_ROOM], slopes[2][MODE_ROOM];
} coupling;

/* ---- The quadratic form ---- */

/* The moments and then the modes of one order, by [index][cos, sin][side]. */
typedef struct {
  lane source[PS_MAX_DEGREE + 1 + PS_MOST_MODES_OF_ORDER][2][2];
  lane field[PS_MAX_DEGREE + 1 + PS_MOST_MODES_OF_ORDER][2][2];
} cap_strand;

PS_INLINE quad scaled_quad(bool with_slope, const real *cubics, const meeting *at,
                           const coupling *work) {
  quad found = work->is_shared ? read_shared_quad(cubics + work->place.row[0][0], work->within)
                               : read_quad(with_slope, cubics, &work->place);
  for (int part = 0; part < PS_QUAD; part++) {
    const factor *strength = &at->strength[part / 2];
    found.value[part] *= strength->value;
    if (with_slope)
      found.slope[part] =
          found.slope[part] * work->slope_scale[part / 2] + found.value[part] * strength->log_slope;
  }
  return found;
}

/* Couples one mode to the sources from `first` to before `end`. Returns the slope of that energy.
 */
PS_INLINE lane couple_mode(int signs, bool with_force, int high, int first, int end,
                           const real *cubics, const meeting *at, const coupling *work,
                           cap_strand *of) {
  lane field[2][2] = {{{0}}};
  lane slope = {0};
  for (int low = first; low < end; low++, cubics += PS_CUBIC) {
    const quad found = scaled_quad(with_force, cubics, at, work);
    lane sum = {0};
    for (int sign = 0; sign < signs; sign++)
      for (int side = 0; side < 2; side++) {
        of->field[low][sign][side] += to_low(found.value, side, of->source[high][sign]);
        if (!with_force) continue;
        if (low < high) field[sign][side] += to_high(found.value, side, of->source[low][sign]);
        sum += of->source[low][sign][side] * to_low(found.slope, side, of->source[high][sign]);
      }
    slope += low < high ? sum : (real)0.5 * sum;
  }
  for (int sign = 0; sign < signs && with_force; sign++)
    for (int side = 0; side < 2; side++) of->field[high][sign][side] += field[sign][side];
  return slope;
}

/* Where a moment is, and its sign in the mirrored frame of side 1. */
PS_INLINE int index_of_moment(const meeting *at, int n, int m, int sign, int side) {
  return side * ps_size(at->degree) + ps_index(n, sign ? -m : m);
}

PS_INLINE real mirroring(int n, int m, int side) { return side == 1 && (n + m) % 2 == 1 ? -1 : 1; }

PS_INLINE void couple_order(int signs, bool with_force, int m, int first_mode, const real *cubics,
                            meeting *at, coupling *work) {
  const ps_cap_layout *layout = at->lookup->layout;
  const int moments = ps_moments_of_order(at->degree, m);
  const int unused = ps_moments_of_order(layout->degree, m) - moments;
  const int count = moments + layout->modes[m];
  cap_strand of;
  for (int k = 0; k < count; k++)
    for (int sign = 0; sign < signs; sign++)
      for (int side = 0; side < 2; side++) {
        const phase *amplitude =
            &work->amplitudes[side][first_mode + (k < moments ? 0 : k - moments)];
        of.field[k][sign][side] = all(0);
        of.source[k][sign][side] =
            k < moments
                ? mirroring(m + k, m, side) * at->moments[index_of_moment(at, m + k, m, sign, side)]
            : sign ? amplitude->sin
                   : amplitude->cos;
      }
  for (int high = moments; high < count; cubics += (unused + ++high) * PS_CUBIC) {
    at->slope += couple_mode(signs, with_force, high, 0, moments, cubics, at, work, &of);
    if (with_force)
      at->slope += couple_mode(signs, true, high, moments, high + 1,
                               cubics + (moments + unused) * PS_CUBIC, at, work, &of);
  }
  for (int k = 0; k < count; k++)
    for (int sign = 0; sign < signs; sign++)
      for (int side = 0; side < 2; side++) {
        const lane field = of.field[k][sign][side];
        if (with_force) at->energy += (real)0.5 * field * of.source[k][sign][side];
        if (k < moments)
          at->field[index_of_moment(at, m + k, m, sign, side)] = mirroring(m + k, m, side) * field;
        else if (sign)
          work->fields[side][first_mode + k - moments].sin = field;
        else
          work->fields[side][first_mode + k - moments].cos = field;
      }
}

PS_INLINE void couple_orders(bool with_force, meeting *at, coupling *work) {
  const ps_cap_layout *layout = at->lookup->layout;
  const real *cubics = at->lookup->table.values;
  for (int k = 0; k < 2 * ps_size(at->degree); k++) at->field[k] = all(0);
  couple_order(1, with_force, 0, 0, cubics, at, work);
  for (int m = 1, first_mode = 0; m < layout->orders && (with_force || m <= at->degree); m++) {
    first_mode += layout->modes[m - 1];
    cubics += ps_quads_of_order(layout, m - 1) * PS_CUBIC;
    couple_order(2, with_force, m, first_mode, cubics, at, work);
  }
}

/* ---- Each axis ---- */

PS_INLINE void sum_amplitudes(bool with_force, int side, const meeting *at, coupling *work) {
  const ps_cap_layout *layout = at->lookup->layout;
  for (int k = 0; k < layout->mode_count; k++) work->amplitudes[side][k] = (phase){{0}, {0}};
  if (side >= at->capped_sides) return;
  find_side(at->lookup, at->sphere[side], at->axis, side == 0 ? 1 : -1, at->axes,
            &work->side[side]);
  for (int axis = at->lookup->axis_count - 1; axis >= 0; axis--) {
    work->first[side] = bearing_of(&work->side[side], axis);
    read_amplitudes(with_force, &work->side[side], &work->first[side], work->values[side],
                    work->slopes[side]);
    add_amplitudes(layout, &work->first[side], work->values[side], work->amplitudes[side]);
  }
}

/* Adds what the modes miss of an axis's edges, and returns the slope of that with the tilt. */
PS_INLINE lane add_edges(int side, const bearing *seen, meeting *at, const coupling *work) {
  const ps_cap_layout *layout = at->lookup->layout;
  table_place place;
  lane_of_ints block = {0};
  for (int l = 0; l < LANES; l++) block[l] = at->lookup->edge_block[seen->interval[l]];
  for (int k = 0; k < PS_QUAD; k++) place.within[k] = work->place.within[k];
  find_corners(&at->lookup->table, (const unsigned *[2]){at->sphere[side], at->sphere[1 - side]},
               work->interval_start + (layout->quads + block) * PS_CUBIC, all(1), &place);
  const quad c = read_quad(true, at->lookup->table.values, &place);
  const lane t = seen->within;
  const lane square = seen->size * seen->size;
  const lane strength = square * at->strength[ECHO].value;
  const sloped missed = evaluate_cubic(c.value[0], c.value[1], c.value[2], c.value[3], t);
  const lane rising = evaluate_cubic(c.slope[0], c.slope[1], c.slope[2], c.slope[3], t).value;
  at->energy += strength * missed.value;
  at->slope += strength * missed.value * at->strength[ECHO].log_slope +
               square * work->slope_scale[ECHO] * rising;
  return strength * seen->rate * missed.slope;
}

/* A rotation in the mirrored frame is the reverse one about x and y. */
PS_INLINE void turn_axes(int side, meeting *at, coupling *work) {
  lane *spin = at->spin[side];
  bearing *seen = &work->first[side];
  for (int axis = 0; axis < at->lookup->axis_count; axis++) {
    if (axis > 0) {
      *seen = bearing_of(&work->side[side], axis);
      read_amplitudes(true, &work->side[side], seen, work->values[side], work->slopes[side]);
    }
    axis_slopes slopes = slopes_of_modes(at->lookup->layout, seen, work->values[side],
                                         work->slopes[side], work->fields[side]);
    slopes.tilting += add_edges(side, seen, at, work);
    add_axis_spin(seen, slopes, spin);
  }
  for (int d = 0; d < 2 && side == 1; d++) spin[d] = -spin[d];
}

/* ---- The whole ---- */

/* Fills the fields on the moments. */
PS_INLINE void couple_caps(bool with_force, meeting *at) {
  const ps_cap_lookup *lookup = at->lookup;
  coupling work;
  at->energy = at->slope = all(0);
  for (int k = 0; k < 6; k++) at->spin[k / 3][k % 3] = all(0);
  const gap_place found = place_on_axis(lookup->table.axis, at->scaled_gap);
  spread(found.within, work.place.within);
  work.interval_start = found.interval * (PS_CUBIC * ps_cap_blocks(lookup->layout));
  find_corners(&lookup->table, at->sphere, work.interval_start, all(1), &work.place);
  work.within = found.within;
  work.is_shared = shares_cubics(&work.place);
  for (int k = 0; k < 2; k++) work.slope_scale[k] = at->strength[k].value * found.rate * at->rate;
  for (int side = 0; side < 2; side++) sum_amplitudes(with_force, side, at, &work);
  couple_orders(with_force, at, &work);
  for (int side = 0; side < at->capped_sides && with_force; side++) turn_axes(side, at, &work);
}

#endif
