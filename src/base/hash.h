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

#endif
