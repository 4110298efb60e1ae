/* A wall: what is allowed, how it reflects, and the potential of its charge. */
#ifndef PS_WALL_H
#define PS_WALL_H

#include "base/fault.h"
#include "model/surface.h"

#include <stdint.h>

enum { PS_MAX_WALLS = 2, PS_MAX_CHAINS = 256 };

typedef struct {
  int count;
  polsphere_wall wall[PS_MAX_WALLS];
} ps_walls;

polsphere_status ps_check_wall(const polsphere_wall *wall, ps_fault *fault);
polsphere_status ps_check_walls(int count, const polsphere_wall *walls, ps_fault *fault);

/* Of all but their positions, and the values of sigma and potential. */
uint64_t ps_hash_walls(const ps_walls *walls);

static inline bool ps_is_metal(const polsphere_wall *wall) {
  return isinf(wall->permittivity) || wall->has_potential;
}

/* Whether it can take any charge, and so fixes a zero of the potential. */
static inline bool ps_conducts(const polsphere_wall *wall) {
  return ps_is_metal(wall) || wall->regulation > 0;
}

/* The walls may be NULL. */
static inline int ps_conductor_count(const ps_walls *walls) {
  int count = 0;
  for (int k = 0; walls && k < walls->count; k++) count += ps_conducts(&walls->wall[k]);
  return count;
}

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
  return wall->varies || wall->sigma != 0 || (wall->has_potential && wall->potential != 0) ||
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
  double real_potential; /* its lone potential, if it has zeta, bare or groups */
} ps_linear_wall;

/* On its face, over coulomb / dielectric. A fixed charge needs salt for that. */
double ps_lone_wall_potential(const polsphere_settings *settings, const polsphere_wall *wall,
                              ps_linear_wall linear);

/* Without spheres, the potential is the sum over the walls of amplitude exp(-kappa height). */
typedef struct {
  double amplitude[PS_MAX_WALLS]; /* over coulomb / dielectric */
  double widening[PS_MAX_WALLS];  /* their slopes with the width of a slit */
} ps_wall_potentials;

/* Of walls that would have these two potentials when alone, and of the walls as they are. */
ps_wall_potentials ps_reflect_potentials(double kappa, const ps_walls *walls,
                                         const ps_linear_wall *linear, const double *lone);
ps_wall_potentials ps_find_wall_potentials(const polsphere_settings *settings,
                                           const ps_walls *walls, const ps_linear_wall *linear);

/* Where reflections in the walls put a sphere: at sign z + offset, along their axis. */
typedef struct {
  double sign;
  double per_wall[PS_MAX_WALLS]; /* the offset is the sum of these times the walls' positions */
} ps_mirroring;

/* A chain is one sequence of reflections. A lone wall has one, and a slit two of each length. */
static inline int ps_chain_length(const ps_walls *walls, int chain) {
  return chain / walls->count + 1;
}

static inline int ps_wall_of_bounce(const ps_walls *walls, int chain, int bounce) {
  return (chain + bounce) % walls->count;
}

/* A copy of every sphere. Its potential is weight exp(kappa setback) times the sphere's own. */
typedef struct {
  ps_mirroring mirroring;
  double setback, weight;
} ps_wall_image;

ps_mirroring ps_mirroring_of(const ps_walls *walls, int chain);

/* Of an image that is set back by so much behind the last wall that reflects it. */
double ps_image_offset(const ps_walls *walls, ps_mirroring mirroring, double setback);

#endif
