/* The Fourier transform of the mesh: the host's if it lends one, and else KISS FFT's. */
#ifndef PS_MESH_TRANSFORM_H
#define PS_MESH_TRANSFORM_H

#include "base/runtime.h"

typedef struct {
  polsphere_block waves;
  bool halved; /* each wave but those of first index 0 stands for its opposite too */

  int size[3];       /* that the rest is made for */
  char *plans[2][3]; /* forward and back, along each edge */
  double *whole_points, *whole_waves, *line;
} ps_transform;

/* Refuses where there is none. */
polsphere_status ps_check_transform(const ps_runtime *runtime);

/* The edge along which a process has whole rows of waves, of both signs. */
int ps_edge_of_whole_rows(const ps_runtime *runtime);

/* Collective. That of the exponent on the way to the waves, which a host may choose. Refuses a host
 * that does not leave such rows. */
polsphere_status ps_find_sign_of_transform(ps_runtime *runtime, const int size[3], double *sign);

/* Collective. As the host's two functions, with the waves in the transform. */
polsphere_status ps_points_to_waves(ps_runtime *runtime, const polsphere_block *points,
                                    ps_transform *transform);
void ps_waves_to_points(const ps_runtime *runtime, const ps_transform *transform,
                        const polsphere_block *points);

static inline size_t ps_block_count(const polsphere_block *block) {
  return (size_t)block->count[0] * (size_t)block->count[1] * (size_t)block->count[2];
}

#endif
