#include "base/pool.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { CACHE_LINE = 64 };

struct ps_block {
  struct ps_block *next, *previous;
  size_t capacity;
};

/* A pointer to the block sits just before its array. */
static struct ps_block **owner_of(void *array) { return (struct ps_block **)array - 1; }

size_t ps_capacity(void *array) { return array ? (*owner_of(array))->capacity : 0; }

void ps_release(ps_pool *pool, void *array) {
  if (!array) return;
  struct ps_block *block = *owner_of(array);
  *(block->previous ? &block->previous->next : &pool->blocks) = block->next;
  if (block->next) block->next->previous = block->previous;
  pool->bytes -= block->capacity;
  free(block);
}

void *ps_reserve(ps_pool *pool, void *array, size_t count, size_t size) {
  const size_t needed = size > 0 && count > SIZE_MAX / 4 / size ? SIZE_MAX / 4 : count * size;
  if (array && ps_capacity(array) >= needed) return array;
  ps_release(pool, array);

  /* The headroom absorbs the fluctuating numbers of ghosts and pairs. */
  const size_t capacity = needed + needed / 16 + 1024;
  const size_t header = sizeof(struct ps_block) + sizeof(struct ps_block *) + CACHE_LINE;
  struct ps_block *block = calloc(1, header + capacity);
  if (!block) {
    pool->refused = capacity;
    return NULL;
  }
  *block = (struct ps_block){.next = pool->blocks, .capacity = capacity};
  if (block->next) block->next->previous = block;
  pool->blocks = block;
  pool->bytes += capacity;

  char *start = (char *)block + header;
  array = start - (uintptr_t)start % CACHE_LINE;
  *owner_of(array) = block;
  return array;
}

void *ps_extend(ps_pool *pool, void *array, size_t count, size_t size) {
  if (array && ps_capacity(array) >= count * size) return array;
  void *larger = ps_reserve(pool, NULL, 2 * count, size);
  if (!larger) return array;
  if (array) memcpy(larger, array, ps_capacity(array));
  ps_release(pool, array);
  return larger;
}

void ps_pool_free(ps_pool *pool) {
  for (struct ps_block *block = pool->blocks, *next = NULL; block; block = next) {
    next = block->next;
    free(block);
  }
  *pool = (ps_pool){0};
}
