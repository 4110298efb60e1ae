/* A material's point charges and caps as an expansion, and that expansion on a turned sphere. */
#ifndef PS_PATTERN_H
#define PS_PATTERN_H

#include "math/tables.h"
#include "model/patchwork.h"

/* Each coefficient is the sum over charges of q (r / a)^n Y_nm, in the body frame. */
typedef struct {
  double *points; /* at a = extent, since the spheres of a material may differ in radius */
  double *caps;
  double extent;               /* of the points */
  bool axial;                  /* symmetric about z, up to nmax */
  ps_sorted_caps *sorted_caps; /* NULL if there are too many for that */
} ps_pattern;

/* Fills a pattern whose two arrays have room for the degree, and which has room for its sorted
 * caps. */
void ps_expand_pattern(const polsphere_material *material, int degree, int nmax,
                       const double *tables, ps_pattern *pattern);

/* The body-frame expansion for a sphere of this radius. */
void ps_size_pattern(const ps_pattern *pattern, double radius, int degree, double *charges);

/* The body's axes in the lab frame. */
typedef struct {
  double x[3], y[3], z[3];
} ps_axes;

ps_axes ps_axes_of_quaternion(const double quaternion[4]);
ps_axes ps_axes_along(const double z[3]);

/* Takes an expansion from the body frame to the lab. */
void ps_turn_to_lab(const ps_axes *body, int degree, const double *tables, double *charges);

#endif
