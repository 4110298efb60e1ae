/* The owned spheres that are within the reach of a wall, and the field of its charge on each. */
#ifndef PS_WALL_NEAR_H
#define PS_WALL_NEAR_H

#include "math/scalar.h"
#include "terms/term.h"

/* One sphere at one wall. All slopes are with the true gap. */
typedef struct {
  size_t sphere;
  int wall;
  double gap, gap_slope; /* inside contact the gap levels off, as between two spheres */
  double decay;          /* exp(-kappa gap) */

  /* For a wall of unit amplitude. The profile is Le at m = 0, in a frame whose z points from the
   * wall into the solvent; it and its slope have one number for each degree of the passes. */
  double *profile, *profile_slope;
  double energy, energy_slope; /* beyond that of the moments in Le */
} ps_near_wall;

typedef struct ps_near_walls {
  size_t count;
  ps_near_wall *list; /* in the order of the spheres */
  double *profiles;
  size_t size;
  double *axial;       /* [walls][size] the unit moment of each degree about the wall's normal */
  double smallest_gap; /* at most the cutoff */
} ps_near_walls;

/* Lends them to the later terms, and blames a sphere whose centre is behind a wall. The profiles
 * are made only in salt, for a wall that is charged or whose charge is wanted. */
extern const ps_term ps_term_of_near_walls;

static inline bool ps_wants_wall_charge(const ps_configuration *configuration) {
  return configuration->wanted->wall_charge && ps_conductor_count(configuration->plan->walls) > 0;
}

static inline const double *ps_axial_moment(const ps_near_walls *near, int wall, int n) {
  return near->axial + (size_t)wall * near->size + ps_index(n, 0);
}

/* The sum over the degrees of a profile, or of its slope, times the moment about the normal. */
double ps_dot_profile(const ps_near_walls *near, int wall, const double *profile, size_t size,
                      const double *moments);

/* Of a sphere's energy at a wall: with its height, and with the wall's amplitude. */
typedef struct {
  double with_height, with_amplitude;
} ps_wall_slopes;

/* Adds the forces that follow, on the sphere and on the walls. */
void ps_add_wall_slopes(const ps_walls *walls, const ps_wall_potentials *potentials, int wall,
                        size_t sphere, ps_wall_slopes slopes, const polsphere_output *output);

/* The cutoff's switch, and the slope of its logarithm. */
typedef struct {
  double value, log_slope;
} ps_switch;

static inline ps_switch ps_switch_at(const ps_law *law, double gap) {
  if (gap <= law->cutoff - law->smooth || gap >= law->cutoff)
    return (ps_switch){gap < law->cutoff, 0};
  const double t = (law->cutoff - gap) / law->smooth;
  return (ps_switch){smoothstep(t), -smoothstep_slope(t) / (law->smooth * smoothstep(t))};
}

/* That of a wall's own field, which longrange does not cut off. */
static inline ps_switch ps_field_switch_at(const ps_plan *plan, double gap) {
  return plan->settings.longrange ? (ps_switch){1, 0} : ps_switch_at(&plan->law, gap);
}

#endif
