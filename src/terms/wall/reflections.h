/* The reflection in the walls: every sphere's coupling to the images of all, its own too.
 *
 * A chain is one sequence of reflections. A lone wall has one, and a slit has two of each length.
 * Its mirror image and those set back behind it all fade with the gap to the first, so the host's
 * pairs hold all that is needed.
 */
#ifndef PS_WALL_REFLECTIONS_H
#define PS_WALL_REFLECTIONS_H

#include "terms/term.h"

extern const ps_term ps_term_of_reflections;

#endif
