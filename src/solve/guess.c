#include "solve/guess.h"

#include "math/vector3.h"

#include <float.h>

static void put_guesses(void *job, ps_slice slice) {
  for (size_t i = slice.begin; i < slice.end; i++) ps_put_guess(job, i);
}

void ps_guess_again(ps_iteration *iteration) {
  ps_for_each(iteration->H->runtime, iteration->H->spheres.owned, put_guesses, iteration);
  iteration->guess_is_zero = false;
}

void ps_guess_zero(ps_iteration *iteration) {
  memset(iteration->guess, 0, ps_numbers(&iteration->H->spheres) * sizeof(double));
  ps_guess_again(iteration);
  iteration->guess_is_zero = true;
}

/* Plans scale their moments differently, but agree on the surface potentials. */
void ps_guess_from(ps_iteration *iteration, const ps_iteration *other) {
  ps_guess_zero(iteration);
  if (!other || !other->H || ps_order_to_sum(other->H->plan) != POLSPHERE_ORDER_INF) return;
  const ps_spheres *from = &other->H->spheres;
  const ps_spheres *to = &iteration->H->spheres;
  for (size_t i = 0; i < to->owned; i++)
    for (size_t k = 0; k < ps_size_of(from, i) && k < ps_size_of(to, i); k++) {
      const double scale = sqrt(ps_weight(from, i)[k] / ps_weight(to, i)[k]);
      if (isfinite(scale)) ps_guess_of(iteration, i)[k] = scale * ps_guess_of(other, i)[k];
    }
  ps_guess_again(iteration);
}

static void predict_guesses(void *job, ps_slice slice) {
  const ps_iteration *iteration = job;
  for (size_t i = slice.begin; i < slice.end; i++) {
    slice.sums[0] += !ps_predict(&iteration->history, i, ps_guess_of(iteration, i));
    ps_put_guess(iteration, i);
  }
}

void ps_guess_from_history(ps_iteration *iteration) {
  ps_sum_over(iteration->H->runtime, iteration->H->spheres.owned, predict_guesses, iteration,
              &iteration->fit[PS_FIT_CHANGED], 1);
  iteration->guess_is_zero = false;
}

void ps_answer_for_sphere(const ps_iteration *iteration, size_t i, const double *field,
                          const double *update) {
  const ps_spheres *spheres = &iteration->H->spheres;
  const ps_answer *answer = iteration->answer;
  const size_t size = ps_size_of(spheres, i);
  if (answer->wants_fields)
    memcpy(answer->fields + ps_start_of(spheres, i), field, size * sizeof *field);
  if (ps_response_varies(iteration->H, i))
    answer->polarization[i] = ps_dot_rows(size, update, field);
  if (!answer->wants_energy) return;
  /* Adding the residual to the fixed moments makes the energy's error second order in it. */
  const double correction =
      ps_dot_rows(size, update, field) - ps_dot_rows(size, ps_guess_of(iteration, i), field);
  answer->energy[i] = 0.5 * (ps_dot_source(spheres, i, field) + correction);
}

bool ps_is_within(const ps_iteration *iteration, double tol) {
  return iteration->answer->report.residual <= tol ||
         iteration->residual_norm <= ps_square(4 * DBL_EPSILON) * iteration->H->totals.source_norm;
}

bool ps_is_continuous(const ps_iteration *iteration) {
  return ps_continues(&iteration->history, iteration->fit, iteration->H->totals.spheres,
                      iteration->H->plan->settings.kappa);
}
