/* A material's point charges and caps as an expansion, and that expansion on a turned sphere. */
#ifndef PS_PATTERN_H
#define PS_PATTERN_H

#include "model/patchwork.h"
#include "model/surface.h"

typedef enum { PS_CAPS_BY_CHARGE, PS_CAPS_BY_ZETA, PS_CAPS_OF_BOTH, PS_TOO_MANY_CAPS } ps_cap_state;

/* Each coefficient is the sum over charges of q (r / a)^n Y_nm, in the body frame. The spheres of a
 * material may differ in radius, which the points and the caps of a zeta potential follow. */
typedef struct {
  double *points; /* at a = extent */
  double *caps;
  double *zeta_caps; /* over ps_scale_of_zeta_caps() */
  double extent;     /* of the points */
  bool axial;        /* symmetric about z, up to nmax */
  ps_cap_state cap_state;
  ps_sorted_caps *sorted_caps; /* in the first two states; in the second, over that scale too */
} ps_pattern;

/* Fills a pattern that has room for its sorted caps, and for the degree in its arrays. */
void ps_expand_pattern(const polsphere_settings *settings, const polsphere_material *material,
                       int degree, int nmax, const double *tables, ps_pattern *pattern);

/* The fixed charge of a sphere that has all over the density of a flat surface at unit potential.
 */
double ps_scale_of_zeta_caps(ps_boundary boundary, double kappa, double radius);

/* The body-frame expansion for a sphere whose core has this radius. */
void ps_size_pattern(const ps_pattern *pattern, double radius, double scale_of_zeta_caps,
                     int degree, double *charges);

/* The body's axes in the lab frame. */
typedef struct {
  double x[3], y[3], z[3];
} ps_axes;

ps_axes ps_axes_of_quaternion(const double quaternion[4]);
ps_axes ps_axes_along(const double z[3]);

/* Takes an expansion from the body frame to the lab. */
void ps_turn_to_lab(const ps_axes *body, int degree, const double *tables, double *charges);

#endif
