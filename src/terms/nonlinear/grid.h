/* The solvent around two spheres, in bispherical coordinates, as two halves that meet in the gap.
 *
 * Arcs of constant theta lead from one sphere to the other, and each half has the nearer part of
 * every arc. Its nodes crowd toward the surface and thin out toward infinity, and the arcs crowd
 * toward the gap, each about as a logarithm does. Lengths are in Debye lengths.
 */
#ifndef PS_NONLINEAR_GRID_H
#define PS_NONLINEAR_GRID_H

#include "math/nodes.h"

enum { PS_MOST_LEVELS = 28 };

/* Vectors have a part along the arc, toward the half's own sphere, and one across it. */
typedef struct {
  double volume;        /* that the node stands for, over 2 pi */
  double per_level;     /* the gradient of the level's coordinate along the arc, */
  double skew;          /* and across it */
  double per_arc;       /* that of the arc's coordinate, which is across it */
  double axis[2];       /* from the other sphere to the own one */
  double height[2];     /* above the own sphere and the other */
  double outward[2][2]; /* the gradients of those */
} ps_grid_node;

typedef struct {
  ps_nodes levels; /* the first is the surface, and the last the meeting with the other half */
  double slope[PS_MOST_NODES][PS_MOST_NODES];
  ps_grid_node node[PS_MOST_LEVELS][PS_MOST_NODES];
  double area[PS_MOST_NODES]; /* of the surface at each arc, over 2 pi */
} ps_half_grid;

typedef struct {
  ps_nodes arcs;
  double slope[PS_MOST_NODES][PS_MOST_NODES];
  ps_half_grid half[2];
} ps_grid;

typedef struct {
  double radius;
  double steepness;    /* the rate at which its own potential changes at its surface */
  double permittivity; /* the highest within it; 0 if its potential is held */
} ps_grid_body;

void ps_lay_grid(const ps_grid_body bodies[2], double gap, ps_grid *grid);

#endif
