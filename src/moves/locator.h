/* Spheres in bins, which they may enter and leave one at a time. Only the bins that hold a sphere
 * exist, in a hash table, so an open system may spread as far as it likes. */
#ifndef PS_LOCATOR_H
#define PS_LOCATOR_H

#include "base/pool.h"
#include "cell/tiling.h"

#include <stdint.h>

typedef struct {
  double home[3]; /* the sphere's image in the home cell */
  double radius;  /* negative if it is in no bin */
  int bin[3];
  int next; /* in its slot of the table, or -1 */
} ps_node;

/* A sphere near another one. */
typedef struct {
  int sphere;
  int sense;       /* of the shift from its home, which is 0 for none */
  double image[3]; /* where it is */
} ps_neighbour;

typedef struct {
  ps_tiling tiling;
  double reach;      /* the widest gap between neighbours */
  double widest;     /* of the radii so far */
  double axis[3][3]; /* axis[k] . x counts the bins along direction k */
  int period[3];     /* in bins; 0 in an open direction */
  size_t slots;      /* a power of two */
  int *first;        /* [slots] */
  ps_node *nodes;    /* [spheres] */
  ps_neighbour *found;
} ps_locator;

/* Empties the locator, for so many spheres of radii up to about `widest`. The tiling and the reach
 * must be set. The caller checks the pool. */
void ps_clear_locator(ps_locator *locator, ps_pool *pool, size_t count, double widest);

/* Both need a node for the sphere. One with a negative radius enters no bin. */
void ps_enter_bin(ps_locator *locator, int sphere, const double position[3], double radius);
void ps_leave_bin(ps_locator *locator, int sphere);

/* Lists in `found` all images of spheres within reach of this one, its own too, and returns their
 * number. Lowers `gap` to the smallest. The caller checks the pool. */
size_t ps_find_neighbours(ps_locator *locator, ps_pool *pool, int sphere, double *gap);

#endif
