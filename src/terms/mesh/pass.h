/* The long-range sum for one set of moments. All numbers are in the buffers' units. */
#ifndef PS_MESH_PASS_H
#define PS_MESH_PASS_H

#include "terms/mesh/term.h"

typedef struct {
  const char *rows;
  size_t stride, count;
} ps_moment_rows;

typedef struct {
  ps_long_range_term *term;
  ps_buffers *buffers;
  ps_moment_rows first, second; /* the set is the first plus `mix` times the second */
  double mix;
  double force_weight; /* 0 for no forces */
  bool with_field;
  int part; /* of the spheres' virials */
} ps_long_range_pass;

/* Collective. */
polsphere_status ps_run_long_range_pass(ps_long_range_pass pass);

#endif
