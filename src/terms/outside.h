/* What the terms share whose field Le does not come from the spheres.
 *
 * It turns the source into Gs = G0 + T Le, and adds energies of one body. The solver sees only
 * G = Gs + T H G. Everything here is over the unit of energy.
 */
#ifndef PS_OUTSIDE_H
#define PS_OUTSIDE_H

#include "terms/term.h"

/* Each takes the sources as the one before has left them. */
typedef struct ps_outside_field {
  const struct ps_outside_field *before; /* or NULL */
  ps_spheres *spheres;
  size_t size;        /* numbers in a sphere's Le */
  bool needs_fields;  /* the force acts on moments that the other spheres induce, too */
  bool is_plane_wave; /* its degree 0 is zero only where all are */
  double *incident;   /* [owned][size] Le */
  double *response;   /* [kinds][size] T; NULL for the solver's own */
  double *fixed;      /* [owned][source_size] the sources without it */
} ps_outside_field;

/* Makes room for a field of the size that is set, clears it, and lends it to the configuration. */
polsphere_status ps_open_outside_field(ps_outside_field *outside, ps_configuration *configuration);

/* Makes the sources those without it, plus T Le. */
void ps_polarize(ps_outside_field *outside, ps_runtime *runtime);

static inline double *ps_outside_incident(const ps_outside_field *outside, size_t i) {
  return outside->incident + i * outside->size;
}

static inline const double *ps_outside_response(const ps_outside_field *outside, size_t i) {
  if (!outside->response) return ps_response(outside->spheres, i);
  return outside->response + (size_t)outside->spheres->kind[i] * outside->size;
}

/* Number k of the sum of a field, which may be NULL, and those before it. */
static inline double ps_all_outside_fields(const ps_outside_field *last, size_t i, size_t k) {
  double sum = 0;
  for (; last; last = last->before) sum += k < last->size ? ps_outside_incident(last, i)[k] : 0;
  return sum;
}

/* The first numbers of G = Gs + T field. */
void ps_find_moments(const ps_outside_field *outside, const double *fields, size_t i, size_t size,
                     double *moments);

/* Adds G0 . Le + Le . T Le / 2 to each sphere's energy. */
void ps_add_outside_energies(const ps_outside_field *outside, const ps_plan *plan,
                             const ps_results *results);

static inline void ps_add_to_first_order(const ps_plan *plan, const ps_results *results,
                                         double energy) {
  if (results->output->order_energy && plan->settings.order != POLSPHERE_ORDER_INF)
    results->output->order_energy[0] += ps_energy_unit(plan) * energy;
}

/* Adds an energy of one body, which counts toward the first order. */
static inline void ps_add_own_energy(const ps_plan *plan, const ps_results *results, size_t i,
                                     double energy) {
  results->energy[i] += energy;
  ps_add_to_first_order(plan, results, energy);
}

#endif
