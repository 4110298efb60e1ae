/* The spheres of one configuration: checked, each with its response and its fixed moments. */
#ifndef PS_SPHERES_H
#define PS_SPHERES_H

#include "math/rows.h"
#include "math/vector3.h"
#include "plan/survey.h"

/* Spheres of one material and radius share a kind, whose rows last from step to step. */
typedef struct {
  ps_identity identity;
  uint64_t generation;
  double charge; /* that zeta, bare or groups stand for */
  double scale_of_zeta_caps;
  double size_of_caps; /* of the solved ones' patchwork, times the potential of degree 1 */
} ps_kind;

typedef struct {
  int degree;
  size_t size, source_size; /* the largest of any sphere */
  size_t owned, all;
  const double *position;    /* [all][3] the host's */
  double *radius;            /* [all] negative for a sphere that takes no part */
  int *material;             /* [all] likewise */
  unsigned char *size_class; /* [all] */
  size_t *start;             /* [owned + 1] of each sphere in an array of expansions */
  double *source;      /* [owned][source_size] the paper's G0, plus what an outside field induces */
  const double *fixed; /* the same without that: the part that turns with the sphere */
  double present;      /* the owned spheres that take part */
  double source_norm;  /* their squared surface potentials, when alone */
  bool outgrown;       /* some owned sphere is unlike those of the plan */
  double widest;       /* the largest radius, with the ghosts */
  double farthest;     /* the largest coordinate of an owned sphere, in size */

  bool listed_as_before; /* the host vouches for the order, materials and pairs of the last load */
  bool are_as_before;    /* and so are the radii; with the ghosts', once those are loaded */
  double *travelling;    /* [all][2] on the way to the ghosts */
  double *owner;         /* [all] in a lone process, the owned sphere that each is an image of */

  size_t kind_count;
  int *kind;             /* [owned] */
  ps_identity *identity; /* [kinds] */
  ps_kind *kinds;        /* [kinds] what each row was last made for */
  double *kind_rows;     /* [kinds][3][size] response, weight and yield */
  int *latest_kind;      /* [materials + 1] */
} ps_spheres;

/* Fills in the owned spheres, to the degree already set. Blames the faulty ones. */
polsphere_status ps_load_spheres(ps_runtime *runtime, const ps_plan *plan,
                                 const polsphere_system *system, ps_spheres *spheres);

/* Fills surface[0 to degree] with what the solve sees: nothing above the material's own degree, and
 * with contacts only the collective response. */
polsphere_status ps_describe_role(const ps_plan *plan, ps_identity sphere, int degree,
                                  ps_surface *surface);

/* The spheres with moments of their own. In a lone process an image uses its owner's. */
static inline size_t ps_row_count(const ps_runtime *runtime, const ps_spheres *spheres) {
  return ps_is_alone(runtime) ? spheres->owned : spheres->all;
}

/* An array of expansions has ps_numbers() in all, and ps_size_of() a sphere from ps_start_of(). */
static inline size_t ps_size_of(const ps_spheres *spheres, size_t i) {
  return spheres->start[i + 1] - spheres->start[i];
}

static inline size_t ps_start_of(const ps_spheres *spheres, size_t i) { return spheres->start[i]; }

static inline size_t ps_numbers(const ps_spheres *spheres) {
  return ps_start_of(spheres, spheres->owned);
}

static inline bool ps_both_take_part(const ps_spheres *spheres, size_t i, size_t j) {
  return spheres->radius[i] >= 0 && spheres->radius[j] >= 0;
}

static inline double ps_gap_between(const ps_spheres *spheres, size_t i, size_t j) {
  return ps_distance(spheres->position + 3 * i, spheres->position + 3 * j) - spheres->radius[i] -
         spheres->radius[j];
}

static inline const double *ps_response_of_kind(const ps_spheres *spheres, size_t kind) {
  return spheres->kind_rows + kind * 3 * spheres->size;
}

static inline const double *ps_response(const ps_spheres *spheres, size_t i) {
  return ps_response_of_kind(spheres, (size_t)spheres->kind[i]);
}

/* Turns the square of a moment into that of a surface potential. */
static inline const double *ps_weight(const ps_spheres *spheres, size_t i) {
  return ps_response(spheres, i) + spheres->size;
}

static inline const double *ps_source(const ps_spheres *spheres, size_t i) {
  return spheres->source + i * spheres->source_size;
}

static inline const double *ps_fixed_moments(const ps_spheres *spheres, size_t i) {
  return spheres->fixed + i * spheres->source_size;
}

static inline size_t ps_source_size_of(const ps_spheres *spheres, size_t i) {
  return ps_size_of(spheres, i) < spheres->source_size ? ps_size_of(spheres, i)
                                                       : spheres->source_size;
}

/* What its caps add to the mean square of its surface potential, beyond the sources. */
static inline double ps_cap_power(const ps_plan *plan, const ps_spheres *spheres, size_t i) {
  return spheres->material[i] >= 0 ? plan->roles[spheres->material[i]].cap_power : 0;
}

/* G0 . field */
static inline double ps_dot_source(const ps_spheres *spheres, size_t i, const double *field) {
  return ps_dot_rows(ps_source_size_of(spheres, i), ps_source(spheres, i), field);
}

/* Adds the fixed charges of an owned sphere, as on its core's surface, to a zeroed expansion of
 * this degree. For a held sphere, gives its potential. */
void ps_expand_charges(const ps_plan *plan, const polsphere_system *system,
                       const ps_spheres *spheres, size_t i, int degree, double *charges);

/* The body's axes, for a sphere with a pattern. The last alone is much the cheaper. */
ps_axes ps_body_axes(const polsphere_system *system, size_t i);
void ps_find_body_z(const polsphere_system *system, size_t i, double z[3]);

#endif
