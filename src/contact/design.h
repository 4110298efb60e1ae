/* Which pairs of spheres get tables, and how fine those are. Equal designs give equal tables. */
#ifndef PS_DESIGN_H
#define PS_DESIGN_H

#include "contact/gap_samples.h"
#include "contact/neighbours.h"
#include "contact/two_body.h"
#include "model/patchwork.h"
#include "model/wall.h"

enum { PS_MAX_FAMILIES = 48, PS_ION_FAMILY = 0, PS_MAX_PATCHWORKS = 8 };

/* The kappa a from which the discs that two neighbours see of a sphere do not meet. */
enum { PS_VERY_THIN = 30 };

/* Spheres of one surface, degree and patchwork. Pairs are solved at the radii anchor exp(k
 * spacing), for the whole numbers k that turn out to be needed, and interpolated in between. */
typedef struct {
  ps_boundary boundary;
  int degree;            /* of its moments */
  int collective_degree; /* the same, or -1 if its whole response is private */
  int table_degree;      /* of the class that it belongs to */
  int planned_nodes;     /* the radii that the spheres of the plan need */
  double anchor, spacing;
  double smallest;  /* of the plan's radii, whose largest is the anchor; 0 if no family has caps */
  int patchwork;    /* of its caps, counted from 1; 0 if it has none that the solved pairs take */
  int fixed_degree; /* above which they take them */
} ps_family;

/* All zeros if no family has a patchwork. */
typedef struct {
  double tolerance;  /* the share of the torque, and of the force, that the modes may lose */
  double wavenumber; /* along the surface, at which an edge is cut off */
  double reach;      /* a scaled gap, at which their tables end */
  int angles, intervals;
  size_t count;
  ps_patchwork patchworks[PS_MAX_PATCHWORKS];
} ps_cap_design;

/* Has no padding, so that designs compare as bytes. */
typedef struct {
  /* Pairs are also solved a step to either side of kappa, if it moves away from here. */
  double kappa, kappa_step;
  double cutoff, smallest_neighbour, largest_neighbour;
  double packed; /* 1 or 0 */
  double bessel_scale;
  size_t wall_count;
  ps_boundary walls[PS_MAX_WALLS];

  double reach;       /* a scaled gap, at which the tables end */
  double image_reach; /* the same or more, for the images of two spheres' net charges */
  double finest_gap;
  int intervals, orders, most_waves;
  /* Tables between two solved radii, for a linear lookup. 0 looks up the solved ones by a cubic. */
  int subdivisions;

  size_t family_count;
  ps_family families[PS_MAX_FAMILIES];
  ps_cap_design caps;
} ps_contact_design;

/* NULL if it has none. */
static inline const ps_patchwork *ps_patchwork_of(const ps_contact_design *design, int family) {
  const int number = design->families[family].patchwork;
  return number > 0 ? &design->caps.patchworks[number - 1] : NULL;
}

static inline ps_contact_layout ps_layout_of(const ps_contact_design *design, int first_family,
                                             int second_family) {
  const int first = design->families[first_family].table_degree;
  const int second = design->families[second_family].table_degree;
  const bool with_ion = first_family == PS_ION_FAMILY || second_family == PS_ION_FAMILY;
  /* An ion answers no field, so only its own image is added. */
  return (ps_contact_layout){with_ion ? 0 : first > second ? first : second, design->orders};
}

#endif
