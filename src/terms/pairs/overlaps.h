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

extern const ps_term ps_term_of_overlaps;

#endif
