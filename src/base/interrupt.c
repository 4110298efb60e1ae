#include "base/interrupt.h"

#include <math.h>
#include <time.h>

/* The answer may have to wait for a lock, as Python's does. */
static const double seconds_between_asking = 0.05;

static bool is_time_to_ask(struct ps_interrupt *interrupt) {
  struct timespec clock;
  timespec_get(&clock, TIME_UTC);
  const double now = (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
  if (interrupt->asked_at == 0) interrupt->asked_at = now;
  if (fabs(now - interrupt->asked_at) < seconds_between_asking) return false;
  interrupt->asked_at = now;
  return true;
}

polsphere_status ps_check_interrupt(ps_fault *fault) {
  struct ps_interrupt *interrupt = fault->interrupt;
  if (!interrupt) return POLSPHERE_OK;
  if (!interrupt->granted && is_time_to_ask(interrupt) && interrupt->is_wanted(interrupt->context))
    __atomic_store_n(&interrupt->granted, true, __ATOMIC_RELAXED);
  if (!interrupt->granted) return POLSPHERE_OK;
  return ps_fail(fault, POLSPHERE_INTERRUPTED, "the call was interrupted");
}

bool ps_is_interrupted(ps_fault *fault, int thread) {
  if (thread == 0) return ps_check_interrupt(fault) != POLSPHERE_OK;
  return fault->interrupt && __atomic_load_n(&fault->interrupt->granted, __ATOMIC_RELAXED);
}
