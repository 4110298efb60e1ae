/* One configuration, ready for sweeps, and the steps that the series and the solver share. */
#ifndef PS_PROBLEM_H
#define PS_PROBLEM_H

#include "math/rows.h"
#include "solver/crowding.h"
#include "solver/precision.h"

/* The sums that lead every reduction. */
enum { PS_OVERLAPS, PS_SPHERES, PS_SOURCE_NORM, PS_TOO_FAR_FOR_FLOATS, PS_COMMON_SUMS };

typedef struct {
  ps_runtime *runtime;
  const ps_plan *plan;
  polsphere_output output;
  polsphere_report report;

  ps_spheres spheres;
  ps_pairs pairs;
  ps_coupling coupling;
  ps_crowding crowding;
  bool crowding_measured;
  double typical_moment; /* of the last step, to scale floats by; 0 where they are not safe */
} ps_problem;

/* Collective. The degree may change only with the plan. Bad spheres fail the next reduction. */
polsphere_status ps_load_problem(ps_problem *problem, int degree, const polsphere_system *system,
                                 const polsphere_output *output);

/* What a timestep may do in single precision. Nothing else may use it. */
static inline ps_float_use ps_usable_floats(const ps_problem *problem) {
  return problem->typical_moment > 0 ? ps_allowed_floats(problem->plan) : PS_NO_FLOATS;
}

/* Readies the coupling at one precision. The moments must then be put again. */
polsphere_status ps_bind(ps_problem *problem, bool single);

/* Collective. Runs a pass on the moments in slot 0. The first also measures the crowding. */
polsphere_status ps_apply(ps_problem *problem, ps_pass_request request);

/* The kind of sweep for the fixed moments alone. */
static inline ps_pass_kind ps_first_sweep(const ps_problem *problem) {
  return problem->spheres.source_size == 1 ? PS_MONOPOLE_SWEEP : PS_SWEEP;
}

/* induced = T field */
static inline void ps_respond(const ps_problem *problem, size_t i, const double *field,
                              double *induced) {
  const double *response = ps_response(&problem->spheres, i);
  const double damping = problem->crowding.damping[i];
#pragma omp simd
  for (int k = 0; k < problem->spheres.size; k++) induced[k] = damping * response[k] * field[k];
}

/* Takes a sphere's field out of the coupling, and responds to it. */
static inline void ps_take_induced(const ps_problem *problem, size_t i, double *induced) {
  ps_take_field(&problem->coupling, i, induced);
  ps_respond(problem, i, induced, induced);
}

/* Writes the torque of the whole incident field on a sphere's fixed charges, if it is wanted. */
void ps_write_torque(const ps_problem *problem, size_t i, const double *field);

/* Collective. Fills in the common sums, and reduces them with the caller's own after them. */
polsphere_status ps_reduce_problem(const ps_problem *problem, double *sums, int count);

/* Single precision is chosen on the last step's sums. Tells whether this step's bear that out. */
bool ps_floats_were_safe(const ps_problem *problem, const double *sums);

/* Collective. Completes the forces and the report, given the reduced sums. */
void ps_finish_problem(ps_problem *problem, const double *sums);

#endif
