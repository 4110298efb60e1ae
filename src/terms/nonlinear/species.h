/* Spheres of one surface, or a wall, whose pairs follow the nonlinear equation. */
#ifndef PS_NONLINEAR_SPECIES_H
#define PS_NONLINEAR_SPECIES_H

#include "model/body.h"
#include "model/material.h"
#include "model/wall.h"

enum { PS_LEFT_LINEAR = -1 };

/* Pairs are solved at the nodes, where the core's radius is anchor exp(k spacing) for whole numbers
 * k. A few slots from node to node hold the tables, between which a lookup is linear. */
typedef struct {
  bool is_wall;
  polsphere_wall wall;
  polsphere_material material;
  ps_boundary stand_in;
  double typical_radius; /* that the stand-in is made for */
  double anchor, spacing;
  int slots_per_node;
} ps_species;

static inline bool ps_is_charged_species(const ps_species *species) {
  return species->is_wall ? ps_is_charged(&species->wall) : ps_has_real_charge(&species->material);
}

static inline ps_real_body ps_body_of_species(const polsphere_settings *settings,
                                              const ps_species *species, double radius) {
  return species->is_wall ? ps_body_of_wall(settings, &species->wall)
                          : ps_body_of_sphere(settings, &species->material, radius);
}

/* A step counts slots from the anchor. */
static inline double ps_radius_at_step(const ps_species *species, double step) {
  return species->material.shell_thickness +
         species->anchor * exp(step / species->slots_per_node * species->spacing);
}

static inline double ps_step_of_radius(const ps_species *species, double radius) {
  const double step = log((radius - species->material.shell_thickness) / species->anchor) /
                      species->spacing * species->slots_per_node;
  return fabs(step - rint(step)) < 1e-9 ? rint(step) : step;
}

#endif
