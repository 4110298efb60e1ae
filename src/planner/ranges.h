/* `accuracy`: how far each degree must reach, from a model of the errors in a dense liquid. */
#ifndef PS_RANGES_H
#define PS_RANGES_H

#include "kernels/kernels.h"
#include "model/surface.h"

typedef struct {
  const polsphere_material *material;
  double radius;
  bool dipolar;
  int degree;
  ps_surface surface[PS_MAX_DEGREE + 1];
  double power[PS_MAX_DEGREE + 1]; /* of each degree of its own surface potential */
} ps_typical_sphere;

/* Raises needed[n] to the gap out to which this sphere needs degree n, among charged neighbours of
 * the given radius. */
void ps_widen_ranges(double accuracy, const ps_law *law, const ps_typical_sphere *sphere,
                     double neighbour_radius, double *needed);

/* Gives each degree a switch around the gap that it needs, or so many of its own decay lengths. */
void ps_set_ranges(const double *needed, double largest_radius, double least_decays, ps_law *law);

/* The gap of near sweeps, or 0 unless they would cost well under a full one. Follows the ranges. */
double ps_near_gap(double largest_radius, const ps_law *law);

#endif
