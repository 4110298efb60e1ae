/* A uniform sphere or a wall as the nonlinear equation sees it.
 *
 * Lengths are in Debye lengths, potentials in kT / e, and permittivities over the solvent's. A
 * capacitance is in eps0 eps kappa, and a charge density in that times kT / e.
 */
#ifndef PS_BODY_H
#define PS_BODY_H

#include "model/ions.h"
#include "model/surface.h"

/* A wall is a sphere of this radius. */
#define PS_FLAT 1e10

/* What sets the charge of the lone body. Only doubles, so that two compare as bytes. */
typedef struct {
  ps_valence valence;
  double radius;
  double has_zeta, zeta; /* 1 or 0 */
  double fixed_density;  /* over the outer surface */
  /* The groups' charge over the outer surface, the potential at which they have half of it, and
   * the drop of potential from them to the core's face for each unit of that charge. */
  struct {
    double density, midpoint;
  } group[POLSPHERE_MAX_GROUPS];
  double stern_drop;
  double shell_drop; /* likewise, from there to the outer surface; 0 without groups */
} ps_charging;

typedef struct {
  ps_charging charging;
  ps_boundary boundary; /* its regulation is only that given as a capacitance */
  double p;             /* 1 unless given */
} ps_real_body;

/* The material, or the wall, has zeta, bare or groups, or else is taken to have no charge. */
ps_real_body ps_body_of_sphere(const polsphere_settings *settings,
                               const polsphere_material *material, double radius);
ps_real_body ps_body_of_wall(const polsphere_settings *settings, const polsphere_wall *wall);

/* In Debye lengths. */
static inline ps_boundary ps_reduced_boundary(ps_boundary boundary, double kappa) {
  boundary.regulation /= kappa;
  boundary.shell_thickness *= kappa;
  return boundary;
}

/* The inverse of the unit of length: kappa, or so little salt that the equation is linear. */
double ps_reducing_kappa(const polsphere_settings *settings, double radius);

static inline double ps_thermal_voltage(const polsphere_settings *settings) {
  return settings->thermal_energy / settings->elementary_charge;
}

/* Of the outer surface over the core's. */
static inline double ps_area_ratio(const ps_real_body *body) {
  const double radius = body->charging.radius;
  return pow(radius / (radius - body->boundary.shell_thickness), 2);
}

/* The drop of potential across the shell for each unit of charge over the outer surface. */
double ps_shell_drop(const ps_real_body *body);

typedef struct {
  double density, capacitance; /* over the outer surface; the second is -d density / d potential */
} ps_charge_state;

/* That of the groups, given the potential beyond the Stern layer and a further drop. */
ps_charge_state ps_charge_of_groups(const ps_charging *charging, double potential, double drop);

static inline bool ps_has_groups(const ps_charging *charging) {
  return charging->group[0].density != 0;
}

#endif
