/* A sphere seen through the evanescent plane waves that cross a gap.
 *
 * A wave of lateral wavenumber k falls off along the axis as exp(-q z), with q^2 = k^2 + kappa^2.
 * Crossing the gap is then a product, and a sphere reflects by a matrix that does not depend on the
 * gap. About sqrt(n) waves do the work of n degrees.
 */
#ifndef PS_WAVES_H
#define PS_WAVES_H

#include "contact/bodies.h"

/* A rule for integrals over q, evenly spaced in sqrt(q - kappa). A coarser tail may follow, for a
 * small sphere or an ion beside a sphere so large that it reflects those waves as a plane would. */
typedef struct {
  int count, even; /* all, and those before the tail */
  double spacing;
  double *excess; /* [count] q - kappa */
  double *weight; /* [count] */
} ps_waves;

/* The largest q - kappa that matters at a gap. */
double ps_steepest_wave(const ps_two_body *pair, double gap);

/* The integrands are Gaussians in sqrt(q - kappa), no narrower than the distance allows. */
static inline double ps_wave_spacing(double distance) { return 0.7 / sqrt(distance); }

/* Fills the arrays with this many even ones, given the spacing. */
void ps_lay_waves(ps_waves *waves, int even);

/* The same after a few that crowd toward k = 0, where a wall's reflection has a kink. The very
 * first is the uniform wave, which is no part of the rule. */
enum { PS_GRADED_WAVES = 8 };
void ps_lay_graded_waves(ps_waves *waves, int even);

/* Adds a tail up to this q - kappa, with steps of its root no longer than given. */
void ps_lay_tail(ps_waves *waves, double last_excess, double longest_step);

/* How many of them it takes to pass this q - kappa. */
static inline int ps_waves_up_to(const ps_waves *waves, double excess) {
  int count = waves->count;
  while (count > 2 && waves->excess[count - 2] > excess) count--;
  return count;
}

/* The matrices are stored by columns, and each wave's row carries the root of its weight. */
typedef struct {
  double *reflection; /* [waves][waves] of the private response */
  double *emission;   /* [degree - m + 1][waves] of a unit moment of each degree */
  /* Unless it is NULL, [top_potential - m + 1][waves] of each degree of a surface potential that is
   * 1 over the radius. */
  double *of_potentials;
  int top_potential;
  double *ratios; /* scratch */
} ps_reflector;

/* For the order m about the axis. The matrices must have room. */
polsphere_status ps_describe_reflector(ps_runtime *runtime, const ps_two_body *pair, int side,
                                       int m, const ps_waves *waves, ps_reflector *reflector);

#endif
