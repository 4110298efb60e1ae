/* The owned spheres near the walls, and after them one image of each and of the ghosts near the
 * walls. The pairs' kernels run on these sites as on any others. */
#ifndef PS_WALL_IMAGES_H
#define PS_WALL_IMAGES_H

#include "terms/pairs/term.h"

typedef struct {
  const ps_configuration *real;
  size_t members, owned; /* the owned ones come first */
  size_t *site;          /* [members] among the real spheres */
  int *member;           /* [real sites] the reverse; negative for a sphere that is far away */
  double (*anchor)[4];   /* [members] position and radius, when they were chosen */
  double wall_anchor[PS_MAX_WALLS];
  double skin;

  ps_spheres spheres; /* listed_as_before while the members and their pairs still serve */
  double *position;
  double *parity; /* [size] of each moment in a mirror */
  ps_buffers buffers;
  const ps_buffers *opened_for; /* the real ones whose format and sites they have, or NULL */
} ps_image_sites;

static inline size_t ps_image_site(const ps_image_sites *images, size_t member) {
  return images->owned + member;
}

/* Takes up the present positions, and chooses the members again if they have moved far. */
polsphere_status ps_load_image_sites(const ps_configuration *real, ps_image_sites *images);

/* Moves the images of its spheres. */
void ps_place_images(ps_image_sites *images, ps_mirroring mirroring);

/* Moves those of its open buffers, `setback` farther from the spheres than the mirroring would. */
void ps_set_back_images(ps_image_sites *images, ps_mirroring mirroring, double setback);

/* Opens their buffers in the format of the real ones, with the moments that a pass reads. */
polsphere_status ps_reflect_moments(ps_image_sites *images, ps_mirroring mirroring,
                                    const ps_buffers *real, ps_pass_request request);

/* Moves what the passes found to the real buffers. */
void ps_reflect_results(ps_image_sites *images, ps_mirroring mirroring, ps_buffers *real,
                        ps_pass_request request);

#endif
