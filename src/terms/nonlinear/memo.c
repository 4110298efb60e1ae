#include "terms/nonlinear/memo.h"

#include <string.h>

struct ps_memo_entry {
  struct ps_memo_entry *next;
  uint64_t key;
  double numbers[];
};

/* A lack of memory costs only time. */
static void keep(ps_memo *memo, ps_question question, const double *result) {
  const size_t bytes = question.count * sizeof *result;
  /* NOLINTNEXTLINE(bugprone-sizeof-expression): it is an array of pointers. */
  if (!PS_RESERVE(&memo->pool, memo->lists, PS_MEMO_LISTS)) return;
  struct ps_memo_entry *entry = ps_reserve(&memo->pool, NULL, 1, sizeof *entry + bytes);
  if (!entry) return;
  struct ps_memo_entry **list = &memo->lists[question.key % PS_MEMO_LISTS];
  *entry = (struct ps_memo_entry){*list, question.key};
  memcpy(entry->numbers, result, bytes);
  *list = entry;
}

polsphere_status ps_recall(ps_memo *memo, ps_fault *fault, ps_question question, double *result) {
  const struct ps_memo_entry *entry =
      memo->lists ? memo->lists[question.key % PS_MEMO_LISTS] : NULL;
  while (entry && entry->key != question.key) entry = entry->next;
  if (entry) {
    memcpy(result, entry->numbers, question.count * sizeof *result);
    return POLSPHERE_OK;
  }
  PS_TRY(question.solve(question.context, result));
  if (fault->status == POLSPHERE_OK) keep(memo, question, result);
  return POLSPHERE_OK;
}

void ps_clear_memo(ps_memo *memo) {
  ps_pool_free(&memo->pool);
  *memo = (ps_memo){0};
}
