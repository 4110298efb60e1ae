/* The geometry of the host's box. */
#ifndef PS_BOX_H
#define PS_BOX_H

#include "base/fault.h"

/* Independent edges, each with its part at right angles to those before it. */
typedef struct {
  int count;
  double edge[3][3], normal[3][3];
  double height[3];
} ps_edges;

polsphere_status ps_check_box(const polsphere_box *box, ps_fault *fault);

static inline int ps_periodic_count(const polsphere_box *box) {
  return box->periodic[0] + box->periodic[1] + box->periodic[2];
}

static inline bool ps_is_periodic(const polsphere_box *box) { return ps_periodic_count(box) > 0; }

/* The first that is not periodic. */
static inline int ps_open_edge(const polsphere_box *box) {
  return box->periodic[0] ? 1 + box->periodic[1] : 0;
}

/* The axis at right angles to the box's periodic edges, if there are two; or else negative. */
int ps_slab_axis(const polsphere_box *box);

/* Of such a slab: the box with its third edge along that axis, and the area of its plane. */
polsphere_box ps_box_of_height(const polsphere_box *slab, double height);
double ps_slab_area(const polsphere_box *slab);

ps_edges ps_periodic_edges(const polsphere_box *box);

/* Shortens a separation to that of the nearest image, if that is within half of every height. */
void ps_wrap(const ps_edges *periodic, double separation[3]);

double ps_box_volume(const polsphere_box *box);

/* Row d, times a position, runs from 0 to 1 along edge d. The box must have a volume. */
void ps_find_reciprocal(const polsphere_box *box, double reciprocal[3][3]);

double ps_longest_diagonal(const polsphere_box *box);

/* Of so many spheres, spread evenly through the box; infinite if nothing holds them in. */
double ps_mean_spacing(const polsphere_box *box, double count);

#endif
