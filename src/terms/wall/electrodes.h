/* The charge on the walls that conduct, and without salt the force of the uniform field on walls.
 *
 * By reciprocity, the charge that the spheres draw to a wall is minus their energy in the field of
 * a unit potential on it.
 */
#ifndef PS_WALL_ELECTRODES_H
#define PS_WALL_ELECTRODES_H

#include "terms/term.h"

extern const ps_term ps_term_of_electrodes;

#endif
