/* Monte Carlo: trials that start from a solution of the whole system, and keep it up to date. */
#ifndef PS_MOVES_H
#define PS_MOVES_H

#include "moves/relaxation.h"

/* It starts as all zeros, and must not be moved. */
typedef struct {
  ps_trial trial;
  ps_relaxation relaxation;
  uint64_t generation; /* of the plan that the records are for; 0 if they serve no longer */
  long until_solve;    /* trials to accept before the whole system is solved again */

  /* Each trial misses a little, mostly with one sign, which would add up over a long run. So what
   * a whole solve shows to be missing is handed back, within the error that a trial is allowed. */
  double debt;

  bool is_pending;
  double change, repaid; /* of the pending trial */
} ps_moves;

/* The operator must hold the solution's spheres. See ps_take_records() for `induced`. */
polsphere_status ps_take_up_solution(ps_moves *moves, ps_population *population, ps_operator *H,
                                     const double *induced, double energy);

static inline bool ps_moves_follow(const ps_moves *moves, const ps_plan *plan) {
  return moves->generation != 0 && moves->generation == plan->generation;
}

/* The spheres of the change must be sound enough to be placed. */
polsphere_status ps_try_change(ps_moves *moves, ps_change change, polsphere_trial *result);

/* A trial must be pending. */
void ps_accept_change(ps_moves *moves);

static inline size_t ps_moves_bytes(const ps_moves *moves) {
  return moves->trial.patch.runtime.pool.bytes;
}

static inline void ps_free_moves(ps_moves *moves) {
  ps_pool_free(&moves->trial.patch.runtime.pool);
}

#endif
