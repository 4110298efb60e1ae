/* A kernel's intermediate values, and small operations on them. */
#ifndef PS_WORKSPACE_H
#define PS_WORKSPACE_H

#include "kernels/variant/rows.h"
#include "kernels/variant/shift.h"

/* What the stages hand on for one batch. */
typedef struct {
  lane *moments[2], *field[2]; /* [PADDED_SIZE(degree)] */
  gain *gains;                 /* [degree + 1] */
  frame axes;                  /* [degree + 2] each */
  scales *scale;
} workspace;

/* The workspaces of a run, and the values that do not outlive a stage. */
typedef struct {
  lane *workspaces; /* [LONGEST_RUN][WORKSPACE_LANES(degree)] */
  lane *spare;      /* [4 degree + 2] */
  lane *bessel;     /* [2 degree + 2] */
  lane *shift;      /* [degree + 1][2 degree + 2] */
  lane *values[2];  /* [PADDED_SIZE(degree)] */
} scratch;

#define WORKSPACE_LANES(degree) (4 * PADDED_SIZE(degree) + 7 * (degree) + 17)

PS_INLINE void *carve(lane **rest, int lanes) {
  lane *part = *rest;
  *rest += lanes;
  return part;
}

PS_INLINE workspace workspace_of(int degree, const scratch *room, int b) {
  lane *rest = room->workspaces + b * WORKSPACE_LANES(degree);
  workspace work;
  for (int side = 0; side < 2; side++) work.moments[side] = carve(&rest, PADDED_SIZE(degree));
  for (int side = 0; side < 2; side++) work.field[side] = carve(&rest, PADDED_SIZE(degree));
  work.gains = carve(&rest, 3 * (degree + 1));
  work.axes.azimuth = carve(&rest, 2 * (degree + 2));
  work.axes.tilt = carve(&rest, 2 * (degree + 2));
  work.scale = carve(&rest, sizeof(scales) / sizeof(lane));
  return work;
}

/* The derivative of the energy with the true distance, from that with the levelled one. */
PS_INLINE lane through_levelling(const batch *pairs, lane slope) {
  return pairs->overlapping ? slope * pairs->levelled_slope : slope;
}

PS_INLINE void scale_degree(int n, lane by, const lane *in, lane *out) {
  UNROLLED
  for (int m = -n; m <= n; m++) out[m] = by * in[m];
}

PS_INLINE lane dot_degree(int n, const lane *a, const lane *b) {
  lane sum = a[-n] * b[-n];
  UNROLLED
  for (int m = 1 - n; m <= n; m++) sum += a[m] * b[m];
  return sum;
}

#endif
