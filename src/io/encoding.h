/* The one place that knows how editors and operating systems store text. */
#ifndef PS_ENCODING_H
#define PS_ENCODING_H

#include "base/fault.h"

/* Makes a string, which the caller frees, of a file's bytes. UTF-16 and UTF-32 become UTF-8, and
 * other encodings pass through. Lines end in \n alone, byte-order marks are gone, and typographic
 * spaces, minus signs and quotes are plain ones. */
polsphere_status ps_decode(const unsigned char *bytes, size_t size, char **text, ps_fault *fault);

typedef struct {
  char text[512];
} ps_plain_word;

/* A word as it would have been typed, had it not been pasted: without spaces at its ends, with
 * plain ones and plain minus signs within, and with u for micro. One too long for the room stays as
 * it is. */
const char *ps_as_typed(const char *word, ps_plain_word *room);

#endif
