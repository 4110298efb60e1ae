/* The long-range sum for one set of moments. All numbers are in the buffers' units. */
#ifndef PS_MESH_PASS_H
#define PS_MESH_PASS_H

#include "terms/mesh/mesh.h"
#include "terms/mesh/smooth_part.h"
#include "terms/pairs/term.h"

typedef struct {
  const ps_configuration *configuration;
  const ps_pair_term *pairs;
  ps_ewald ewald; /* the plan's, for the present degree and box */
  bool outgrown;  /* the box is no longer the one that was planned for */

  ps_mesh mesh;
  ps_smooth_part smooth;
  ps_polynomials harmonics;

  size_t stride;
  double (*scales)[2];       /* [rows] exp(kappa a), and the length that goes with each degree */
  char *polynomials;         /* [rows][stride] in the buffers' format */
  ps_accumulator potentials; /* their derivatives, likewise */
} ps_mesh_term;

typedef struct {
  const char *rows;
  size_t stride, count;
} ps_moment_rows;

typedef struct {
  ps_mesh_term *term;
  ps_buffers *buffers;
  ps_moment_rows first, second; /* the set is the first plus `mix` times the second */
  double mix;
  double force_weight; /* 0 for no forces */
  bool with_field;
  int part; /* of the spheres' virials */
} ps_mesh_pass;

/* Collective. */
polsphere_status ps_run_mesh_pass(ps_mesh_pass pass);

#endif
