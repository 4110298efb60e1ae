/* The salt's ions in a potential y, which is in kT / e. In Debye lengths the solvent obeys
 *
 *     lap y = (exp(v y) - exp(-u y)) / (u + v)
 *
 * for cations of valence u and anions of valence v. For a 1:1 salt that is sinh y.
 */
#ifndef PS_IONS_H
#define PS_IONS_H

#include <math.h>

typedef struct {
  double cations, anions;
} ps_valence;

typedef struct {
  double pressure;  /* osmotic, beyond the reservoir's */
  double source;    /* its derivative, and the right side above */
  double screening; /* the derivative of that */
} ps_ions;

/* exp(x) - 1 - x, which keeps its digits at small x. */
static inline double ps_beyond_tangent(double x, double expm1_x) {
  return fabs(x) < 1e-3 ? x * x * (0.5 + x * (1. / 6 + x / 24)) : expm1_x - x;
}

static inline ps_ions ps_ions_at(ps_valence valence, double y) {
  const double u = valence.cations;
  const double v = valence.anions;
  const double cations = expm1(-u * y);
  const double anions = expm1(v * y);
  return (ps_ions){(ps_beyond_tangent(v * y, anions) / v + ps_beyond_tangent(-u * y, cations) / u) /
                       (u + v),
                   (anions - cations) / (u + v), 1 + (v * anions + u * cations) / (u + v)};
}

/* What a change of y adds to the pressure and the source, however small it is, and the screening
 * after it. */
static inline ps_ions ps_change_of_ions(ps_valence valence, double y, double change) {
  const double u = valence.cations;
  const double v = valence.anions;
  const double cations = exp(-u * y) / (u + v);
  const double anions = exp(v * y) / (u + v);
  const double more_cations = expm1(-u * change);
  const double more_anions = expm1(v * change);
  return (ps_ions){ps_ions_at(valence, y).source * change +
                       anions * ps_beyond_tangent(v * change, more_anions) / v +
                       cations * ps_beyond_tangent(-u * change, more_cations) / u,
                   anions * more_anions - cations * more_cations,
                   v * anions * (1 + more_anions) + u * cations * (1 + more_cations)};
}

/* That of the ions that a potential of this sign attracts. */
static inline double ps_counterion_valence(ps_valence valence, double sign) {
  return sign > 0 ? valence.anions : valence.cations;
}

static inline double ps_highest_valence(ps_valence valence) {
  return fmax(valence.cations, valence.anions);
}

#endif
