/* A field Le that does not come from the spheres: a uniform applied one, or that of charged walls.
 *
 * It turns the source into Gs = G0 + T Le, and adds terms of one body. A strategy solves G = Gs + T
 * H G, and need not know of it.
 */
#ifndef PS_OUTSIDE_FIELD_H
#define PS_OUTSIDE_FIELD_H

#include "terms/wall/charge.h"

typedef struct {
  const ps_spheres *spheres;
  size_t size;          /* numbers in a sphere's Le; 0 if there is no field */
  bool needs_fields;    /* the force acts on moments that the other spheres induce, too */
  double efield[3];     /* over the unit of energy */
  const double *centre; /* [owned][3] unwrapped */
  double *incident;     /* [owned][size] Le */
  double *fixed;        /* [owned][source_size] G0 */
  /* [kinds][size] T for the uniform field: no contact takes a part of it, and no overlap damps it
   */
  double *response;
  ps_wall_field *walls; /* if they are the source; T is then the solver's own */
  ps_wall_field wall_storage;
} ps_outside_field;

/* Adds T Le to the sources of spheres that were just loaded. Blames the faulty ones. */
polsphere_status ps_load_outside_field(ps_runtime *runtime, const ps_plan *plan,
                                       const polsphere_system *system, ps_spheres *spheres,
                                       const ps_near_walls *near, ps_outside_field *outside);

static inline bool ps_has_outside_field(const ps_outside_field *outside) {
  return outside->size > 0;
}

static inline const double *ps_outside_incident(const ps_outside_field *outside, size_t i) {
  return outside->incident + i * outside->size;
}

/* The rest are over the unit of energy. */

/* Adds G0 . Le + Le . T Le / 2 to each sphere's, and returns the sum. */
double ps_add_outside_energies(const ps_outside_field *outside, double *energy);

/* Adds -G . grad Le, times `unit`, to the output. The other spheres' fields are read only if they
 * are needed. */
void ps_add_outside_forces(const ps_outside_field *outside, const double *fields, double unit,
                           const polsphere_output *output);

/* Of the uniform field, at any point; 0 without one. */
double ps_outside_potential(const ps_outside_field *outside, const double point[3]);

/* The same at an offset from a sphere's centre, as its Le has it. */
double ps_outside_potential_near(const ps_outside_field *outside, size_t i, const double offset[3]);

#endif
