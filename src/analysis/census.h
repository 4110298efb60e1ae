/* The spheres as the choice of a cutoff sees them: how strong, how large and how far apart. The
 * result does not depend on how they are divided among processes. */
#ifndef PS_CENSUS_H
#define PS_CENSUS_H

#include "spheres/spheres.h"

/* Means are weighted by the squared field of each sphere, since its share of the force is too. */
typedef struct {
  double strength; /* two typical spheres have the energy strength exp(-kappa gap) / distance */
  double contact;  /* their distance when they touch */
  double count;    /* of typical spheres that would be as strong as all; 0 if none has a field */
  double span; /* the diagonal of the cell, or around all spheres if longer; with their images */
  double gap;  /* of the nearest neighbours that carry the force now; may be infinite */
  double wall_gap; /* likewise, from the nearer wall */
} ps_census;

/* Collective. The spheres must be loaded. The gaps are measured only if there is salt. The walls
 * may be NULL. */
polsphere_status ps_take_census(ps_runtime *runtime, const ps_plan *plan, const ps_spheres *spheres,
                                const polsphere_box *box, const ps_walls *walls, ps_census *census);

#endif
