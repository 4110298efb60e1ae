/* The kernel for each kind of pass. */
#ifndef PS_INTERACT_H
#define PS_INTERACT_H

#include "kernels/variant/monopoles.h"
#include "kernels/variant/multipoles.h"

PS_INLINE void interact(ps_pass_kind kind, int degree, const run *job, const scratch *room) {
  if (kind == PS_MONOPOLE_SWEEP)
    for (int b = 0; b < job->count; b++) sweep_monopoles(degree, job, &job->batches[b], room);
  else if (kind == PS_MONOPOLE_FORCE)
    for (int b = 0; b < job->count; b++) force_of_monopoles(degree, job, &job->batches[b], room);
  else if (degree == 0)
    for (int b = 0; b < job->count; b++)
      couple_two_monopoles(kind == PS_FORCE, job, &job->batches[b]);
  else
    couple_multipoles(degree, kind == PS_FORCE, job, room);
}

#endif
