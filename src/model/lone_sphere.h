/* A lone sphere or wall under the nonlinear Poisson-Boltzmann equation, in the units of body.h. */
#ifndef PS_LONE_SPHERE_H
#define PS_LONE_SPHERE_H

#include "model/body.h"

/* The surface potential of the linear solution that is the same far away. Takes 0.3 ms. */
double ps_effective_potential(const ps_charging *charging);

/* The charge of a sphere that has this effective potential, in the settings' units. */
double ps_charge_at(const polsphere_settings *settings, double radius, double effective_potential);

/* Without salt the equation is linear, and zeta or bare leave nothing to solve. */
bool ps_is_unscreened(const polsphere_settings *settings, const polsphere_material *material,
                      double radius);
double ps_unscreened_charge(const polsphere_settings *settings, const polsphere_material *material,
                            double radius);

enum { PS_MOST_LONE_STEPS = 320 };

/* The potential over that of the linear solution that is 1 on the surface. */
typedef struct {
  double height, value, slope, bend;
} ps_lone_step;

typedef struct {
  double radius;
  double effective, zeta;
  double density;    /* of the bare charge, over the outer surface */
  double regulation; /* the core's own capacitance; infinite if it is held */
  double p;
  int steps; /* from far away to the surface; past the limit, only the first are kept */
  ps_lone_step step[PS_MOST_LONE_STEPS];
} ps_lone_body;

void ps_solve_lone_body(const ps_real_body *body, ps_lone_body *lone);

typedef struct {
  double value, slope;
} ps_lone_potential;

/* At a height above the surface, if all steps were kept. */
ps_lone_potential ps_lone_potential_at(const ps_lone_body *lone, double height);

/* That of the linear solution which is the same far away. */
ps_lone_potential ps_far_potential_at(const ps_lone_body *lone, double height);

/* For a checked material with zeta, bare or groups. */
polsphere_lone_sphere ps_describe_lone_sphere(const polsphere_settings *settings,
                                              const polsphere_material *material, double radius);

#endif
