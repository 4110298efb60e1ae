#include "solver/problem.h"

#include "math/scalar.h"

#include <math.h>
#include <stdint.h>

polsphere_status ps_load_problem(ps_problem *problem, int degree, const polsphere_system *system,
                                 const polsphere_output *output) {
  /* The kernels address rows with 32 bits. */
  const double limit =
      floor((double)UINT32_MAX / (ps_size(degree) + PS_WIDEST_VECTOR / (double)sizeof(float))) - 1;
  const double count = (double)system->owned + system->ghosts;
  if (count > limit)
    return ps_fail(problem->runtime->fault, POLSPHERE_OUT_OF_MEMORY,
                   "one process holds %.0f spheres and ghosts, but at nmax %d the limit is %.0f; "
                   "use more processes or a lower nmax",
                   count, problem->plan->summary.nmax, limit);

  problem->output = *output;
  problem->report = (polsphere_report){0};
  problem->crowding_measured = false;
  problem->spheres.degree = degree;
  problem->coupling.runtime = problem->runtime;
  problem->coupling.spheres = &problem->spheres;
  problem->coupling.pairs = &problem->pairs;
  PS_TRY(ps_load_spheres(problem->runtime, problem->plan, system, &problem->spheres));
  return ps_load_pairs(problem->runtime, problem->plan, system, &problem->spheres, &problem->pairs);
}

polsphere_status ps_bind(ps_problem *problem, bool single) {
  return ps_bind_coupling(&problem->coupling, problem->plan, &problem->output,
                          single ? problem->typical_moment : 0);
}

polsphere_status ps_apply(ps_problem *problem, ps_pass_request request) {
  if (request.kind != PS_MONOPOLE_SWEEP) ps_share_moments(&problem->coupling, 0);
  ps_run_pass(&problem->coupling, request);
  if (problem->crowding_measured) return POLSPHERE_OK;
  problem->crowding_measured = true;
  return ps_measure_crowding(&problem->coupling, &problem->crowding);
}

void ps_write_torque(const ps_problem *problem, size_t i, const double *field) {
  if (!problem->output.torque) return;
  const ps_plan *plan = problem->plan;
  const double *source = ps_source(&problem->spheres, i);
  double rate[3] = {0};
  for (int n = 1; n <= plan->source_degree; n++)
    add_spin_rate(n, plan->tables, source + ps_index(n, 0), field + ps_index(n, 0), rate);
  for (size_t d = 0; d < 3; d++)
    problem->output.torque[3 * i + d] = -ps_energy_unit(plan) * rate[d];
}

polsphere_status ps_reduce_problem(const ps_problem *problem, double *sums, int count) {
  sums[PS_OVERLAPS] = problem->crowding.overlaps;
  sums[PS_SPHERES] = problem->spheres.present;
  sums[PS_SOURCE_NORM] = problem->spheres.source_norm;
  sums[PS_TOO_FAR_FOR_FLOATS] = ps_is_too_far_for_floats(problem->plan, &problem->spheres);
  return ps_reduce(problem->runtime, sums, count, POLSPHERE_SUM);
}

static double typical_moment(const ps_plan *plan, const double *sums) {
  if (sums[PS_TOO_FAR_FOR_FLOATS] > 0 || sums[PS_SPHERES] == 0) return 0;
  return plan->summary.largest_radius * sqrt(sums[PS_SOURCE_NORM] / sums[PS_SPHERES]);
}

bool ps_floats_were_safe(const ps_problem *problem, const double *sums) {
  if (!problem->coupling.single) return true;
  const double change = typical_moment(problem->plan, sums) / problem->typical_moment;
  return change > 1e-3 && change < 1e3;
}

void ps_finish_problem(ps_problem *problem, const double *sums) {
  if (sums[PS_OVERLAPS] > 0) ps_add_crowding_forces(&problem->coupling, &problem->crowding);
  ps_take_forces(&problem->coupling, ps_energy_unit(problem->plan), &problem->output);
  problem->report.overlaps = sums[PS_OVERLAPS];
  problem->report.smallest_gap = problem->coupling.smallest_gap;
  problem->typical_moment = typical_moment(problem->plan, sums);
}
