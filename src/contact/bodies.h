/* The two spheres of a solved pair, and how finely they are solved. */
#ifndef PS_BODIES_H
#define PS_BODIES_H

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

#endif
