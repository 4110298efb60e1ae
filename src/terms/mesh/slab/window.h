/* How much room the mesh of a slab needs across its plane. Lengths are the host's. */
#ifndef PS_SLAB_WINDOW_H
#define PS_SLAB_WINDOW_H

#include "model/wall.h"
#include "plan/ewald.h"

static inline double ps_thickness_of(ps_window window) { return window.high - window.low; }
static inline double ps_middle_of(ps_window window) { return (window.low + window.high) / 2; }

/* With room for the spheres to move, up to the walls. Those may be NULL, also below. */
ps_window ps_widen_window(ps_window tight, const ps_walls *walls, double spacing);

/* The least distance along the axis from a centre to that of an image. */
static inline double ps_image_distance(ps_window window, double sign, double offset) {
  return sign > 0 ? fabs(offset) - ps_thickness_of(window)
                  : fmax(2 * window.low - offset, offset - 2 * window.high);
}

/* Whether some sphere may be within the cutoff of such an image. */
bool ps_is_near_image(ps_window window, const ps_walls *walls, double cutoff,
                      ps_mirroring mirroring);

/* The period that keeps the copies of all spheres and near images beyond the cutoff. */
double ps_padded_height(ps_window window, const ps_walls *walls, double cutoff,
                        const ps_ewald *ewald);

#endif
