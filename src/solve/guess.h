/* A guess at the induced moments, and what is known of it.
 *
 * The update of a guess is T H (G0 + guess), and its residual is the update less the guess.
 */
#ifndef PS_GUESS_H
#define PS_GUESS_H

#include "solve/answer.h"
#include "solve/history.h"

typedef struct {
  ps_operator *H;
  ps_answer *answer;
  ps_history history;
  double *guess;
  bool guess_is_zero;
  bool keeps_residual; /* the goal is the history's residual, which is taken off every update */
  bool records;        /* each force pass writes its update to the history */
  bool has_fit;
  double fit[PS_FIT_SUMS];            /* of the first force pass, over all processes */
  double induced_norm, residual_norm; /* squared, of surface potentials */
} ps_iteration;

static inline double *ps_guess_of(const ps_iteration *iteration, size_t i) {
  return iteration->guess + ps_start_of(&iteration->H->spheres, i);
}

static inline void ps_put_guess(const ps_iteration *iteration, size_t i) {
  ps_put_moments(iteration->H, i, 1, ps_guess_of(iteration, i));
}

/* Each leaves the guess in the operator. */
void ps_guess_zero(ps_iteration *iteration);
void ps_guess_from_history(ps_iteration *iteration);
void ps_guess_again(ps_iteration *iteration);

/* The same, from the guess for these spheres under another plan; zero if that has none, or is NULL.
 */
void ps_guess_from(ps_iteration *iteration, const ps_iteration *other);

/* After a force pass: writes a sphere's part of the answer. */
void ps_answer_for_sphere(const ps_iteration *iteration, size_t i, const double *field,
                          const double *update);

/* Whether the residual is at most this, or is only the rounding of the fixed moments. */
bool ps_is_within(const ps_iteration *iteration, double tol);

/* Whether this step continues the trajectory in the history. Known only after a force pass. */
bool ps_is_continuous(const ps_iteration *iteration);

#endif
