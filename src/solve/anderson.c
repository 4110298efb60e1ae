#include "solve/anderson.h"

#include <math.h>

polsphere_status ps_restart_anderson(ps_anderson *mixer, ps_runtime *runtime,
                                     const ps_spheres *spheres, int depth) {
  mixer->depth = depth;
  mixer->filled = 0;
  mixer->newest = -1;
  mixer->spheres = spheres;
  PS_RESERVE(&runtime->pool, mixer->updates, (size_t)depth * ps_numbers(spheres));
  PS_RESERVE(&runtime->pool, mixer->residuals, (size_t)depth * ps_numbers(spheres));
  return ps_check_memory(runtime);
}

void ps_open_slot(ps_anderson *mixer) {
  mixer->newest = (mixer->newest + 1) % mixer->depth;
  if (mixer->filled < mixer->depth) mixer->filled++;
}

double ps_choose_mix(ps_anderson *mixer, const double *products) {
  const int newest = mixer->newest;
  for (int slot = 0; slot < mixer->filled; slot++) {
    mixer->gram[newest * PS_MAX_FIT + slot] = products[slot];
    mixer->gram[slot * PS_MAX_FIT + newest] = products[slot];
    mixer->mix[slot] = 1;
  }
  /* The least residual among mixes that sum to 1 lies along gram^-1 (1, ..., 1). */
  double sum = 0;
  if (products[newest] > 0 &&
      ps_solve_normal_equations(mixer->filled, mixer->gram, PS_MAX_FIT, mixer->mix))
    for (int slot = 0; slot < mixer->filled; slot++) sum += mixer->mix[slot];
  for (int slot = 0; slot < mixer->filled; slot++)
    mixer->mix[slot] = sum > 0 ? mixer->mix[slot] / sum : slot == newest;
  return sqrt(sum > 0 ? 1 / sum : products[newest]);
}

/* Memory sets the pace, and yields more to several streams at once than to one after another. */
void ps_mix(const ps_anderson *mixer, double *ring, size_t begin, size_t end, double *mixed) {
  enum { STREAMS = 3 };
  const size_t size = ps_start_of(mixer->spheres, end) - ps_start_of(mixer->spheres, begin);
  const double *row[STREAMS];
  double share[STREAMS];
  for (int slot = 0; slot < STREAMS; slot++) {
    row[slot] = ps_ring_row(mixer, ring, slot < mixer->filled ? slot : 0, begin);
    share[slot] = slot < mixer->filled ? mixer->mix[slot] : 0;
  }
#pragma omp simd
  for (size_t k = 0; k < size; k++)
    mixed[k] = share[0] * row[0][k] + share[1] * row[1][k] + share[2] * row[2][k];
  for (int slot = STREAMS; slot < mixer->filled; slot++)
    ps_add_scaled(size, mixer->mix[slot], ps_ring_row(mixer, ring, slot, begin), mixed);
}
