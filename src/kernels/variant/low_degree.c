/* The kernels at the common degrees, as straight-line code. */
#define CONSTANT_DEGREE 1
#define TOP_DEGREE (LOW_DEGREES - 1)
#include "kernels/variant/monopoles.h"
#include "kernels/variant/multipoles.h"

PS_INLINE void interact(ps_pass_kind kind, int degree, const run *job) {
  if (degree == 0 && !ps_is_from_monopoles(kind)) {
    for (int b = 0; b < job->count; b++)
      couple_two_monopoles(kind == PS_FORCE, job, &job->batches[b]);
    return;
  }
  /* The radial parts are long chains of latency, which overlap only in a short loop. */
  radial parts[LONGEST_RUN];
  for (int b = 0; b < job->count; b++) {
    prefetch_rows(kind, degree, job->pass, &job->batches[b]);
    fill_radial(kind, degree, job->law, &job->batches[b], &parts[b]);
  }
  if (!ps_is_from_monopoles(kind)) {
    lane workspaces[LONGEST_RUN * WORKSPACE_LANES(TOP_DEGREE)];
    lane in_lab[PADDED_SIZE(TOP_DEGREE)];
    lane spare[4 * TOP_DEGREE + 2];
    lane shift[(TOP_DEGREE + 1) * (2 * TOP_DEGREE + 2)];
    couple_multipoles(degree, kind == PS_FORCE, job,
                      &(scratch){parts, workspaces, in_lab, spare, shift});
    return;
  }
  for (int b = 0; b < job->count; b++) {
    lane room[MONOPOLE_ROOM(TOP_DEGREE)];
    if (kind == PS_MONOPOLE_SWEEP)
      sweep_monopoles(degree, job->pass, &job->batches[b], &parts[b], room);
    else
      force_of_monopoles(degree, job->pass, &job->batches[b], &parts[b], room);
  }
}

#define EACH_DEGREE(DO, kind)                                                                      \
  DO(kind, 0) DO(kind, 1) DO(kind, 2) DO(kind, 3) DO(kind, 4) DO(kind, 5)
#define EACH_KERNEL(DO)                                                                            \
  EACH_DEGREE(DO, PS_SWEEP)                                                                        \
  EACH_DEGREE(DO, PS_MONOPOLE_SWEEP)                                                               \
  EACH_DEGREE(DO, PS_FORCE)                                                                        \
  EACH_DEGREE(DO, PS_MONOPOLE_FORCE)

#define DEFINE(kind, degree)                                                                       \
  static void kind##_##degree(const run *job) { interact(kind, degree, job); }
#define LIST(kind, degree) [kind][degree] = kind##_##degree,

EACH_KERNEL(DEFINE)

interaction *const VARIANT(ps_low_degree)[][LOW_DEGREES] = {EACH_KERNEL(LIST)};
