/* The field of charged walls, as an outside field. All is over the unit of energy. */
#ifndef PS_WALL_CHARGE_H
#define PS_WALL_CHARGE_H

#include "terms/wall/near.h"

typedef struct {
  const ps_walls *walls;
  const ps_near_walls *near;
  ps_wall_potentials potentials;
  size_t size;
  double *axial; /* [walls][size] the unit moment of each degree about the wall's normal */
} ps_wall_field;

polsphere_status ps_load_wall_field(ps_runtime *runtime, const ps_plan *plan,
                                    const ps_spheres *spheres, const ps_near_walls *near,
                                    ps_wall_field *field);

/* Adds one wall's Le to the first `size` numbers of a sphere's. */
void ps_add_wall_incident(const ps_wall_field *field, const ps_near_wall *at, size_t size,
                          double *incident);

static inline double ps_wall_energy(const ps_wall_field *field, const ps_near_wall *at) {
  const double amplitude = field->potentials.amplitude[at->wall];
  return amplitude * amplitude * at->energy;
}

/* Adds the force on a sphere with these moments, and that of the sphere on the walls. */
void ps_add_wall_force(const ps_wall_field *field, const ps_near_wall *at, size_t size,
                       const double *moments, double on_sphere[3], double on_walls[PS_MAX_WALLS]);

#endif
