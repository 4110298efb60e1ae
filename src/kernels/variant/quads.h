/* Reads tables of cubics, four entries at a time. kernels/contact_table.h has the layout. */
#ifndef PS_QUADS_H
#define PS_QUADS_H

#include "kernels/variant/batch.h"
#include "kernels/variant/gap_place.h"

/* Where a batch lies in its tables. A corner is one table of each pair's stencil. The cubics are
 * summed while their quads are still mixed, which saves three transpositions of four. */
typedef struct {
  lane within[PS_QUAD]; /* the interval, from 0 to 1; far below 0 on the tangent */
  int corners;
  lane weight[PS_WIDEST_STENCIL * PS_WIDEST_STENCIL][PS_QUAD];
  unsigned row[PS_WIDEST_STENCIL * PS_WIDEST_STENCIL][LANES];
} table_place;

/* What scales a pair's gap on the axis of its table. */
PS_INLINE lane per_decay_length(const constants *law, const batch *pairs) {
  return law->kappa + reciprocal(maximum(pairs->radius[0] + pairs->radius[1], all(TINY)));
}

/* Gives each number of a mixed quad its pair's value. */
PS_INLINE void spread(lane value, lane mixed[PS_QUAD]) {
  unmix((lane[PS_QUAD]){value, value, value, value}, mixed);
}

PS_INLINE void find_corners(const ps_contact_lookup *lookup, const unsigned *const sphere[2],
                            lane_of_ints interval_start, lane strength, table_place *at) {
  at->corners = 0;
  if (lookup->slots == 1) {
    spread(strength, at->weight[at->corners]);
    *(lane_of_ints *)at->row[at->corners++] = interval_start;
    return;
  }
  for (int i = 0; i < lookup->stencil_width[0]; i++)
    for (int j = 0; j < lookup->stencil_width[1]; j++, at->corners++) {
      lane weight = {0};
      lane_of_ints start = {0};
      for (int l = 0; l < LANES; l++) {
        const ps_stencil *first = &lookup->stencils[sphere[0][l] / PS_QUAD];
        const ps_stencil *second = &lookup->stencils[sphere[1][l] / PS_QUAD];
        weight[l] = (real)first->weight[i] * second->weight[j];
        start[l] = (int)lookup->start[first->slot[i] * lookup->slots + second->slot[j]];
      }
      spread(weight * strength, at->weight[at->corners]);
      *(lane_of_ints *)at->row[at->corners] = start + interval_start;
    }
}

/* Four entries, and their slopes. */
typedef struct {
  lane value[PS_QUAD], slope[PS_QUAD];
} quad;

typedef struct {
  lane value, slope;
} sloped;

PS_INLINE sloped evaluate_cubic(lane c0, lane c1, lane c2, lane c3, lane t) {
  const lane upper = c3 * t + c2;
  const lane middle = upper * t + c1;
  return (sloped){middle * t + c0, (c3 * t + upper) * t + middle};
}

PS_INLINE quad read_quad(bool with_slope, const real *cubics, const table_place *at) {
  quad mixed = {{{0}}, {{0}}};
  for (int corner = 0; corner < at->corners; corner++) {
    lane c[PS_CUBIC];
    gather_mixed(cubics, at->row[corner], c);
    for (int k = 0; k < PS_QUAD; k++) {
      const sloped found = evaluate_cubic(c[k], c[4 + k], c[8 + k], c[12 + k], at->within[k]);
      mixed.value[k] += at->weight[corner][k] * found.value;
      if (with_slope) mixed.slope[k] += at->weight[corner][k] * found.slope;
    }
  }
  quad found = {{{0}}, {{0}}};
  unmix(mixed.value, found.value);
  if (with_slope) unmix(mixed.slope, found.slope);
  return found;
}

/* Whether all lanes lie in one interval of one table. */
PS_INLINE bool shares_cubics(const table_place *at) {
  bool shares = at->corners == 1;
  for (int l = 1; l < LANES; l++) shares &= at->row[0][l] == at->row[0][0];
  return shares;
}

/* Then nothing need be gathered or transposed. */
PS_INLINE quad read_shared_quad(const real *c, lane within) {
  quad found;
  for (int k = 0; k < PS_QUAD; k++) {
    const sloped entry =
        evaluate_cubic(all(c[k]), all(c[4 + k]), all(c[8 + k]), all(c[12 + k]), within);
    found.value[k] = entry.value;
    found.slope[k] = entry.slope;
  }
  return found;
}

/* What the high degree of both sides gives to the low degree of one side, and the reverse. */
PS_INLINE lane to_low(const lane parts[PS_QUAD], int side, const lane high[2]) {
  return parts[side] * high[side] + parts[2 + side] * high[1 - side];
}

PS_INLINE lane to_high(const lane parts[PS_QUAD], int side, const lane low[2]) {
  return parts[side] * low[side] + parts[3 - side] * low[1 - side];
}

#endif
