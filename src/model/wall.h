/* A wall: what is allowed, how it reflects, and the potential of its charge. */
#ifndef PS_WALL_H
#define PS_WALL_H

#include "base/fault.h"
#include "model/surface.h"

#include <stdint.h>

enum { PS_MAX_WALLS = 2 };

typedef struct {
  int count;
  polsphere_wall wall[PS_MAX_WALLS];
} ps_walls;

polsphere_status ps_check_wall(const polsphere_wall *wall, ps_fault *fault);
polsphere_status ps_check_walls(int count, const polsphere_wall *walls, ps_fault *fault);

/* Refuses what would need a sum that the library lacks. The box may be NULL. */
polsphere_status ps_check_walls_beside(const ps_walls *walls, const polsphere_settings *settings,
                                       const polsphere_box *box, ps_fault *fault);

/* Of all but their positions. */
uint64_t ps_hash_walls(const ps_walls *walls);

/* The direction along its axis in which the solvent lies. */
static inline double ps_facing(const polsphere_wall *wall) { return wall->upper ? -1 : 1; }

static inline double ps_height_above(const polsphere_wall *wall, const double point[3]) {
  return ps_facing(wall) * (point[wall->axis] - wall->position);
}

/* Above the nearer wall: negative behind one, and infinite if the walls are NULL. */
static inline double ps_least_height(const ps_walls *walls, const double point[3]) {
  double least = INFINITY;
  for (int k = 0; walls && k < walls->count; k++)
    least = fmin(least, ps_height_above(&walls->wall[k], point));
  return least;
}

static inline double ps_slit_width(const ps_walls *walls) {
  return fabs(walls->wall[1].position - walls->wall[0].position);
}

ps_boundary ps_boundary_of_wall(const polsphere_settings *settings, const polsphere_wall *wall);

/* Of the plane wave that decays away from the wall at the rate kappa + excess. The excess may be
 * infinite. */
double ps_wall_reflection(ps_boundary boundary, double kappa, double excess);

static inline double ps_wall_regulation(ps_boundary boundary, double kappa) {
  return boundary.regulation + boundary.layer * kappa;
}

/* Whether it is described by what the nonlinear equation knows. */
static inline bool ps_is_real_wall(const polsphere_wall *wall) {
  return wall->has_zeta || wall->has_bare || wall->chemistry.group_count > 0;
}

static inline bool ps_is_charged(const polsphere_wall *wall) {
  return wall->sigma != 0 || (wall->has_potential && wall->potential != 0) ||
         (wall->has_zeta && wall->zeta != 0) || (wall->has_bare && wall->bare != 0) ||
         wall->chemistry.group_count > 0;
}

static inline bool ps_any_is_charged(const ps_walls *walls) {
  return (walls->count > 0 && ps_is_charged(&walls->wall[0])) ||
         (walls->count > 1 && ps_is_charged(&walls->wall[1]));
}

/* A wall as the linear model takes it. */
typedef struct {
  ps_boundary boundary;
  double potential; /* on its face when it is alone, over coulomb / dielectric */
} ps_linear_wall;

/* Without spheres, the potential is the sum over the walls of amplitude exp(-kappa height). */
typedef struct {
  double amplitude[PS_MAX_WALLS]; /* over coulomb / dielectric */
  double widening[PS_MAX_WALLS];  /* their slopes with the width of a slit */
} ps_wall_potentials;

ps_wall_potentials ps_find_wall_potentials(double kappa, const ps_walls *walls,
                                           const ps_linear_wall *linear);

#endif
