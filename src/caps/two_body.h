/* Two spheres, or a sphere and a wall, solved for the modes and the edges of their caps. */
#ifndef PS_CAP_TWO_BODY_H
#define PS_CAP_TWO_BODY_H

#include "caps/basis.h"

/* Those of kernels/cap_table.h, and then the edges of the second sphere. */
static inline size_t ps_solved_cap_entries(const ps_cap_layout *layout) {
  return PS_QUAD * (size_t)(ps_cap_blocks(layout) + layout->edge_blocks);
}

/* Fills numbers as in contact/gap_samples.h, which start as zeros. After a fault they mean nothing.
 */
polsphere_status ps_solve_caps(ps_solved_pairs *solved, const ps_cap_basis *basis, ps_gap_axis axis,
                               ps_solved_key key, bool at_wall, double *numbers);

#endif
