/* A model of the force error that a long-range sum leaves, among spheres at random places.
 *
 * Lengths are the host's. Each function gives a mean square error over the mean square force.
 */
#ifndef PS_MESH_ERRORS_H
#define PS_MESH_ERRORS_H

#include "plan/ewald.h"

enum { PS_MODEL_DEGREES = PS_MAX_MESH_DEGREE + 4, PS_MAX_ENCOUNTERS = 12 };

/* Two kinds of sphere. */
typedef struct {
  double contact;
  /* The squares of their multipoles, less exp(kappa a). A product counts in the mean square force.
   */
  double power[2][PS_MODEL_DEGREES];
} ps_encounter;

/* Kappa and the encounters count in the mean spacing, so that high powers stay in range. */
typedef struct {
  double unit;
  double kappa;
  double uncancelled; /* the share of the squared force that order among the spheres leaves */
  double reflection;  /* the share of a field that the spheres send back */
  double cutoff, smooth;
  int top; /* the highest degree that the spheres have */
  int count;
  ps_encounter encounters[PS_MAX_ENCOUNTERS]; /* the worst of them decides */
} ps_error_model;

ps_error_model ps_model_box(double kappa, double density, double volume_fraction, int top);

/* Adds two spheres whose own charges give each degree this share of the squared surface potential.
 */
void ps_add_encounter(ps_error_model *model, const double radius[2],
                      const double shares[PS_MODEL_DEGREES]);

/* Of cutting off the degrees above this one; all of them for -1. */
double ps_truncation_error(const ps_error_model *model, int degree);

/* Of cutting off what the splitting leaves to the pairs. */
double ps_remainder_error(const ps_error_model *model, const ps_ewald *ewald);

/* Of the mesh's spacing. */
double ps_aliasing_error(const ps_error_model *model, const ps_ewald *ewald);

#endif
