#include "model/box.h"

#include "math/vector3.h"
#include "model/material.h"

#include <string.h>

static void subtract(double from[3], double times, const double vector[3]) {
  for (int d = 0; d < 3; d++) from[d] -= times * vector[d];
}

/* Leaves out an edge that is zero, or lies in the plane of the others. */
static void add_edge(ps_edges *edges, const double edge[3]) {
  double *normal = edges->normal[edges->count];
  memcpy(normal, edge, sizeof edges->normal[0]);
  for (int k = 0; k < edges->count; k++)
    subtract(normal, ps_dot(normal, edges->normal[k]), edges->normal[k]);
  const double height = ps_length(normal);
  if (height <= 1e-12 * ps_length(edge)) return;
  for (int d = 0; d < 3; d++) normal[d] /= height;
  memcpy(edges->edge[edges->count], edge, sizeof edges->edge[0]);
  edges->height[edges->count++] = height;
}

ps_edges ps_periodic_edges(const polsphere_box *box) {
  ps_edges edges = {0};
  for (int k = 0; k < 3; k++)
    if (box->periodic[k]) add_edge(&edges, box->cell[k]);
  return edges;
}

polsphere_status ps_check_box(const polsphere_box *box, ps_fault *fault) {
  for (int k = 0; k < 3; k++) {
    const double *edge = box->cell[k];
    if (!ps_is_moderate(edge[0]) || !ps_is_moderate(edge[1]) || !ps_is_moderate(edge[2]))
      return ps_refuse(fault, "edge %d of the cell is (%g, %g, %g); it must be finite, at most %g",
                       k, edge[0], edge[1], edge[2], PS_LARGEST_INPUT);
  }
  const int periodic = ps_periodic_count(box);
  const int independent = ps_periodic_edges(box).count;
  if (independent == periodic) return POLSPHERE_OK;
  return ps_refuse(fault,
                   "the box is periodic along %d edges, but they span %d dimensions; give each a "
                   "length and a direction of its own",
                   periodic, independent);
}

void ps_wrap(const ps_edges *periodic, double separation[3]) {
  for (int k = periodic->count - 1; k >= 0; k--)
    subtract(separation, rint(ps_dot(separation, periodic->normal[k]) / periodic->height[k]),
             periodic->edge[k]);
}

static void cross_other_edges(const polsphere_box *box, int edge, double normal[3]) {
  const double *first = box->cell[(edge + 1) % 3];
  const double *second = box->cell[(edge + 2) % 3];
  for (int d = 0; d < 3; d++)
    normal[d] = first[(d + 1) % 3] * second[(d + 2) % 3] - first[(d + 2) % 3] * second[(d + 1) % 3];
}

double ps_box_volume(const polsphere_box *box) {
  double normal[3];
  cross_other_edges(box, 0, normal);
  return fabs(ps_dot(normal, box->cell[0]));
}

int ps_slab_axis(const polsphere_box *box) {
  const int edge = ps_open_edge(box);
  for (int axis = 0; axis < 3 && ps_periodic_count(box) == 2; axis++)
    if (box->cell[(edge + 1) % 3][axis] == 0 && box->cell[(edge + 2) % 3][axis] == 0) return axis;
  return -1;
}

polsphere_box ps_box_of_height(const polsphere_box *slab, double height) {
  polsphere_box box = *slab;
  for (int d = 0; d < 3; d++)
    box.cell[ps_open_edge(slab)][d] = d == ps_slab_axis(slab) ? height : 0;
  return box;
}

double ps_slab_area(const polsphere_box *slab) {
  double normal[3];
  cross_other_edges(slab, ps_open_edge(slab), normal);
  return ps_length(normal);
}

void ps_find_reciprocal(const polsphere_box *box, double reciprocal[3][3]) {
  for (int edge = 0; edge < 3; edge++) {
    cross_other_edges(box, edge, reciprocal[edge]);
    const double volume = ps_dot(reciprocal[edge], box->cell[edge]);
    for (int d = 0; d < 3; d++) reciprocal[edge][d] /= volume;
  }
}

double ps_longest_diagonal(const polsphere_box *box) {
  double longest = 0;
  for (int corner = 0; corner < 4; corner++) {
    double diagonal[3];
    memcpy(diagonal, box->cell[0], sizeof diagonal);
    subtract(diagonal, corner % 2 ? 1 : -1, box->cell[1]);
    subtract(diagonal, corner / 2 ? 1 : -1, box->cell[2]);
    longest = fmax(longest, ps_length(diagonal));
  }
  return longest;
}

double ps_mean_spacing(const polsphere_box *box, double count) {
  ps_edges edges = {0};
  for (int k = 0; k < 3; k++) add_edge(&edges, box->cell[k]);
  if (box->grows || edges.count == 0) return INFINITY;
  double volume = 1;
  for (int k = 0; k < edges.count; k++) volume *= edges.height[k];
  return pow(volume / count, 1.0 / edges.count);
}
