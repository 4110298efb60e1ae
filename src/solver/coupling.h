/* The operator H: moments go in sphere by sphere, a pass runs, and fields or forces come out.
 *
 * Threads, ghosts and the kernels' precision are hidden here. Callers see doubles and owned
 * spheres.
 */
#ifndef PS_COUPLING_H
#define PS_COUPLING_H

#include "solver/pairs.h"

/* Rows for every thread, which are all zero between uses. */
typedef struct {
  char *data;
  size_t width;
} ps_accumulator;

typedef struct {
  ps_runtime *runtime;
  const ps_spheres *spheres;
  const ps_pairs *pairs;

  bool single;
  double length_unit, charge_unit; /* keep floats in range */
  ps_law law;                      /* in those units */
  ps_kernel *kernel;
  const void *tables;
  size_t rows, stride;

  char *sites, *moments[2], *monopoles, *scratch;
  ps_accumulator incident, force, sphere_virial;
  bool wants_virial, wants_sphere_virial;
  bool holds_forces, holds_monopoles;
  double virial[6];
  double *thread_gaps;

  /* Found by every full pass. */
  unsigned char *proximity; /* [chunks] */
  double smallest_gap;
} ps_coupling;

/* Readies the passes over the loaded spheres and pairs, in single precision if a typical moment is
 * given and not 0. */
polsphere_status ps_bind_coupling(ps_coupling *coupling, const ps_plan *plan,
                                  const polsphere_output *output, double typical_moment);

/* Makes room for moments[1]. */
polsphere_status ps_add_second_slot(ps_coupling *coupling);

/* Sets a sphere's moments[slot] to source_share times its fixed moments plus the induced ones,
 * which may be NULL. */
void ps_put_moments(const ps_coupling *coupling, int slot, size_t i, double source_share,
                    const double *induced);

/* Collective. Sends what was put to the ghosts. */
void ps_share_moments(const ps_coupling *coupling, int slot);

typedef struct {
  ps_pass_kind kind;
  int slot[2];
  bool without_field; /* for PS_FORCE */
  bool near_only;     /* for PS_SWEEP, after a full pass */
} ps_pass_request;

/* Collective. Forces add up until they are taken or dropped. If the pass yields a field, that of
 * every sphere must then be taken. */
void ps_run_pass(ps_coupling *coupling, ps_pass_request request);
void ps_take_field(const ps_coupling *coupling, size_t i, double *field);

/* A force on one sphere of a listed pair, and its opposite on the other. */
void ps_add_pair_force(ps_coupling *coupling, size_t pair, const double on_first[3]);

void ps_drop_forces(ps_coupling *coupling);

/* Collective. Writes the forces and virials, times the unit of energy. */
void ps_take_forces(ps_coupling *coupling, double energy_unit, const polsphere_output *output);

#endif
