/* What the pairs need to know of every sphere, ghosts too: its radius, material and class. */
#ifndef PS_GHOSTS_H
#define PS_GHOSTS_H

#include "spheres/spheres.h"

enum { PS_NO_CLASS = PS_MAX_CLASSES };

/* Collective. Follows the owned spheres. A change of class ends `listed_as_before`. */
polsphere_status ps_load_ghosts(ps_runtime *runtime, const ps_plan *plan, ps_spheres *spheres);

#endif
