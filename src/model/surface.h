/* How a sphere's surface answers a field, degree by degree. A new surface model goes here.
 *
 * The library's unknown is the moment, F a g dielectric / coulomb, where g is a coefficient of the
 * sphere's outgoing potential on its own surface and 1 / F the scaled k_n of
 * kernels/variant/shift.h. It has the unit of charge, and stays finite for a point ion and for any
 * kappa a.
 */
#ifndef PS_SURFACE_H
#define PS_SURFACE_H

#include "math/tables.h"
#include "model/shell.h"

#include <math.h>

/* All that a sphere's response depends on, beside its radius and kappa. Only doubles, so that two
 * compare as bytes. */
typedef struct {
  double permittivity; /* over the solvent's */
  double regulation;   /* C / (eps0 eps_solvent); infinite for a held potential */
  double shell_thickness, shell_permittivity; /* both 0 without one; the two above are the core's */
  /* More regulation, on the outer surface and over the linear diffuse layer's capacitance. It
   * stands for the crowded counterions of the nonlinear equation. */
  double layer;
} ps_boundary;

ps_boundary ps_boundary_of(const polsphere_settings *settings, const polsphere_material *material);

static inline bool ps_same_boundary(ps_boundary a, ps_boundary b) {
  return a.permittivity == b.permittivity && a.regulation == b.regulation &&
         a.shell_thickness == b.shell_thickness && a.shell_permittivity == b.shell_permittivity &&
         a.layer == b.layer;
}

static inline bool ps_is_held(ps_boundary boundary) { return isinf(boundary.regulation); }

static inline ps_shell ps_shell_of(ps_boundary boundary, double radius, double n) {
  return ps_shell_at(boundary.shell_thickness, boundary.shell_permittivity, radius, n);
}

/* The charge that the core puts up against a unit of potential on its surface: mu / eps_sol. The
 * radius is the whole sphere's. */
double ps_core_stiffness(ps_boundary boundary, double radius, double n);

/* The same for the outer surface, with its layer. */
double ps_stiffness(ps_boundary boundary, double kappa, double radius, double n);

/* The outgoing potential on the surface for each unit of the incident one, given the Bessel ratios
 * of this degree. */
double ps_reflection(ps_boundary boundary, double kappa, double radius, double n, double regular,
                     double outgoing);

/* The same at a degree so high that the surface is nearly flat to it. */
double ps_flat_reflection(ps_boundary boundary, double kappa, double radius, double n);

/* Fills potential[0 to degree] with the radius times the surface potential of a lone sphere, for
 * each unit of the core's charge. */
void ps_potentials_of_charges(ps_boundary boundary, double kappa, double radius, int degree,
                              double *potential);

typedef struct {
  double yield;         /* moment for each unit of the core's charge, or of held potential */
  double response;      /* moment for each unit of incident field; the paper's T */
  double full_response; /* that of a reflection of 1 */
  double scale;         /* F */
  /* Surface potential, over coulomb / dielectric, for each unit of incident field. */
  double incident_potential;
  double outgoing_slope, incident_slope; /* a d/dr of each potential's logarithm: dk and di */
} ps_surface;

/* The constant that scales the Bessel functions of an expansion to nmax. */
static inline double ps_bessel_scale(int nmax) { return nmax + 1; }

/* Fills surface[0 to degree]. The degree nmax sets only the scale. */
void ps_describe_surface(const polsphere_settings *settings, int nmax, ps_boundary boundary,
                         double radius, int degree, ps_surface *surface);

/* radial[0 to degree] is the potential of a unit moment of degree n at a distance from the centre,
 * without coulomb / dielectric and exp(-kappa gap). fall[n] is kappa k_n+1 / k_n there. */
void ps_outgoing_potential(double kappa, int nmax, int degree, double radius, double distance,
                           double *radial, double *fall);

#endif
