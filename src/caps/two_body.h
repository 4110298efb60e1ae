/* Two spheres, or a sphere and a wall, solved for the modes and the edges of their caps. */
#ifndef PS_CAP_TWO_BODY_H
#define PS_CAP_TWO_BODY_H

#include "caps/basis.h"

/* Fills numbers[2][intervals + 1][blocks][PS_QUAD], which start as zeros, as contact/gap_samples.h
 * does, with the entries of kernels/cap_table.h. After a fault they mean nothing. */
polsphere_status ps_solve_caps(ps_solved_pairs *solved, const ps_cap_basis *basis, ps_gap_axis axis,
                               ps_solved_key key, bool at_wall, double *numbers);

#endif
