/* A pass over the pairs, and the choice of the compiled variant that makes it.
 *
 * A variant is one instruction set at one precision. The `void *` arrays hold its reals.
 */
#ifndef PS_KERNELS_H
#define PS_KERNELS_H

#include "kernels/cap_table.h"
#include "kernels/correction_table.h"
#include "math/tables.h"

enum {
  PS_CHUNK = 64, /* pairs; a multiple of every variant's lanes */
  PS_VIRIAL_WIDTH = 2 * PS_QUAD,
  PS_CACHE_LINE = 64, /* bytes */
  PS_MAX_MESH_DEGREE = 4,
};

/* The six parts of a virial are xx, yy, zz, xy, xz and yz. */
static inline int ps_virial_row(int part) { return part < 3 ? part : part / 5; }
static inline int ps_virial_column(int part) { return part < 3 ? part : part / 2; }

static inline bool ps_lies_along_plane(int part, int normal) {
  return ps_virial_row(part) != normal && ps_virial_column(part) != normal;
}

/* The coupling of a pair as a function of its gap. */
typedef struct {
  int degree;
  int side_degree[2]; /* above which a side has no moments, and needs no field */
  bool is_ion[2];
  double kappa;
  double cutoff, smooth;
  double setback; /* of an image in a wall: no part of the gap, and not screened */
  /* The constant c that keeps Bessel functions near 1: lengths are scaled by kappa + c / R. */
  double bessel_scale;
  /* Inside contact the distance levels off at the smaller of these two depths. */
  double depth_per_contact, largest_depth;
  double table_reach; /* the scaled gap at which the contact tables fade, unless they end first */
  double contact_gap; /* about where that is; 0 if there are none */
  double near_gap;    /* where a near sweep ends; 0 if there are none */
  /* Degree n falls from full strength to nothing over the last width[n] before range[n]. */
  int unlimited_degree; /* up to this one there is no range */
  double range[PS_MAX_DEGREE + 1], width[PS_MAX_DEGREE + 1];
} ps_law;

/* Spheres are named by PS_QUAD times their index. Padding fills the last chunk. */
typedef struct {
  unsigned *first, *second;
  unsigned *second_row; /* where the second's coefficients are: its owner's, for an image */
  double *weight;       /* NULL if all are 1 */
  double *share;        /* the weight if no bond scaled the pair, for a mesh or a wall; likewise */
} ps_pair_arrays;

/* Of the closest pair in a chunk. */
typedef enum { PS_FAR, PS_NEAR, PS_OVERLAPPING } ps_proximity;

typedef enum {
  PS_SWEEP,          /* incident += H moments[0] */
  PS_FORCE,          /* from moments[0] of the first sphere and moments[1] of the second */
  PS_MONOPOLE_SWEEP, /* incident += H monopoles */
  PS_MONOPOLE_FORCE, /* from moments[0] of each sphere and the monopole of the other */
} ps_pass_kind;

static inline bool ps_yields_force(ps_pass_kind kind) {
  return kind == PS_FORCE || kind == PS_MONOPOLE_FORCE;
}

static inline bool ps_is_from_monopoles(ps_pass_kind kind) {
  return kind == PS_MONOPOLE_SWEEP || kind == PS_MONOPOLE_FORCE;
}

/* For the pass that takes the smooth part of a long-range sum out of the pairs. Its moments are
 * polynomials, and its fields the derivatives of a potential. */
typedef struct {
  const void *cubics; /* as in terms/mesh/smooth_part.h */
  int functions, intervals;
  double per_step;
  int degree;
  double splitting, force_weight;
  double strength; /* of the second sphere, which is above 1 for an image that is set back */
} ps_smooth_lookup;

typedef struct {
  ps_pass_kind kind;
  const ps_law *law;
  ps_pair_arrays pairs;
  const void *tables;
  const ps_contact_lookup *contacts;       /* or NULL; only for PS_SWEEP, and PS_FORCE on one set */
  const ps_correction_lookup *corrections; /* or NULL; only for PS_FORCE on one set */
  const ps_smooth_lookup *smooth;
  const ps_cap_lookup *caps;
  const void *sites; /* [spheres][PS_QUAD] position and radius */
  unsigned stride;   /* of moments and incident; see ps_row_stride() */
  const void *moments[2];
  const void *monopoles; /* [spheres][PS_QUAD] the fixed ones, first in each row */
  void *scratch;

  /* Added to. PS_FORCE also yields the incident field, unless that is NULL. */
  void *incident;
  void *force;         /* [spheres][PS_QUAD] and last in each row, the energy of the corrections */
  void *sphere_virial; /* [spheres][PS_VIRIAL_WIDTH] or NULL */
  double *virial;      /* [6] or NULL */
  void *energies;      /* [pairs] or NULL; the force of the cutoff's switch is that of their sum */

  unsigned char *proximity; /* [chunks] set by a full pass */
  bool near_only;           /* couples only the pairs within near_gap, which that pass has found */
  double smallest_gap;
} ps_pass;

typedef void ps_kernel(ps_pass *pass, size_t first_chunk, size_t end_chunk);

/* The fastest available one, for POLSPHERE_ISA_AUTO. */
polsphere_isa ps_resolve_isa(polsphere_isa isa);
ps_kernel *ps_kernel_for(polsphere_isa isa, bool single);
ps_kernel *ps_smooth_kernel_for(polsphere_isa isa, bool single);
ps_kernel *ps_cap_kernel_for(polsphere_isa isa, bool single);

/* The time of a pair in a sweep, roughly in nanoseconds. */
static inline double ps_pair_cost(int degree) { return 10 + 0.6 * ps_size(degree) * (degree + 1); }

/* Vectors of scratch that a pass of this degree needs, and the bytes in the widest vector. */
static inline int ps_scratch_lanes(int degree) { return 7 * ps_size(degree) + 8 * degree + 64; }
enum { PS_WIDEST_VECTOR = 64 };

/* A row of an expansion is one quad, or whole vectors. */
static inline size_t ps_row_stride(size_t size, size_t real_size) {
  const size_t unit = size <= PS_QUAD ? PS_QUAD : PS_WIDEST_VECTOR / real_size;
  return (size + unit - 1) / unit * unit;
}

#endif
