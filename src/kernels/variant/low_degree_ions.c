/* The kernels for a sphere and a point ion at the common degrees, as straight-line code. */
#define CONSTANT_DEGREE 1
#define TOP_DEGREE (LOW_DEGREES - 1)
#include "kernels/variant/ions.h"

PS_INLINE void interact(bool with_force, int degree, const run *job) {
  radial parts[LONGEST_RUN];
  for (int b = 0; b < job->count; b++)
    fill_radial(with_force ? PS_MONOPOLE_FORCE : PS_MONOPOLE_SWEEP, degree, job->law,
                &job->batches[b], &parts[b]);
  for (int b = 0; b < job->count; b++) {
    lane room[MONOPOLE_ROOM(TOP_DEGREE)];
    couple_with_ion(degree, with_force, job, &job->batches[b], &parts[b], room);
  }
}

#define EACH_DEGREE(DO, kind) DO(kind, 1) DO(kind, 2) DO(kind, 3) DO(kind, 4) DO(kind, 5)
#define EACH_KERNEL(DO) EACH_DEGREE(DO, PS_SWEEP) EACH_DEGREE(DO, PS_FORCE)

#define DEFINE(kind, degree)                                                                       \
  static void kind##_##degree(const run *job) { interact((kind) == PS_FORCE, degree, job); }
#define LIST(kind, degree) [kind][degree] = kind##_##degree,

EACH_KERNEL(DEFINE)

interaction *const VARIANT(ps_low_degree_ions)[][LOW_DEGREES] = {EACH_KERNEL(LIST)};
