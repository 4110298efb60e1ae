/* What every layer needs from its surroundings: memory, faults, threads and the other processes. */
#ifndef PS_RUNTIME_H
#define PS_RUNTIME_H

#include "base/interrupt.h"
#include "base/pool.h"

#include <stdint.h>

enum { PS_MAX_THREADS = 1024, PS_MAX_SUMS = 128 };

typedef struct {
  ps_pool pool;
  ps_fault *fault;
  const polsphere_host *host;
  uint64_t plans_made;
  int threads;
  double *thread_sums; /* [threads][PS_MAX_SUMS] */
} ps_runtime;

polsphere_status ps_set_threads(ps_runtime *runtime, int threads);

/* Fails if a reservation since the last check did. */
polsphere_status ps_check_pool(ps_pool *pool, ps_fault *fault);

static inline polsphere_status ps_check_memory(ps_runtime *runtime) {
  return ps_check_pool(&runtime->pool, runtime->fault);
}

/* Records bad input of one sphere. The process must go on to the next ps_reduce() all the same, or
 * the others would wait for it. */
void ps_blame(ps_runtime *runtime, int sphere, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

static inline bool ps_is_alone(const ps_runtime *runtime) { return !runtime->host->reduce; }

/* Combines values over the processes, and fails on all if one has recorded a fault. The array needs
 * room for count + 1 numbers. */
polsphere_status ps_reduce(ps_runtime *runtime, double *values, int count, polsphere_reduction how);

/* Both do nothing in a lone process, where the pairs lead straight to the owners. */
void ps_fill_ghosts(const ps_runtime *runtime, polsphere_rows rows);
void ps_fold_ghosts(const ps_runtime *runtime, polsphere_rows rows);

/* One thread's part of a loop. */
typedef struct {
  int thread;
  size_t begin, end;
  double *sums; /* start at zero */
} ps_slice;

typedef void ps_task(void *job, ps_slice slice);

/* Divides count items among the threads, and adds their first sum_count sums to those given. */
void ps_sum_over(const ps_runtime *runtime, size_t count, ps_task *task, void *job, double *sums,
                 int sum_count);

static inline void ps_for_each(const ps_runtime *runtime, size_t count, ps_task *task, void *job) {
  ps_sum_over(runtime, count, task, job, NULL, 0);
}

#endif
