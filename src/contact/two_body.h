/* Two spheres, solved to any degree: what their private responses add to the coupling H. */
#ifndef PS_TWO_BODY_H
#define PS_TWO_BODY_H

#include "base/runtime.h"
#include "kernels/contact_table.h"
#include "model/surface.h"

enum {
  PS_MOST_EVEN_WAVES = 400,
  PS_MOST_TAIL_WAVES = 112,
  PS_MOST_WAVES = PS_MOST_EVEN_WAVES + PS_MOST_TAIL_WAVES
};

typedef struct {
  ps_boundary boundary;
  double radius;
  int degree;                 /* of the moments that the table serves */
  int collective_degree;      /* negative if the whole response is private */
  const double *private_part; /* of the reflection, up to that degree */
} ps_body;

typedef struct {
  double kappa, bessel_scale;
  ps_body body[2];
  ps_contact_layout layout;
  double finest_gap; /* that is resolved, in units of the pair's smaller decay length */
  int most_waves;    /* which may coarsen that */
} ps_two_body;

static inline double ps_contact_distance(const ps_two_body *pair) {
  return pair->body[0].radius + pair->body[1].radius;
}

/* For gaps that rise from 0, fills values[count][quads][PS_QUAD] with (1 - H Tp)^-1 H - H over
 * exp(-2 kappa gap) / distance, and slopes with its derivative in the gap. Singular equations are a
 * fault that waits for the next reduction, as other processes may not need this pair. After any
 * fault the numbers mean nothing. */
polsphere_status ps_solve_two_body(ps_fault *fault, const ps_two_body *pair, int count,
                                   const double *gaps, double *values, double *slopes);

#endif
