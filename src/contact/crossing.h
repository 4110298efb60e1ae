/* The waves that go back and forth across a gap.
 *
 * With the gap's decay split evenly between the two sides, the waves x that leave side 0 and the
 * waves y that leave side 1 obey
 *
 *     x = S0 G0 + R0 y,     y = S1 G1 + R1 x,
 *
 * where S emits and R reflects. The fields are S0' y and S1' x, and the slope of the energy with
 * the gap is -x' q y.
 */
#ifndef PS_CROSSING_H
#define PS_CROSSING_H

#include "contact/waves.h"

/* Matrices are stored by columns, with a row for each wave in use. Those that are not square have a
 * column for each source: first side 0's, then side 1's. */
typedef struct {
  int used, sources[2];
  double *emitted[2];   /* S G of each side, without exp(-kappa gap / 2) */
  double *reflected[2]; /* the rest of x and y, which stays accurate where it is faint */
  double *spare;
  double *reflection[2], *round_trip;
  int *pivots;
} ps_crossing;

static inline int ps_all_sources(const ps_crossing *crossing) {
  return crossing->sources[0] + crossing->sources[1];
}

polsphere_status ps_reserve_crossing(ps_runtime *runtime, size_t waves, size_t sources,
                                     ps_crossing *crossing);

/* The counts must be set. False if the equations are singular. */
bool ps_cross_gap(double kappa, const ps_waves *waves, const ps_reflector reflector[2], double gap,
                  ps_crossing *crossing);

#endif
