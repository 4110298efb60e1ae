#include "model/surface.h"

#include "math/bessel.h"
#include "math/vector3.h"
#include "model/material.h"

ps_boundary ps_boundary_of(const polsphere_settings *settings, const polsphere_material *material) {
  ps_boundary boundary = {.permittivity = material->permittivity / settings->dielectric,
                          .regulation = 4 * PS_PI * settings->coulomb * material->regulation /
                                        settings->dielectric};
  if (material->has_potential) boundary.permittivity = boundary.regulation = INFINITY;
  if (ps_has_shell(material)) {
    boundary.shell_thickness = material->shell_thickness;
    boundary.shell_permittivity = material->shell_permittivity / settings->dielectric;
  }
  return boundary;
}

double ps_core_stiffness(ps_boundary boundary, double radius, double n) {
  if (ps_is_held(boundary)) return INFINITY;
  const double core = radius > boundary.shell_thickness ? radius - boundary.shell_thickness : 0;
  return (n == 0 ? 0 : n * boundary.permittivity) + boundary.regulation * core;
}

/* Without the layer. */
static double own_stiffness(ps_boundary boundary, double radius, double n) {
  const double core = ps_core_stiffness(boundary, radius, n);
  if (boundary.shell_thickness == 0) return core;
  const ps_shell shell = ps_shell_of(boundary, radius, n);
  return ps_coated_stiffness(&shell, core);
}

double ps_stiffness(ps_boundary boundary, double kappa, double radius, double n) {
  return own_stiffness(boundary, radius, n) + boundary.layer * (1 + kappa * radius);
}

static double transmission(ps_boundary boundary, double radius, double n) {
  if (boundary.shell_thickness == 0) return 1;
  const ps_shell shell = ps_shell_of(boundary, radius, n);
  return ps_transmission(&shell, ps_core_stiffness(boundary, radius, n));
}

static double potential_of_charge(ps_boundary boundary, double kappa, double radius, int n,
                                  double outgoing) {
  return transmission(boundary, radius, n) /
         (outgoing + ps_stiffness(boundary, kappa, radius, n) - n);
}

void ps_potentials_of_charges(ps_boundary boundary, double kappa, double radius, int degree,
                              double *potential) {
  ps_outgoing_ratios(degree, kappa * radius, potential);
  for (int n = 0; n <= degree; n++)
    potential[n] = potential_of_charge(boundary, kappa, radius, n, potential[n]);
}

/* The share of a lone core's held potential that is left on the outer surface. */
static double share_of_held_potential(ps_boundary boundary, double radius, double outgoing) {
  const double inside = own_stiffness(boundary, radius, 0);
  return isinf(inside) ? 1 : inside / (inside + outgoing * (1 + boundary.layer));
}

double ps_reflection(ps_boundary boundary, double kappa, double radius, double n, double regular,
                     double outgoing) {
  const double excess = ps_stiffness(boundary, kappa, radius, n) - n;
  return isinf(excess) ? -1 : (regular - excess) / (outgoing + excess);
}

double ps_flat_reflection(ps_boundary boundary, double kappa, double radius, double n) {
  const double root = hypot(n + 0.5, kappa * radius); /* Debye's form of the Bessel ratios */
  return ps_reflection(boundary, kappa, radius, n, root - n - 0.5, root + n + 0.5);
}

void ps_describe_surface(const polsphere_settings *settings, int nmax, ps_boundary boundary,
                         double radius, int degree, ps_surface *surface) {
  const double x = settings->kappa * radius;
  double outgoing[PS_MAX_DEGREE + 1];
  double regular[PS_MAX_DEGREE + 1];
  ps_outgoing_ratios(degree, x, outgoing);
  ps_regular_ratios(degree, x, regular);

  double scale = 1;
  for (int n = 0; n <= degree; n++) {
    const double reflection =
        ps_reflection(boundary, settings->kappa, radius, n, regular[n], outgoing[n]);
    const double incident_potential = scale / (regular[n] + outgoing[n]); /* by the Wronskian */
    surface[n] = (ps_surface){
        .yield = scale * potential_of_charge(boundary, settings->kappa, radius, n, outgoing[n]),
        .response = scale * radius * reflection * incident_potential,
        .full_response = scale * radius * incident_potential,
        .scale = scale,
        .incident_potential = incident_potential,
        .outgoing_slope = n - outgoing[n],
        .incident_slope = n + regular[n],
    };
    scale *= (x + ps_bessel_scale(nmax)) / outgoing[n];
  }
  if (ps_is_held(boundary))
    surface[0].yield = share_of_held_potential(boundary, radius, outgoing[0]) * radius *
                       settings->dielectric / settings->coulomb;
}

void ps_outgoing_potential(double kappa, int nmax, int degree, double radius, double distance,
                           double *radial, double *fall) {
  ps_outgoing_ratios(degree, kappa * distance, fall);
  double value = 1 / distance;
  for (int n = 0; n <= degree; n++) {
    radial[n] = value;
    fall[n] /= distance;
    value *= fall[n] * radius / (kappa * radius + ps_bessel_scale(nmax));
  }
}
