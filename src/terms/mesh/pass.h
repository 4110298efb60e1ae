/* The long-range sum for one set of moments. All numbers are in the buffers' units. */
#ifndef PS_MESH_PASS_H
#define PS_MESH_PASS_H

#include "terms/mesh/mesh.h"
#include "terms/mesh/multipoles.h"

/* Collective. */
polsphere_status ps_run_mesh_pass(ps_mesh *mesh, const ps_pair_term *pairs, ps_moment_set set);

#endif
