/* The few modes through which a neighbour sees the caps of a family.
 *
 * Over all orientations, the degrees of a pattern are uncorrelated. So the modes of each order are
 * the singular vectors of the energy's matrix, weighted by the pattern's spectrum and by the torque
 * of each degree, over a few gaps and all that the sphere may meet. They are patterns of charge on
 * the unit sphere, and so serve any radius and kappa.
 */
#ifndef PS_CAP_MODES_H
#define PS_CAP_MODES_H

#include "caps/encounter.h"

/* A mode's amplitude is the sum over n of shape[n] times the charges of degree n and its order. It
 * stands for the charges emphasis[n] shape[n]. */
typedef struct {
  int top;
  double *weights;  /* [profiles][top + 1] zero up to the family's fixed degree */
  double *emphasis; /* [top + 1] */
  int orders;
  struct ps_modes_of_order {
    double *shapes; /* [PS_MOST_MODES_OF_ORDER][top - m + 1] from degree m on */
    double importance[PS_MOST_MODES_OF_ORDER]; /* the squared share of the torque in each */
  } of_order[PS_MOST_CAP_ORDERS];
  double all_importance; /* of these and all further modes */
} ps_cap_modes;

/* The arrays come from the pool of the solved pairs. */
polsphere_status ps_find_cap_modes(ps_solved_pairs *solved, int family, ps_cap_modes *modes);

/* Raises the layout's counts until these modes keep the tolerance, or a limit is reached. Returns
 * the share that they lose. */
double ps_keep_modes(const ps_cap_modes *modes, double tolerance, ps_cap_layout *layout);

/* The highest RMS degree of those that the layout keeps. */
double ps_finest_degree(const ps_cap_modes *modes, const ps_cap_layout *layout);

#endif
