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
  double wall_gap;  /* likewise, from the nearer wall */
  double imbalance; /* the net charge, as a share of all */
  double response;  /* the sum over the spheres of the charge that a unit potential induces */
} ps_census;

/* Collective. The spheres must be loaded. */
polsphere_status ps_take_census(const ps_runtime *runtime, const ps_plan *plan,
                                const ps_spheres *spheres, const polsphere_system *system,
                                ps_census *census);

/* Of two typical spheres. */
static inline double ps_pair_energy(const ps_census *census, double kappa, double gap) {
  return census->strength * exp(-kappa * gap) / (census->contact + gap);
}

#endif
