/* A reflection that depends on the wave, as a mirror image and a few more images behind it.
 *
 * An image that is set back by s stands for the reflection weight exp(-excess s), where the wave
 * decays at the rate kappa + excess.
 */
#ifndef PS_WALL_FIT_H
#define PS_WALL_FIT_H

#include "model/wall.h"

enum { PS_MAX_IMAGES = 20 };

/* Only doubles, so that two compare as bytes. */
typedef struct {
  double kappa;
  ps_boundary boundary[PS_MAX_WALLS];
  double bounces[PS_MAX_WALLS]; /* how often each wall reflects the wave */
  double nearest, farthest;     /* of the lengths over which the waves that matter decay */
} ps_reflections;

typedef struct {
  ps_reflections of;
  int count;
  double setback[PS_MAX_IMAGES], weight[PS_MAX_IMAGES]; /* from the mirror image backward */
  double error;                                         /* as a share of the strongest reflection */
} ps_images;

/* Keeps the images, or their places, if they serve. They start as all zeros. */
void ps_fit_images(const ps_reflections *wanted, double allowed, ps_images *images);

#endif
