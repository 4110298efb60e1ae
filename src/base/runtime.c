#include "base/runtime.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#ifdef _OPENMP
#include <omp.h>
#else
static int omp_get_thread_num(void) { return 0; }
static int omp_get_num_threads(void) { return 1; }
#endif

/* Clang's runtime starts afresh after a fork by itself. */
void polsphere_release_threads(void) {
#if defined(_OPENMP) && __GNUC__ >= 9
  omp_pause_resource_all(omp_pause_soft);
#endif
}

polsphere_status ps_set_threads(ps_runtime *runtime, int threads) {
  runtime->threads = threads;
  PS_RESERVE(&runtime->pool, runtime->thread_sums, (size_t)threads * PS_MAX_SUMS);
  return ps_check_memory(runtime);
}

polsphere_status ps_check_pool(ps_pool *pool, ps_fault *fault) {
  const size_t refused = pool->refused;
  if (refused == 0) return POLSPHERE_OK;
  pool->refused = 0;
  fault->status = POLSPHERE_OK; /* this fault outranks any that waits for a reduction */
  return ps_fail(fault, POLSPHERE_OUT_OF_MEMORY,
                 "no memory for %.3g GB beyond the %.3g GB in use; lower nmax, the order, the "
                 "cutoff or the threads, or use more processes",
                 1e-9 * (double)refused, 1e-9 * (double)pool->bytes);
}

void ps_blame(ps_runtime *runtime, int sphere, const char *format, ...) {
  if (runtime->fault->status != POLSPHERE_OK) return;
  char name[64];
  snprintf(name, sizeof name, "sphere %d", sphere);
  if (runtime->host->name) runtime->host->name(runtime->host->context, sphere, name, sizeof name);
  char complaint[512];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(complaint, sizeof complaint, format, arguments);
  va_end(arguments);
  ps_refuse(runtime->fault, "%s %s", name, complaint);
}

polsphere_status ps_reduce(ps_runtime *runtime, double *values, int count,
                           polsphere_reduction how) {
  ps_check_interrupt(runtime->fault);
  values[count] = runtime->fault->status != POLSPHERE_OK;
  if (!ps_is_alone(runtime)) runtime->host->reduce(runtime->host->context, values, count + 1, how);
  if (values[count] == 0) return POLSPHERE_OK;
  return ps_fail(runtime->fault, POLSPHERE_FAILED_ELSEWHERE, "another process has failed");
}

void ps_fill_ghosts(const ps_runtime *runtime, polsphere_rows rows) {
  if (!ps_is_alone(runtime)) runtime->host->owners_to_ghosts(runtime->host->context, rows);
}

void ps_fold_ghosts(const ps_runtime *runtime, polsphere_rows rows) {
  if (!ps_is_alone(runtime)) runtime->host->ghosts_to_owners(runtime->host->context, rows);
}

static void run_slice(const ps_runtime *runtime, size_t count, ps_task *task, void *job,
                      int thread) {
  const size_t threads = (size_t)runtime->threads;
  const ps_slice slice = {.thread = thread,
                          .begin = count * (size_t)thread / threads,
                          .end = count * (size_t)(thread + 1) / threads,
                          .sums = runtime->thread_sums + (size_t)thread * PS_MAX_SUMS};
  memset(slice.sums, 0, PS_MAX_SUMS * sizeof *slice.sums);
  task(job, slice);
}

void ps_sum_over(const ps_runtime *runtime, size_t count, ps_task *task, void *job, double *sums,
                 int sum_count) {
  if (runtime->threads == 1) {
    run_slice(runtime, count, task, job, 0); /* even a team of one would allocate */
  } else {
    /* Not a parallel for, in which Clang's runtime allocates. The team may be smaller than asked.
     */
#pragma omp parallel num_threads(runtime->threads)
    for (int thread = omp_get_thread_num(); thread < runtime->threads;
         thread += omp_get_num_threads())
      run_slice(runtime, count, task, job, thread);
  }
  for (size_t thread = 0; thread < (size_t)runtime->threads; thread++)
    for (int k = 0; k < sum_count; k++) sums[k] += runtime->thread_sums[thread * PS_MAX_SUMS + k];
}
