/* The equations of one half of the solvent, and the force that its solution gives.
 *
 * The potential is that of each body alone, plus a rest w. Only the rest is on the grid, so steep
 * layers and faint far fields are no error. It is a polynomial through the nodes, and makes the
 * free energy least, as in the method of spectral elements.
 */
#ifndef PS_NONLINEAR_HALF_H
#define PS_NONLINEAR_HALF_H

#include "base/runtime.h"
#include "model/lone_sphere.h"
#include "terms/nonlinear/grid.h"

typedef struct {
  ps_real_body body;
  ps_lone_body lone;
} ps_solved_body;

/* Rows of nodes: the core's face if there is a shell, then each level. */
enum { PS_MOST_UNKNOWNS = (PS_MOST_LEVELS + 1) * PS_MOST_NODES };

typedef struct {
  const ps_grid *grid;
  int side;
  const ps_solved_body *own;
  bool is_linear;          /* the body then answers by its boundary alone */
  int arcs, surface, size; /* the last two: the first unknown on the surface, and all */
  ps_lone_potential lone[PS_MOST_LEVELS][PS_MOST_NODES][2]; /* the own body's and the other's */
  double rest[PS_MOST_UNKNOWNS];
  double load[PS_MOST_UNKNOWNS]; /* of the other body's lone field on the own faces */
  double *stiffness;
} ps_half;

/* Its grid, side, bodies and kind must be set. The rest is left alone. */
polsphere_status ps_set_up_half(ps_runtime *runtime, const ps_solved_body *other, ps_half *half);

/* Fills Newton's equations for a change of the rest: matrix[size][size] and right[size]. */
void ps_linearize_half(const ps_half *half, double *matrix, double *right);

/* On the own body, away from the other, in eps0 eps (kT / e)^2. */
double ps_force_in_half(const ps_half *half);

#endif
