/* Without salt, the applied field and the walls' charges and potentials make one uniform field. */
#ifndef PS_UNIFORM_FIELD_H
#define PS_UNIFORM_FIELD_H

#include "model/wall.h"

/* In the solvent, over coulomb / dielectric. The potential is offset - field . r. */
typedef struct {
  double offset, field[3];
} ps_uniform_field;

/* The walls may be NULL. The applied field is a force per charge. */
ps_uniform_field ps_find_uniform_field(const polsphere_settings *settings, const ps_walls *walls,
                                       const double applied[3]);

/* Of a unit potential on a wall that conducts, with no other source. */
ps_uniform_field ps_field_of_unit_potential(const polsphere_settings *settings,
                                            const ps_walls *walls, int wall);

#endif
