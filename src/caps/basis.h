/* The modes of every family with caps, and their amplitudes at each angle. */
#ifndef PS_CAP_BASIS_H
#define PS_CAP_BASIS_H

#include "caps/angles.h"
#include "caps/modes.h"

/* The profiles of all families are numbered in turn. */
typedef struct {
  ps_cap_layout layout;
  double loss;         /* the share of the torque that the modes miss, over random orientations */
  ps_cap_modes *modes; /* [families] */
  int first_profile[PS_MAX_FAMILIES + 1]; /* and the end of the last family's */
  double *samples;                        /* [profiles][modes][points] of the amplitudes */
  double *nearness; /* [profiles][points] 1 near an edge, and 0 far from all */

  /* As in kernels/cap_table.h. */
  int *edge_block;
  double *amplitudes;
  float *single_amplitudes;
} ps_cap_basis;

/* The arrays come from the pool of the solved pairs. */
polsphere_status ps_find_cap_basis(ps_solved_pairs *solved, ps_cap_basis *basis);

static inline size_t ps_points_of(const ps_cap_basis *basis) {
  return (size_t)ps_point_count(basis->layout.angles);
}

static inline double *ps_samples_of(const ps_cap_basis *basis, int profile, int mode) {
  return basis->samples + (size_t)(profile * basis->layout.mode_count + mode) * ps_points_of(basis);
}

#endif
