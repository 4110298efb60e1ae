/* Deeply overlapped spheres lose their polarizability.
 *
 * Levelling off the distance keeps each pair solvable, but spheres piled on one another would still
 * answer a field many times over, and the solve could turn singular. So a sphere's response is
 * divided by 1 + its crowding, a smooth sum over its overlaps, and the force includes that slope.
 */
#ifndef PS_CROWDING_H
#define PS_CROWDING_H

#include "solver/coupling.h"

typedef struct {
  double *damping; /* [rows] 1 / (1 + crowding) */
  double *pull;    /* [rows] the energy's slope with the crowding */
  double overlaps; /* this process's pairs, by weight */
} ps_crowding;

/* Collective. Follows a pass, which marks where to look. */
polsphere_status ps_measure_crowding(const ps_coupling *coupling, ps_crowding *crowding);

/* Sets a sphere's pull, from field . T field with the damped response T. */
static inline void ps_set_pull(ps_crowding *crowding, size_t i, double polarization) {
  crowding->pull[i] = -0.5 * crowding->damping[i] * polarization;
}

/* Collective. Needs the pull of every owned sphere. */
void ps_add_crowding_forces(ps_coupling *coupling, const ps_crowding *crowding);

#endif
