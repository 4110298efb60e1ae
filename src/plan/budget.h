/* How the accuracy is shared among the causes of error, and how a plan is tightened or loosened. */
#ifndef PS_BUDGET_H
#define PS_BUDGET_H

#include "polsphere.h"

#include <math.h>

typedef enum {
  PS_SWEEPS,  /* the residual that a step leaves */
  PS_RANGES,  /* of the degrees */
  PS_MESH,    /* and the walls' images, which also stand for an endless sum */
  PS_MODES,   /* through which solved pairs see caps */
  PS_DEGREES, /* and the tables of the solved pairs */
  PS_CUTOFF,  /* the host's to set, so it has no level */
  PS_CAUSES,
  PS_LEVELS = PS_CUTOFF,
} ps_cause;

/* Level 0 suits an ordinary liquid, and each further one divides the error by about `step`. */
typedef struct {
  double share, step;
  int lowest, highest;
} ps_allotment;

/* Errors add as squares, and so do the shares, to 1. A mesh takes the place of the cutoff, and
 * the modes of caps that of the degrees which they save. */
static inline ps_allotment ps_allotment_of(ps_cause cause) {
  static const ps_allotment budget[PS_CAUSES] = {
      [PS_SWEEPS] = {0.25, 2, 0, 8},   [PS_RANGES] = {0.35, 1.4, -1, 16},
      [PS_MESH] = {0.5, 2, 0, 8},      [PS_MODES] = {0.75, 1.19, 0, 20},
      [PS_DEGREES] = {0.75, 2, -4, 8}, [PS_CUTOFF] = {0.5, 1, 0, 0}};
  return budget[cause];
}

typedef struct {
  int of[PS_LEVELS];
} ps_levels;

/* The log warns of an error that is this many times the accuracy. */
#define PS_WARNING_SHARE 1.5

static inline double ps_aim(const polsphere_settings *settings) {
  return settings->accuracy > 0 ? settings->accuracy : 3e-3;
}

/* What the model of one cause is asked for. An endless sum also sets the energy, which the force
 * does not show, so it stays fine unless the user has asked for less. */
static inline double ps_tolerance_at(const polsphere_settings *settings, ps_cause cause,
                                     int level) {
  const double aim = cause == PS_MESH && settings->accuracy == 0 ? 1e-4 : ps_aim(settings);
  return ps_allotment_of(cause).share * aim * pow(ps_allotment_of(cause).step, -level);
}

#endif
