/* The spheres of one configuration: checked, each with its response and its fixed moments. */
#ifndef PS_SPHERES_H
#define PS_SPHERES_H

#include "model/plan.h"

/* Spheres of one material and radius share a kind, whose rows last from step to step. */
typedef struct {
  ps_identity identity;
  unsigned generation;
} ps_kind;

typedef struct {
  int degree, size, source_size;
  size_t owned, all;
  const double *position; /* [all][3] the host's */
  double *radius;         /* [all] negative for a sphere that takes no part */
  double *source;         /* [owned][source_size] the paper's G0 */
  double present;         /* the owned spheres that take part */
  double source_norm;     /* their squared surface potentials, when alone */
  double farthest;        /* the largest coordinate of an owned sphere, in size */

  int *kind;             /* [owned] */
  ps_identity *identity; /* [kinds] */
  ps_kind *kinds;        /* [kinds] what each row was last made for */
  double *kind_rows;     /* [kinds][3][size] response, weight and gain */
  int *latest_kind;      /* [materials + 1] */
} ps_spheres;

/* Fills in the owned spheres, to the degree already set. Blames the faulty ones. */
polsphere_status ps_load_spheres(ps_runtime *runtime, const ps_plan *plan,
                                 const polsphere_system *system, ps_spheres *spheres);

static inline bool ps_both_take_part(const ps_spheres *spheres, size_t i, size_t j) {
  return spheres->radius[i] >= 0 && spheres->radius[j] >= 0;
}

static inline const double *ps_response(const ps_spheres *spheres, size_t i) {
  return spheres->kind_rows + (size_t)spheres->kind[i] * 3 * (size_t)spheres->size;
}

/* Turns the square of a moment into that of a surface potential. */
static inline const double *ps_weight(const ps_spheres *spheres, size_t i) {
  return ps_response(spheres, i) + spheres->size;
}

static inline const double *ps_source(const ps_spheres *spheres, size_t i) {
  return spheres->source + i * (size_t)spheres->source_size;
}

/* The body's axes, for a sphere with a pattern. */
ps_axes ps_body_axes(const polsphere_system *system, size_t i);

#endif
