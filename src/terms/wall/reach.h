/* How far spheres are from the walls, and from their images in them. Walls may be NULL. */
#ifndef PS_WALL_REACH_H
#define PS_WALL_REACH_H

#include "spheres/spheres.h"

/* Above the nearer wall: negative behind one, and infinite without any. */
double ps_least_height(const ps_walls *walls, const double point[3]);

/* Collective. Widens the diagonal of a system so that it spans the images too, even if the spheres
 * move by `leeway` away from the wall. The images in a slit have no end. */
polsphere_status ps_span_images(ps_runtime *runtime, const ps_walls *walls,
                                const ps_spheres *spheres, double leeway, double *diagonal);

#endif
