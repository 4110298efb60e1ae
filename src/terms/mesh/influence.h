/* What each wave of charge on the mesh is multiplied by, to become one of potential. */
#ifndef PS_MESH_INFLUENCE_H
#define PS_MESH_INFLUENCE_H

#include "terms/mesh/transform.h"

/* Only doubles, so that two compare as bytes. */
typedef struct {
  double kappa, order;
  double has_mean; /* 1 if the salt makes the mean finite, and 0 if that is left out */
  double volume;
  double reciprocal[3][3]; /* row d . position runs from 0 to 1 along edge d */
} ps_wave_space;

typedef struct {
  ps_wave_space space; /* that the factors are for, */
  int shape[9];        /* with this size, first and count of the waves */
  double *factors;
  double *sharpening; /* along each edge in turn */
} ps_influence;

/* Does nothing if the factors serve already. */
polsphere_status ps_update_influence(ps_runtime *runtime, const ps_wave_space *space,
                                     const polsphere_block *waves, ps_influence *influence);

/* Adds the six parts of the virial that the waves of charge have. */
void ps_add_wave_virial(const ps_influence *influence, const ps_transform *transform,
                        double virial[6]);

/* How many periods a wave has along its edge, with a sign. */
static inline int ps_periods_of(int index, int size) {
  return 2 * index > size ? index - size : index;
}

/* The rate at which the logarithm of a factor falls with k^2 / 2, given k^2 + kappa^2. */
static inline double ps_fall_of_factor(double square) { return 0.5 + 2 / square; }

enum { PS_POTENTIAL_WAVES = -1 };

/* Turns the waves into those of the potential, or of its share in one part of the virial. */
void ps_apply_influence(const ps_influence *influence, int part, const polsphere_block *waves);

#endif
