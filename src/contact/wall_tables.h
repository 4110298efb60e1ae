/* Reads what a sphere's private response adds at a wall. at_wall.h has the entries. */
#ifndef PS_WALL_TABLES_H
#define PS_WALL_TABLES_H

#include "contact/at_wall.h"

enum { PS_MOST_WALL_TABLES = 3 * PS_WIDEST_STENCIL };

/* One radius at one kappa, as a weighted sum over those that were solved. */
typedef struct {
  ps_contact_layout layout;
  ps_gap_axis axis;
  int count;
  double weight[PS_MOST_WALL_TABLES];
  const double *numbers[PS_MOST_WALL_TABLES]; /* as in gap_samples.h */
  double lone_energy;
  double root_radius, gap_scale; /* the second makes a gap the scaled one to the mirror image */
} ps_wall_tables;

/* A number, and its slope with the sphere's height. */
typedef struct {
  double value, slope;
} ps_sloped;

/* The two factors that the entries leave out: that of a moment's image, and of the wall's field. */
typedef struct {
  ps_sloped image, field;
} ps_wall_factors;

static inline ps_sloped ps_sloped_product(ps_sloped a, ps_sloped b) {
  return (ps_sloped){a.value * b.value, a.slope * b.value + a.value * b.slope};
}

/* From exp(-kappa gap), and the cutoff's switches of W and of Le. */
static inline ps_wall_factors ps_find_wall_factors(const ps_wall_tables *tables, ps_sloped decay,
                                                   ps_sloped image_cut, ps_sloped field_cut) {
  const ps_sloped image = ps_sloped_product(image_cut, ps_sloped_product(decay, decay));
  const ps_sloped field = ps_sloped_product(field_cut, decay);
  return (ps_wall_factors){ps_sloped_product(image, (ps_sloped){1 / tables->root_radius, 0}),
                           ps_sloped_product(field, (ps_sloped){tables->root_radius, 0})};
}

/* Le' Tp Le / 2 falls off too slowly to fade with the rest, and needs no table. */
static inline ps_sloped ps_lone_wall_energy(const ps_wall_tables *tables, ps_wall_factors factors) {
  return ps_sloped_product((ps_sloped){tables->lone_energy, 0},
                           ps_sloped_product(factors.field, factors.field));
}

/* Within the reach, fills the entries in the library's units, and their slopes: those that a sphere
 * of this degree needs. The place's rate is with the height. */
void ps_read_wall_tables(const ps_wall_tables *tables, int degree, ps_gap_place at,
                         ps_wall_factors factors, double *values, double *slopes);

#endif
