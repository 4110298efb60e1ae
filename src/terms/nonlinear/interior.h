/* The inside of a body, as the charge that it puts up against potentials on its faces. */
#ifndef PS_NONLINEAR_INTERIOR_H
#define PS_NONLINEAR_INTERIOR_H

#include "model/surface.h"
#include "terms/nonlinear/grid.h"

/* A capacitance that holds a potential, for every purpose here. */
#define PS_HOLDING 1e10

/* Adds to a square matrix of `size` columns, whose first belong to the arcs' ends on the core's
 * face, if there is a shell, and then on the outer surface. The boundary's regulation and layer are
 * left out. False if that fails. */
bool ps_add_interior(const ps_grid *grid, int side, ps_boundary boundary, double radius, int size,
                     double *matrix);

#endif
