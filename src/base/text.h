/* UTF-8 in messages. */
#ifndef PS_TEXT_H
#define PS_TEXT_H

#include <stddef.h>

/* The bytes of the whole, valid character at the start of the text; 0 if there is none. */
size_t ps_character_length(const char *text);

#endif
