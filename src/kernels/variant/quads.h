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

/* Of one table, and still mixed. */
PS_INLINE quad evaluate_cubics(const real *cubics, const unsigned *row,
                               const lane within[PS_QUAD]) {
  lane c[PS_CUBIC];
  gather_mixed(cubics, row, c);
  quad mixed;
  for (int k = 0; k < PS_QUAD; k++) {
    const lane t = within[k];
    const lane upper = c[12 + k] * t + c[8 + k];
    const lane middle = upper * t + c[4 + k];
    mixed.value[k] = middle * t + c[k];
    mixed.slope[k] = (c[12 + k] * t + upper) * t + middle;
  }
  return mixed;
}

PS_INLINE quad unmix_quad(bool with_slope, quad mixed) {
  quad found = {{{0}}, {{0}}};
  unmix(mixed.value, found.value);
  if (with_slope) unmix(mixed.slope, found.slope);
  return found;
}

PS_INLINE quad read_quad(bool with_slope, const real *cubics, const table_place *at) {
  quad sum = {{{0}}, {{0}}};
  for (int corner = 0; corner < at->corners; corner++) {
    const quad mixed = evaluate_cubics(cubics, at->row[corner], at->within);
    for (int k = 0; k < PS_QUAD; k++) {
      sum.value[k] += at->weight[corner][k] * mixed.value[k];
      if (with_slope) sum.slope[k] += at->weight[corner][k] * mixed.slope[k];
    }
  }
  return unmix_quad(with_slope, sum);
}

/* The same where the only corner has a weight of 1. */
PS_INLINE quad read_lone_quad(bool with_slope, const real *cubics, const table_place *at) {
  return unmix_quad(with_slope, evaluate_cubics(cubics, at->row[0], at->within));
}

/* What the high degree of both sides gives to the low degree of one side, and the reverse. */
PS_INLINE lane to_low(const lane parts[PS_QUAD], int side, const lane high[2]) {
  return parts[side] * high[side] + parts[2 + side] * high[1 - side];
}

PS_INLINE lane to_high(const lane parts[PS_QUAD], int side, const lane low[2]) {
  return parts[side] * low[side] + parts[3 - side] * low[1 - side];
}

#endif
