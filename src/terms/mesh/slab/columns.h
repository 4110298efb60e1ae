/* Turns the waves of a slab's charge into those of its potential, one column at a time. A column
 * holds the waves that are alike along the plane.
 *
 * The mesh's own factors act on the spheres and on their near images, which are the same waves with
 * other phases. What is then lacking is of low rank, and is added.
 */
#ifndef PS_SLAB_COLUMNS_H
#define PS_SLAB_COLUMNS_H

#include "terms/mesh/influence.h"
#include "terms/mesh/slab/green.h"

typedef struct {
  double re, im;
} ps_complex;

typedef struct {
  uint64_t key; /* of all that the rest is made for */
  ps_slab slab;
  const ps_influence *influence;
  const ps_transform *transform;
  double first_plane[2]; /* the heights from which the two solutions are laid out */

  size_t count, stride;
  struct ps_column *list;
  struct ps_normal_wave *normal; /* [planes] what the columns share */
  struct ps_wave_at_work *work;  /* [planes] of the column in hand */
} ps_columns;

/* Does nothing if they serve already. The influence must be up to date. */
polsphere_status ps_update_columns(ps_runtime *runtime, const ps_slab *slab,
                                   const ps_influence *influence, const ps_transform *transform,
                                   ps_columns *columns);

/* As ps_apply_influence(), for a part along the plane. Adds to those parts of the virial and to the
 * forces on the walls, unless they are NULL. */
void ps_convolve_columns(ps_columns *columns, int part, double *virial, double *wall_force);

#endif
