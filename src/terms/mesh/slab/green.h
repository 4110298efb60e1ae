/* What the mesh of a slab lacks, for one wave along the plane. Lengths are the host's.
 *
 * The mesh repeats the spheres and their near images across the plane too, and knows no far images.
 * Both errors come from sources outside the window. So the true Green's function, less the mesh's,
 * is a sum of products f_a(z) f_b(z') of a few solutions without a source.
 */
#ifndef PS_SLAB_GREEN_H
#define PS_SLAB_GREEN_H

#include "terms/mesh/slab/window.h"

/* The mesh's planes lie at origin + n spacing, for any whole n. */
typedef struct {
  int edge; /* of the mesh, across them */
  int count;
  double origin, spacing;
  double sign; /* of the exponent, in the transform to the waves */
} ps_planes;

typedef struct {
  int axis;
  double kappa, splitting, area;
  bool is_screened;
  bool has_copies; /* false where the mesh has no smooth part to repeat */
  ps_window window;
  ps_planes planes;
  ps_walls walls;
  ps_boundary boundary[PS_MAX_WALLS];
  size_t image_count;
  const ps_wall_image *images; /* the near ones */
} ps_slab;

static inline ps_slab ps_without_walls(const ps_slab *slab) {
  ps_slab bare = *slab;
  bare.walls.count = 0;
  bare.image_count = 0;
  return bare;
}

static inline double ps_period_of(const ps_slab *slab) {
  return slab->has_copies ? slab->planes.count * slab->planes.spacing : INFINITY;
}

/* Whether the planar mean is a wave like the others. With less salt than this its two solutions
 * could not be told apart, and a parabola serves to 1e-7. */
static inline bool ps_mean_decays(const ps_slab *slab) {
  return slab->is_screened && slab->kappa * ps_period_of(slab) > 3e-4;
}

/* The factors of the symmetric products f_0 f_0, f_0 f_1, f_1 f_1 and f_0 f_2. */
typedef struct {
  double of[4];
} ps_products;

/* The solutions decay upward from the window's low end, and downward from its high one. */
ps_products ps_lack_of_wave(const ps_slab *slab, double wavenumber);

/* For a mean that does not decay they are 1, y and y^2, with y from the window's middle. */
ps_products ps_lack_of_mean(const ps_slab *slab);

#endif
