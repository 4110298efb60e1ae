/* The caller's wish to end a long call. Every long loop asks, and the call then fails. */
#ifndef PS_INTERRUPT_H
#define PS_INTERRUPT_H

#include "base/fault.h"

struct ps_interrupt {
  bool (*is_wanted)(void *context);
  void *context;
  double asked_at; /* in seconds; 0 before this call's first look at the clock */
  bool granted;    /* other threads read it */
};

/* On the calling thread. Records the fault if the call is to end, and returns its status. */
polsphere_status ps_check_interrupt(ps_fault *fault);

/* The same for any thread of a loop, of which only the first asks. */
bool ps_is_interrupted(ps_fault *fault, int thread);

/* On the calling thread. Whether some fault has made further work pointless. */
static inline bool ps_has_failed(ps_fault *fault) {
  ps_check_interrupt(fault);
  return fault->status != POLSPHERE_OK;
}

#endif
