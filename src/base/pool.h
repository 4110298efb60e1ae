/* Arrays that grow as they must, are counted, and are freed together. */
#ifndef PS_POOL_H
#define PS_POOL_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
  struct ps_block *blocks;
  size_t bytes;
  size_t refused; /* the size of a request that failed, or 0 */
} ps_pool;

/* Returns array, which may be NULL, if it holds count elements. Otherwise frees it and returns a
 * larger one, zeroed and aligned to a cache line, or NULL if memory ran out. */
void *ps_reserve(ps_pool *pool, void *array, size_t count, size_t size);
#define PS_RESERVE(pool, array, count) ((array) = ps_reserve(pool, array, count, sizeof *(array)))

/* The same for an array that is filled bit by bit: it keeps its contents, and doubles. If memory
 * runs out, it is returned as it was. */
void *ps_extend(ps_pool *pool, void *array, size_t count, size_t size);
#define PS_EXTEND(pool, array, count) ((array) = ps_extend(pool, array, count, sizeof *(array)))

/* Frees one array, which may be NULL. */
void ps_release(ps_pool *pool, void *array);
#define PS_RELEASE(pool, array) (ps_release(pool, array), (array) = NULL)

/* In bytes. */
size_t ps_capacity(void *array);

void ps_pool_free(ps_pool *pool);

#endif
