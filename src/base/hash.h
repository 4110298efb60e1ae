/* A fingerprint that tells whether some data have changed. It is never stored. */
#ifndef PS_HASH_H
#define PS_HASH_H

#include <stdint.h>
#include <string.h>

#define PS_FIRST_HASH 0xcbf29ce484222325U

/* After FNV-1a, eight bytes at a time. The data must have no padding. */
static inline uint64_t ps_hash_in(uint64_t key, const void *data, size_t bytes) {
  for (size_t k = 0; k < bytes; k += sizeof key) {
    uint64_t word = 0;
    memcpy(&word, (const char *)data + k, bytes - k < sizeof word ? bytes - k : sizeof word);
    key = (key ^ word) * 0x100000001b3U;
    key ^= key >> 32;
  }
  return key;
}

/* Every bit of the result depends on every bit of the position. */
static inline uint64_t ps_hash_position(const double position[3]) {
  const uint64_t hash = ps_hash_in(PS_FIRST_HASH, position, 3 * sizeof *position);
  const uint64_t mixed = (hash ^ hash >> 32) * 0x9e3779b97f4a7c15U;
  return mixed ^ mixed >> 32;
}

#endif
