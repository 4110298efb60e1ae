#include "terms/mesh/slab/window.h"

ps_window ps_widen_window(ps_window tight, const ps_walls *walls, double spacing) {
  const double margin = 0.05 * ps_thickness_of(tight) + 0.25 * spacing;
  ps_window wide = {tight.low - margin, tight.high + margin, tight.widest};
  for (int k = 0; walls && k < walls->count; k++) {
    const polsphere_wall *wall = &walls->wall[k];
    if (wall->upper)
      wide.high = fmax(fmin(wide.high, wall->position), tight.high);
    else
      wide.low = fmin(fmax(wide.low, wall->position), tight.low);
  }
  return wide;
}

static double distance_to_mirror(ps_window window, const ps_walls *walls, ps_mirroring mirroring) {
  return ps_image_distance(window, mirroring.sign, ps_image_offset(walls, mirroring, 0));
}

bool ps_is_near_image(ps_window window, const ps_walls *walls, double cutoff,
                      ps_mirroring mirroring) {
  return distance_to_mirror(window, walls, mirroring) < cutoff + 2 * window.widest;
}

/* Negative if none is near. Each further reflection in a slit adds its width. */
static double farthest_near_mirror(ps_window window, const ps_walls *walls, double cutoff) {
  const double longest =
      walls->count == 1 ? 1 : 2 + (cutoff + 2 * window.widest) / ps_slit_width(walls);
  double farthest = -INFINITY;
  for (int chain = 0; chain < PS_MAX_CHAINS && ps_chain_length(walls, chain) <= longest; chain++) {
    const ps_mirroring mirroring = ps_mirroring_of(walls, chain);
    if (ps_is_near_image(window, walls, cutoff, mirroring))
      farthest = fmax(farthest, distance_to_mirror(window, walls, mirroring));
  }
  return farthest;
}

/* An image that is set back is stronger by as much as the salt screens over that length, so its
 * copy must be that much farther still. */
double ps_padded_height(ps_window window, const ps_walls *walls, double cutoff,
                        const ps_ewald *ewald) {
  const double thickness = ps_thickness_of(window);
  const double footprints = (ewald->order + 1) * ewald->normal_spacing;
  if (ewald->is_tail_only) return thickness + footprints;
  const double images =
      walls ? farthest_near_mirror(window, walls, cutoff) + thickness + 2 * ewald->deepest_image
            : 0;
  return thickness + fmax(fmax(images, 0) + cutoff + 2 * window.widest, footprints);
}
