/* Deeply overlapped spheres lose their polarizability.
 *
 * Levelling off the distance keeps each pair solvable, but spheres piled on one another would still
 * answer a field many times over, and the solve could turn singular. So a sphere's response is
 * divided by 1 + its crowding, a smooth sum over its overlaps, and the force includes that slope.
 *
 * This term adds no field. It follows the pairs, whose pass marks where to look.
 */
#ifndef PS_PAIRS_OVERLAPS_H
#define PS_PAIRS_OVERLAPS_H

#include "terms/pairs/term.h"

typedef struct {
  const ps_pair_term *pairs;
  bool measured;   /* for this configuration */
  double count;    /* this process's overlapping pairs, by weight */
  double *damping; /* [rows] 1 / (1 + crowding) */
  double *pull;    /* [rows] the energy's slope with the crowding */
} ps_overlap_term;

ps_term ps_term_of_overlaps(ps_overlap_term *overlaps, const ps_pair_term *pairs);

/* Collective. polarization[owned] is field . T field, and is read where T is damped. */
void ps_add_overlap_forces(ps_overlap_term *overlaps, ps_buffers *buffers,
                           const double *polarization);

#endif
