/* What a cutoff takes from the force between two unit monopoles. Each function gives a squared
 * force, integrated over all space, in units of exp(-2 kappa origin) so that nothing underflows. */
#ifndef PS_LOST_FORCE_H
#define PS_LOST_FORCE_H

#include "math/scalar.h"
#include "math/vector3.h"

typedef struct {
  double kappa;
  double contact; /* the sum of the radii */
  double origin;  /* a gap */
} ps_monopoles;

static inline double ps_force_beyond(ps_monopoles pair, double gap) {
  return 4 * PS_PI * exp(-2 * pair.kappa * (gap - pair.origin)) *
         (pair.kappa / 2 + 1 / (pair.contact + gap));
}

/* The potential of a unit density beyond a gap. It is not squared, and ignores the origin. */
static inline double ps_potential_beyond(ps_monopoles pair, double gap) {
  return 4 * PS_PI * exp(-pair.kappa * gap) * (pair.contact + gap + 1 / pair.kappa) / pair.kappa;
}

/* Within the switch, the force of its slope partly makes up for what it takes.  */
static inline double ps_lost_force(ps_monopoles pair, double cutoff, double smooth) {
  enum { STEPS = 64 };
  double sum = 0;
  for (int k = 0; k < STEPS && smooth > 0; k++) {
    const double t = (k + 0.5) / STEPS;
    const double gap = cutoff - t * smooth;

    const double lost = (1 - smoothstep(t)) * (pair.kappa + 1 / (pair.contact + gap)) -
                        smoothstep_slope(t) / smooth;
    sum += ps_square(lost * exp(-pair.kappa * (gap - pair.origin))) * smooth / STEPS;
  }
  return 4 * PS_PI * sum + ps_force_beyond(pair, cutoff);
}

#endif
