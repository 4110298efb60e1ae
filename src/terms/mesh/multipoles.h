/* The moments as the smooth part of the sum takes them, and the pass that takes that part back out
 * of a list of pairs. All numbers are in the buffers' units. */
#ifndef PS_MESH_MULTIPOLES_H
#define PS_MESH_MULTIPOLES_H

#include "terms/mesh/polynomials.h"
#include "terms/mesh/smooth_part.h"
#include "terms/pairs/term.h"

typedef struct {
  const ps_plan *plan;
  int degree;
  ps_smooth_part *smooth, own_smooth; /* the first is the configuration's */
  ps_polynomials harmonics;

  size_t stride;
  double (*scales)[2];       /* [rows] exp(kappa a), and the length that goes with each degree */
  char *polynomials;         /* [rows][stride] in the buffers' format */
  ps_accumulator potentials; /* their derivatives, likewise */
} ps_multipoles;

/* For pairs whose centres are at most `farthest` apart. */
polsphere_status ps_load_multipoles(ps_configuration *configuration, double farthest,
                                    ps_multipoles *multipoles);

typedef struct {
  const char *rows;
  size_t stride, count;
} ps_moment_rows;

/* One set of moments in a pass: the first plus `mix` times the second. */
typedef struct {
  ps_multipoles *multipoles;
  ps_buffers *buffers;
  ps_moment_rows first, second;
  double mix;
  double force_weight; /* 0 for no forces */
  bool with_field;
} ps_moment_set;

/* Fills in the sets whose passes make up a request, and returns their number. */
int ps_sets_for(ps_multipoles *multipoles, ps_buffers *buffers, ps_pass_request request,
                ps_moment_set sets[2]);

static inline double ps_splitting_of(const ps_moment_set *set) {
  return set->multipoles->plan->ewald.splitting * set->buffers->format.length_unit;
}

static inline int ps_degree_of(const ps_moment_set *set, size_t i) {
  return set->buffers->spheres->radius[i] > 0 ? set->multipoles->degree : 0;
}

/* Comes before the others. */
void ps_store_polynomials(ps_moment_set *set);

static inline void ps_load_polynomial(const ps_moment_set *set, size_t i, double *polynomial) {
  const ps_multipoles *multipoles = set->multipoles;
  ps_load_reals(set->buffers->format.single,
                multipoles->polynomials + i * ps_row_bytes(set->buffers, multipoles->stride),
                (size_t)PS_MONOMIALS(multipoles->degree), 1, polynomial);
}

/* Adds the forces to the buffers, and keeps the potentials. The pairs of an image have its whole
 * weight, since no bond scales them. */
void ps_take_out_of_pairs(const ps_moment_set *set, const ps_pair_term *pairs);

/* Adds the field of those potentials, and of the mesh's unless that is NULL, less the sphere's own
 * part in it. */
void ps_add_smooth_field(const ps_moment_set *set, size_t i, const double *of_mesh);

/* The same for all spheres, with no mesh. */
void ps_add_fields_of_pairs(ps_moment_set *set);

#endif
