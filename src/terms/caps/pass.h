/* One pass for the caps, over the pairs and the spheres at the walls. */
#ifndef PS_CAPS_PASS_H
#define PS_CAPS_PASS_H

#include "terms/pairs/term.h"

/* It starts as all zeros, but for the configuration. */
typedef struct {
  const ps_configuration *configuration;
  int axis_count;
  char *axes;            /* as in kernels/cap_table.h */
  ps_accumulator torque; /* likewise */
  ps_cap_approach *approaches[PS_MAX_WALLS];
  size_t approach_count[PS_MAX_WALLS];
} ps_cap_pass;

/* Collective. Takes the spheres' orientations and heights, in the format of the buffers. */
polsphere_status ps_open_cap_pass(ps_cap_pass *pass, ps_buffers *buffers);

/* Adds to the buffers' fields for PS_SWEEP, and for PS_FORCE to their forces and to the torques. */
void ps_run_cap_pass(ps_cap_pass *pass, ps_buffers *buffers, ps_pass_kind kind);

#endif
