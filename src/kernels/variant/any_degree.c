/* The kernels at any degree, as loops over the thread's scratch memory. */
#include "kernels/variant/interact.h"

void VARIANT(ps_any_degree)(const run *job) {
  const int degree = job->batches->degree;
  lane *rest = job->pass->scratch; /* ps_scratch_lanes() bounds what is carved */
  scratch room;
  room.spare = carve(&rest, 4 * degree + 2);
  room.bessel = carve(&rest, 2 * degree + 2);
  room.shift = carve(&rest, (degree + 1) * (2 * degree + 2));
  for (int side = 0; side < 2; side++) room.values[side] = carve(&rest, PADDED_SIZE(degree));
  room.workspaces = carve(&rest, WORKSPACE_LANES(degree));
  /* One batch at a time, since a run's workspaces would crowd the data cache. */
  for (int b = 0; b < job->count; b++)
    interact(job->pass->kind, degree, &(run){job->pass, job->law, job->batches + b, 1}, &room);
}
