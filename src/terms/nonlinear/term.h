/* What the nonlinear equation adds to the energy of two spheres, or of a sphere and a wall.
 *
 * It holds no moments, and adds no field. For the pairs it has no pass of its own: it hands its
 * tables to the pass that finds their forces, which has measured them already.
 */
#ifndef PS_NONLINEAR_TERM_H
#define PS_NONLINEAR_TERM_H

#include "terms/term.h"

extern const ps_term ps_term_of_nonlinear_pairs;

#endif
