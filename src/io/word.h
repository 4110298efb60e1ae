/* Words and numbers, read alike in every locale. */
#ifndef PS_WORD_H
#define PS_WORD_H

#include "base/fault.h"

#define PS_BLANKS " \t\v\f"
#define PS_DIGITS "0123456789"
#define PS_COUNT_OF(array) ((int)(sizeof(array) / sizeof *(array)))

static inline bool ps_is_digit(char c) { return c >= '0' && c <= '9'; }
static inline bool ps_is_sign(char c) { return c == '+' || c == '-'; }
static inline bool ps_is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

/* These two ignore case. */
bool ps_starts_with(const char *text, const char *prefix);
bool ps_same_word(const char *a, const char *b);

/* Cuts the next word off the text at the cursor, or returns NULL. */
char *ps_next_word(char **cursor);

/* A finite decimal number, whose exponent may be Fortran's D. */
bool ps_parse_number(const char *text, size_t length, double *value);

/* The same for a whole word, with a message about what it should have given. */
polsphere_status ps_read_number(const char *word, const char *what, double *value, ps_fault *fault);

/* A word made fit for a message: shortened, with \xNN for each control character or stray byte. */
typedef struct {
  char text[64];
} ps_shown;

ps_shown ps_show(const char *word);

#endif
