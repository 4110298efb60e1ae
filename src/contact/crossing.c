#include "contact/crossing.h"

#include "math/dense.h"

#include <string.h>

polsphere_status ps_reserve_crossing(ps_runtime *runtime, size_t waves, size_t sources,
                                     ps_crossing *crossing) {
  ps_pool *pool = &runtime->pool;
  for (int side = 0; side < 2; side++) {
    PS_RESERVE(pool, crossing->reflection[side], waves * waves);
    PS_RESERVE(pool, crossing->emitted[side], waves * sources);
    PS_RESERVE(pool, crossing->reflected[side], waves * sources);
  }
  PS_RESERVE(pool, crossing->round_trip, waves * waves);
  PS_RESERVE(pool, crossing->spare, waves * sources);
  PS_RESERVE(pool, crossing->pivots, waves);
  return ps_check_memory(runtime);
}

static void cross_half_the_gap(double kappa, const ps_waves *waves, const ps_reflector reflector[2],
                               double gap, ps_crossing *at) {
  const int used = at->used;
  const int laid = waves->count;
  const double screening = exp(-kappa * gap);
  double decay[PS_MOST_WAVES];
  for (int k = 0; k < used; k++) decay[k] = exp(-0.5 * waves->excess[k] * gap);
  for (int side = 0; side < 2; side++) {
    for (int column = 0; column < used; column++)
      for (int k = 0; k < used; k++)
        at->reflection[side][column * used + k] =
            screening * decay[column] * decay[k] * reflector[side].reflection[column * laid + k];
    memset(at->emitted[side], 0, (size_t)(used * ps_all_sources(at)) * sizeof(double));
    double *own = at->emitted[side] + side * at->sources[0] * used;
    for (int column = 0; column < at->sources[side]; column++)
      for (int k = 0; k < used; k++)
        own[column * used + k] = decay[k] * reflector[side].emission[column * laid + k];
  }
}

static bool reflect_back_and_forth(ps_crossing *at) {
  const int used = at->used;
  const int sources = ps_all_sources(at);
  double *const *R = at->reflection;
  double *const *reflected = at->reflected;
  memcpy(at->spare, at->emitted[1], (size_t)(used * sources) * sizeof(double));
  ps_multiply(used, sources, used, 1, R[1], at->emitted[0], 1, at->spare);
  ps_multiply(used, sources, used, 1, R[0], at->spare, 0, reflected[0]);
  ps_multiply(used, used, used, -1, R[0], R[1], 0, at->round_trip);
  for (int k = 0; k < used; k++) at->round_trip[k * used + k] += 1;
  if (!ps_solve_linear(used, sources, at->round_trip, at->pivots, reflected[0])) return false;
  ps_multiply(used, sources, used, 1, R[1], at->emitted[0], 0, reflected[1]);
  ps_multiply(used, sources, used, 1, R[1], reflected[0], 1, reflected[1]);
  return true;
}

bool ps_cross_gap(double kappa, const ps_waves *waves, const ps_reflector reflector[2], double gap,
                  ps_crossing *crossing) {
  cross_half_the_gap(kappa, waves, reflector, gap, crossing);
  return reflect_back_and_forth(crossing);
}
