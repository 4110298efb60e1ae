/* The kernel for each kind of pass. */
#ifndef PS_INTERACT_H
#define PS_INTERACT_H

#include "kernels/variant/monopoles.h"
#include "kernels/variant/multipoles.h"

PS_INLINE void interact(ps_pass_kind kind, int degree, const ps_pass *pass, const constants *law,
                        const batch *pairs, const workspace *work) {
  if (kind == PS_MONOPOLE_SWEEP)
    sweep_monopoles(degree, pass, law, pairs, work);
  else if (kind == PS_MONOPOLE_FORCE)
    force_of_monopoles(degree, pass, law, pairs, work);
  else
    couple_multipoles(degree, kind == PS_FORCE, pass, law, pairs, work);
}

#endif
