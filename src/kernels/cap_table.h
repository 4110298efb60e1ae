/* The layout of the tables for the degrees of caps that lie above a sphere's own.
 *
 * A neighbour sees those through a few modes of each order m about the pair's axis. The amplitude
 * of a mode is a function of the angle between that axis and the caps' own, times cos or sin of m
 * times their azimuth. The second sphere's frame is the mirror image of the first's.
 *
 * The energy is a quadratic form in both spheres' moments and amplitudes, and its table is laid out
 * as in contact_table.h: for each order and mode, a quad with each moment and then with each mode
 * up to itself. Parts within one sphere are over exp(-2 kappa gap) / distance, and those between
 * the two over exp(-kappa gap) / distance.
 *
 * The modes blur an edge, which matters to a sphere's energy with its own image. What they miss of
 * that follows the quads, for the first sphere: a block for each interval of the angle near an
 * edge, whose four parts are a cubic in that angle. Block 0 is zero.
 */
#ifndef PS_CAP_TABLE_H
#define PS_CAP_TABLE_H

#include "kernels/contact_table.h"

#include <stddef.h>

enum {
  PS_MOST_CAP_ORDERS = 40,
  PS_MOST_MODES_OF_ORDER = 12,
  PS_MOST_CAP_MODES = 160,
  PS_MOST_CAP_INTERVALS = 36
};

typedef struct {
  int degree; /* of the moments */
  int orders; /* that have modes are below this */
  int modes[PS_MOST_CAP_ORDERS];
  int mode_count, quads, edge_blocks;
  int angles; /* intervals, which are even in sin(angle / 2) - cos(angle / 2) */
} ps_cap_layout;

static inline int ps_moments_of_order(int degree, int m) {
  return m <= degree ? degree - m + 1 : 0;
}

static inline int ps_quads_of_order(const ps_cap_layout *layout, int m) {
  const int modes = layout->modes[m];
  return modes * ps_moments_of_order(layout->degree, m) + modes * (modes + 1) / 2;
}

static inline int ps_cap_blocks(const ps_cap_layout *layout) {
  return layout->quads + layout->edge_blocks;
}

static inline int ps_mode_quads(const ps_cap_layout *layout) {
  return (layout->mode_count + PS_QUAD - 1) / PS_QUAD;
}

/* A sphere at a wall, which is a second sphere with only a monopole. Slopes are with height. */
typedef struct {
  unsigned sphere; /* times PS_QUAD */
  double scaled_gap, rate;
  double strength[2], log_slope[2]; /* of the parts within the sphere, and between the two */
  double wall_moment;
  double slope, wall_field; /* found by a pass for forces */
} ps_cap_approach;

typedef struct {
  const ps_cap_layout *layout;
  ps_contact_lookup table;
  /* Above order 0 the amplitudes are over the sine of the angle. */
  const void *amplitudes; /* [profiles][angles][mode quads][PS_CUBIC] */
  const int *edge_block;  /* [profiles][angles] */
  /* [rows][axis_count + 1][PS_QUAD] the size of the caps, and the number of their axes; then each
   * axis, and its profile */
  const void *axes;
  int axis_count;
  void *torque; /* [rows][PS_QUAD] added to; last in each row, the energy */

  ps_cap_approach *approaches; /* [approach_count] in place of the pairs, or NULL */
  size_t approach_count;
  double to_wall[3];
} ps_cap_lookup;

#endif
