/* How far apart two spheres, or a sphere and an image in a wall, can be. */
#ifndef PS_SPAN_H
#define PS_SPAN_H

#include "base/runtime.h"
#include "model/wall.h"

/* Collective. The diagonal around all their centres, without periodic images: 0 if there are none,
 * and infinite in a slit. The walls may be NULL. */
polsphere_status ps_measure_span(ps_runtime *runtime, const ps_walls *walls,
                                 const polsphere_system *system, double *span);

#endif
