/* Anderson mixing: the next guess is the mix of the last few updates with the least residual. */
#ifndef PS_ANDERSON_H
#define PS_ANDERSON_H

#include "math/dense.h"
#include "spheres/spheres.h"

typedef struct {
  const ps_spheres *spheres;
  int depth;                   /* slots in the ring */
  int filled, newest;          /* the slot being written counts as filled */
  double *updates, *residuals; /* [depth] expansions of all spheres */
  double gram[PS_MAX_FIT * PS_MAX_FIT];
  double mix[PS_MAX_FIT];
} ps_anderson;

/* Forgets all updates. */
polsphere_status ps_restart_anderson(ps_anderson *mixer, ps_runtime *runtime,
                                     const ps_spheres *spheres, int depth);

/* Moves on to the slot for a new update, which replaces the oldest if the ring is full. */
void ps_open_slot(ps_anderson *mixer);

/* The ring is the mixer's updates or its residuals. */
static inline double *ps_ring_row(const ps_anderson *mixer, double *ring, int slot, size_t i) {
  return ring + (size_t)slot * ps_numbers(mixer->spheres) + ps_start_of(mixer->spheres, i);
}

/* Where a sphere's newest update goes. */
static inline double *ps_newest_update(const ps_anderson *mixer, size_t i) {
  return ps_ring_row(mixer, mixer->updates, mixer->newest, i);
}

/* Keeps the residual of the newest update, and adds its product with each slot's to products[]. */
static inline void ps_note_residual(ps_anderson *mixer, size_t i, const double *guess,
                                    double *products) {
  const size_t size = ps_size_of(mixer->spheres, i);
  const double *weight = ps_weight(mixer->spheres, i);
  double *residual = ps_ring_row(mixer, mixer->residuals, mixer->newest, i);
  ps_subtract(size, ps_newest_update(mixer, i), guess, residual);
  for (int slot = 0; slot < mixer->filled; slot++)
    products[slot] +=
        ps_weighted_dot(size, weight, residual, ps_ring_row(mixer, mixer->residuals, slot, i));
}

/* Takes the products summed over all spheres. Returns the norm of the mixed residual. */
double ps_choose_mix(ps_anderson *mixer, const double *products);

/* Mixes the rows of the spheres from `begin` to before `end`, which lie side by side. */
void ps_mix(const ps_anderson *mixer, double *ring, size_t begin, size_t end, double *mixed);

#endif
