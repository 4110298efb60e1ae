/* What the private responses add at the walls, in one configuration. */
#ifndef PS_WALL_CONTACTS_H
#define PS_WALL_CONTACTS_H

#include "terms/wall/near.h"

/* A sphere within the reach of its table. */
typedef struct {
  ps_near_wall *at;
  int degree; /* of the sphere in the passes */
  const ps_wall_tables *tables;
  ps_gap_place place;
  ps_wall_factors factors;
  size_t start; /* among the numbers */
} ps_wall_contact;

typedef struct {
  size_t count;
  ps_wall_contact *list;
  ps_wall_tables *tables;  /* [kinds][walls] those with a count are in use */
  double *values, *slopes; /* the entries of contact/at_wall.h; the slopes are with the height */
} ps_wall_contacts;

/* Also adds the private parts to the profiles and the energies of the spheres near charged walls.
 */
polsphere_status ps_find_wall_contacts(ps_runtime *runtime, const ps_plan *plan,
                                       const ps_spheres *spheres, ps_near_walls *near,
                                       ps_wall_contacts *contacts);

#endif
