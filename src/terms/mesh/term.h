/* The sum over all periodic images, for the low degrees that no cutoff can do without.
 *
 * The mesh adds the smooth part of the coupling between any two spheres. This term takes it back
 * out of each sphere's coupling to itself, and out of the listed pairs, under their switch.
 */
#ifndef PS_MESH_TERM_H
#define PS_MESH_TERM_H

#include "terms/term.h"

extern const ps_term ps_term_of_mesh;

#endif
