/* Costly results. Each is known by a hash of its whole problem, so none goes stale. */
#ifndef PS_NONLINEAR_MEMO_H
#define PS_NONLINEAR_MEMO_H

#include "base/runtime.h"

enum { PS_MEMO_LISTS = 256 };

/* It starts as all zeros. */
typedef struct {
  ps_pool pool;
  struct ps_memo_entry **lists; /* [PS_MEMO_LISTS] */
} ps_memo;

typedef struct {
  uint64_t key;
  size_t count; /* of the numbers in its result */
  polsphere_status (*solve)(void *context, double *result);
  void *context;
} ps_question;

/* Solves it unless it is known. What is found while a fault waits is not kept. */
polsphere_status ps_recall(ps_memo *memo, ps_fault *fault, ps_question question, double *result);

void ps_clear_memo(ps_memo *memo);

#endif
