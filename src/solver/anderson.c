#include "solver/anderson.h"

#include "math/rows.h"

#include <math.h>
#include <string.h>

polsphere_status ps_restart_anderson(ps_anderson *mixer, ps_runtime *runtime,
                                     const ps_spheres *spheres, int depth) {
  mixer->depth = depth;
  mixer->filled = 0;
  mixer->newest = -1;
  mixer->size = (size_t)spheres->size;
  mixer->slot_size = spheres->owned * mixer->size;
  PS_RESERVE(&runtime->pool, mixer->updates, (size_t)depth * mixer->slot_size);
  PS_RESERVE(&runtime->pool, mixer->residuals, (size_t)depth * mixer->slot_size);
  return ps_check_memory(runtime);
}

void ps_open_slot(ps_anderson *mixer) {
  mixer->newest = (mixer->newest + 1) % mixer->depth;
  if (mixer->filled < mixer->depth) mixer->filled++;
}

void ps_note_residual(const ps_anderson *mixer, size_t i, const double *guess, const double *weight,
                      double *products) {
  double *residual = ps_ring_row(mixer, mixer->residuals, mixer->newest, i);
  ps_subtract(mixer->size, ps_newest_update(mixer, i), guess, residual);
  for (int slot = 0; slot < mixer->filled; slot++)
    products[slot] += ps_weighted_dot(mixer->size, weight, residual,
                                      ps_ring_row(mixer, mixer->residuals, slot, i));
}

double ps_choose_blend(ps_anderson *mixer, const double *products) {
  const int newest = mixer->newest;
  for (int slot = 0; slot < mixer->filled; slot++) {
    mixer->gram[newest * PS_MAX_FIT + slot] = products[slot];
    mixer->gram[slot * PS_MAX_FIT + newest] = products[slot];
    mixer->blend[slot] = 1;
  }
  /* The least residual among blends that sum to 1 lies along gram^-1 (1, ..., 1). */
  double sum = 0;
  if (products[newest] > 0 &&
      ps_solve_normal_equations(mixer->filled, mixer->gram, PS_MAX_FIT, mixer->blend))
    for (int slot = 0; slot < mixer->filled; slot++) sum += mixer->blend[slot];
  for (int slot = 0; slot < mixer->filled; slot++)
    mixer->blend[slot] = sum > 0 ? mixer->blend[slot] / sum : slot == newest;
  return sqrt(sum > 0 ? 1 / sum : products[newest]);
}

void ps_blend(const ps_anderson *mixer, double *ring, size_t i, double *blended) {
  memset(blended, 0, mixer->size * sizeof *blended);
  for (int slot = 0; slot < mixer->filled; slot++)
    ps_add_scaled(mixer->size, mixer->blend[slot], ps_ring_row(mixer, ring, slot, i), blended);
}
