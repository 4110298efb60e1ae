/* The layout of the tables that add the nonlinear equation's pair energy.
 *
 * A table holds that energy over eps0 eps (kT / e)^2 a1 a2 exp(-2 kappa gap) / R. It is a cubic in
 * the place of kappa gap, interval by interval: [intervals + 2][4 powers], where before the first
 * interval comes its tangent, for overlaps, and after the last comes zero.
 *
 * There is one for every two slots. A sphere lies between two consecutive slots, and slot 0 has
 * only zeros, for those that stay linear.
 */
#ifndef PS_CORRECTION_TABLE_H
#define PS_CORRECTION_TABLE_H

#include "kernels/contact_table.h"

#include <stdbool.h>

enum {
  PS_CORRECTION_INTERVALS = 48,
  PS_CORRECTION_SIZE = (PS_CORRECTION_INTERVALS + 2) * PS_QUAD,
};

/* What a pass needs to look up its pairs. */
typedef struct {
  ps_gap_axis axis;
  double unit;        /* eps0 eps (kT / e)^2, in those of the pass */
  const void *values; /* [slots][slots] tables; or the only one, if all spheres share a slot */
  int slots;
  const void *seats; /* then NULL; else [rows][PS_QUAD] the slot, and the weight of the next */
  bool has_spread;   /* some weight is not 0 */
} ps_correction_lookup;

#endif
