/* A cluster from the spheres that one process knows, ghosts included. It stands for the system
 * where solving all of it would cost too much. */
#ifndef PS_SAMPLE_H
#define PS_SAMPLE_H

#include "spheres/spheres.h"

enum { PS_MAX_CLUSTER = 600 };

/* Nearest to the centre first, so any leading part is a cluster too. */
typedef struct {
  int count;
  bool is_whole; /* it holds all that the process knows */
  double position[PS_MAX_CLUSTER][3];
  int material[PS_MAX_CLUSTER];
  double radius[PS_MAX_CLUSTER], charge[PS_MAX_CLUSTER];
  double quaternion[PS_MAX_CLUSTER][4], dipole[PS_MAX_CLUSTER][3];
  double potential[PS_MAX_CLUSTER]; /* the RMS over a lone one's surface, in kT / e, with its
                                       charge's sign */
  double efield[3];
} ps_sample;

/* Collective. The spheres must be loaded, and free of faults. The centre is drawn by the squared
 * force[owned][3], since that is what errors count by. */
polsphere_status ps_take_sample(ps_runtime *runtime, const ps_plan *plan,
                                const polsphere_system *system, const ps_spheres *spheres,
                                const double *force, ps_sample *sample);

static inline double ps_sample_gap(const ps_sample *sample, int i, int j) {
  return ps_distance(sample->position[i], sample->position[j]) - sample->radius[i] -
         sample->radius[j];
}

#endif
