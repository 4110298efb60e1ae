/* `order inf` and `sweeps N`: the full solution, by the least effort that reaches it. */
#ifndef PS_FULL_SOLUTION_H
#define PS_FULL_SOLUTION_H

#include "solve/direct.h"
#include "solve/iterate.h"

typedef struct {
  ps_iteration iteration;
  ps_convergence convergence;
  ps_direct direct;

  /* What this trajectory has shown. */
  bool is_hard, needs_exact_passes;
  int extra_sweeps; /* where the accuracy covers what `sweeps N` leaves */
} ps_full_solution;

/* Collective. Starts from the history, if the settings ask for that, and adds to it. */
polsphere_status ps_solve_from_history(ps_full_solution *solution, ps_operator *H,
                                       const polsphere_system *system, ps_answer *answer);

/* Collective. Keeps no history. Given the step of a nearby system or plan, it starts from that and
 * takes the short cuts of a timestep. */
polsphere_status ps_solve_afresh(ps_full_solution *solution, ps_operator *H,
                                 const ps_full_solution *nearby, ps_answer *answer);

/* Frees what no later solve reads, so that a measurement may use the memory. */
void ps_drop_scratch(ps_full_solution *solution, ps_pool *pool);

static inline ps_history *ps_history_of(ps_full_solution *solution) {
  return &solution->iteration.history;
}

#endif
