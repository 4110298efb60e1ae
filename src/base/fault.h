/* A failure, kept until the caller asks for its message. */
#ifndef PS_FAULT_H
#define PS_FAULT_H

#include "polsphere.h"

typedef struct {
  polsphere_status status;
  char message[1024];
  struct ps_interrupt *interrupt; /* NULL if nobody may interrupt this call */
} ps_fault;

/* Records a failure, unless one is there already, and returns the status that is recorded. */
polsphere_status ps_fail(ps_fault *fault, polsphere_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#define ps_refuse(fault, ...) ps_fail(fault, POLSPHERE_BAD_INPUT, __VA_ARGS__)

/* Returns from the calling function with the status of a step that failed. */
#define PS_TRY(step)                                                                               \
  do {                                                                                             \
    const polsphere_status step_status = (step);                                                   \
    if (step_status != POLSPHERE_OK) return step_status;                                           \
  } while (0)

static inline void ps_forget_fault(ps_fault *fault) {
  fault->status = POLSPHERE_OK;
  fault->message[0] = '\0';
}

#endif
