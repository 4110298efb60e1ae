/* A copy of the spheres that one process knows, ghosts included, for the error estimate. */
#ifndef PS_SAMPLE_H
#define PS_SAMPLE_H

#include "spheres/spheres.h"

enum { PS_MAX_CLUSTER = 600, PS_MAX_PROBES = 256 };

/* Nearest to the centre first, so any leading part is a cluster. The arrays have room for
 * PS_MAX_PROBES more spheres than are known. */
typedef struct {
  int known; /* spheres and ghosts that take part */
  int count; /* of those, the cluster that is solved in full */
  double (*position)[3];
  int *material;
  double *radius, *charge;
  double (*quaternion)[4], (*dipole)[3];
  double *far_power; /* the squared monopole that is as strong at the cutoff */
  double
      *potential; /* the RMS over its surface when it is alone, in kT / e, with its charge's sign */
  double *horizon; /* the gap within which no neighbour is missing; negative for a ghost */
  double efield[3];
  const ps_walls *walls; /* NULL if there are none */
} ps_sample;

/* Collective. The spheres must be loaded, and free of faults. */
polsphere_status ps_take_sample(ps_runtime *runtime, const ps_plan *plan,
                                const polsphere_system *system, const ps_spheres *spheres,
                                ps_sample *sample);

/* For a sample that holds the whole system. */
void ps_lift_horizons(ps_sample *sample);

/* Sorts the sample about the owned sphere that is nearest to its centre once that is moved to this
 * height above a wall. Returns false if memory runs out. */
bool ps_centre_at_height(ps_pool *pool, ps_sample *sample, double height);

/* The first spheres, as an open system. */
polsphere_system ps_sample_system(const ps_sample *sample, int count);

void ps_copy_in_sample(ps_sample *sample, int from, int to);

double ps_sample_gap(const ps_sample *sample, int i, int j);

/* To the nearer wall; infinite without any. */
double ps_sample_wall_gap(const ps_sample *sample, int i);

#endif
