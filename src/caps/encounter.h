/* Two spheres, or a sphere and a wall, with the waves that the caps of either need. */
#ifndef PS_ENCOUNTER_H
#define PS_ENCOUNTER_H

#include "contact/crossing.h"
#include "contact/solved_pairs.h"
#include "kernels/cap_table.h"

typedef struct {
  ps_runtime runtime;
  const ps_contact_design *design;
  ps_two_body pair;        /* at a wall, the sphere and its mirror image */
  const ps_boundary *wall; /* or NULL */
  bool is_symmetric;
  /* [top_potential + 1] of unit charges, for a side with caps. They are over that of degree 1, so
   * that the tables vary little with kappa and the radii. */
  double *potentials[2];

  int m;
  ps_waves waves;
  ps_reflector reflector[2];
  ps_crossing crossing;
} ps_cap_encounter;

/* The degree at which the caps of a family are cut off; 0 if it has none. */
int ps_top_of_caps(const ps_contact_design *design, int family);

/* Takes one whose pair, wall and symmetry are set, and the rest zeros. Its pool is to be freed in
 * any case. */
polsphere_status ps_open_encounter(const ps_solved_pairs *solved, const int families[2],
                                   ps_cap_encounter *encounter);

/* Between the centres, or from the sphere's to the wall. */
static inline double ps_touching_distance(const ps_cap_encounter *encounter) {
  return ps_contact_distance(&encounter->pair) / (encounter->wall ? 2 : 1);
}

/* For distances up to the given one between two spheres, and with the waves that the reflections
 * of order m need beyond those of the caps if `with_reflections`. */
void ps_lay_waves_of_caps(double distance, bool with_reflections, int m,
                          ps_cap_encounter *encounter);

/* Follows the waves. Each side's emission starts with that of its moments of order m, and has room
 * for this many sources, which are zero. */
polsphere_status ps_take_order(int m, int most_sources, ps_cap_encounter *encounter);

/* Leaves the whole waves of each side in the crossing's `reflected`. Singular equations are a fault
 * that waits for the next reduction, and give false. */
bool ps_cross(double gap, ps_cap_encounter *encounter);

#endif
