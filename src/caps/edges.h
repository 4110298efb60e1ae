/* What the modes miss of one sphere's energy with its own image, as a contact passes over its
 * edges.
 *
 * The exact energy is smooth in the angle, so it is solved at a few views and interpolated. That of
 * the modes ripples, but is cheap, and is taken at every point near an edge.
 */
#ifndef PS_CAP_EDGES_H
#define PS_CAP_EDGES_H

#include "caps/basis.h"

/* One profile, seen from one point of the grid. */
typedef struct {
  int profile, point;
  double angle, sine;
} ps_edge_view;

/* A row is the values at one gap, or their slopes. */
typedef struct {
  const ps_cap_basis *basis;
  int first_profile, end_profile;
  int stride; /* between the points of the solved views */
  int solved_count, near_count;
  ps_edge_view *solved, *near;
  double *exact;    /* [rows][solved_count] summed over the orders by the caller */
  double *by_modes; /* [rows][near_count] */
  double *at_points[2];
} ps_cap_edges;

polsphere_status ps_open_edges(ps_runtime *runtime, const ps_contact_design *design,
                               const ps_cap_basis *basis, int family, size_t rows,
                               ps_cap_edges *edges);

/* Adds the energy of the modes of one order, whose matrix is given as a triangle that runs by the
 * higher mode. */
void ps_add_modes_to_edges(ps_cap_edges *edges, size_t row, int m, int first_mode,
                           const double *triangle);

/* Fills one side's blocks of kernels/cap_table.h. */
void ps_fit_edges(const ps_cap_edges *edges, size_t row, double *blocks);

#endif
