#include "io/word.h"

#include "base/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NUMBER = 400, HUGE_EXPONENT = 100000 };

static int lower(char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; }

bool ps_starts_with(const char *text, const char *prefix) {
  for (; *prefix; text++, prefix++)
    if (lower(*text) != lower(*prefix)) return false;
  return true;
}

bool ps_same_word(const char *a, const char *b) {
  return ps_starts_with(a, b) && a[strlen(b)] == '\0';
}

char *ps_next_word(char **cursor) {
  char *word = *cursor + strspn(*cursor, PS_BLANKS);
  if (!*word) return NULL;
  char *end = word + strcspn(word, PS_BLANKS);
  *cursor = *end ? end + 1 : end;
  *end = '\0';
  return word;
}

/* Reads all that follows the digits of a number: nothing, or an exponent. */
static bool parse_exponent(const char *text, const char *end, int *exponent) {
  *exponent = 0;
  if (text == end) return true;
  if (lower(*text) != 'e' && lower(*text) != 'd') return false;
  text++;
  const int sign = text < end && *text == '-' ? -1 : 1;
  if (text < end && ps_is_sign(*text)) text++;
  if (text == end) return false;
  for (; text < end && ps_is_digit(*text); text++)
    if (abs(*exponent) < HUGE_EXPONENT) *exponent = 10 * *exponent + sign * (*text - '0');
  return text == end;
}

/* strtod() takes its decimal mark from the locale, so it is handed 12345e-3 for 12.345. */
bool ps_parse_number(const char *text, size_t length, double *value) {
  if (length == 0 || length > LONGEST_NUMBER) return false;
  const char *end = text + length;
  char plain[LONGEST_NUMBER + 16];
  size_t used = 0;
  if (ps_is_sign(*text)) plain[used++] = *text++;
  const size_t first_digit = used;
  while (text < end && ps_is_digit(*text)) plain[used++] = *text++;
  int decimals = 0;
  if (text < end && *text == '.')
    for (text++; text < end && ps_is_digit(*text); decimals++) plain[used++] = *text++;
  int exponent = 0;
  if (used == first_digit || !parse_exponent(text, end, &exponent)) return false;
  snprintf(plain + used, sizeof plain - used, "e%d", exponent - decimals);
  *value = strtod(plain, NULL);
  return isfinite(*value);
}

polsphere_status ps_read_number(const char *word, const char *what, double *value,
                                ps_fault *fault) {
  if (ps_parse_number(word, strlen(word), value)) return POLSPHERE_OK;
  return ps_refuse(fault, "%s is '%s'; it must be a finite number%s", what, ps_show(word).text,
                   strchr(word, ',') ? ", with a decimal point and no comma" : "");
}

ps_shown ps_show(const char *word) {
  ps_shown shown = {{0}};
  size_t used = 0;
  while (*word && used + sizeof "\\xNN..." <= sizeof shown.text) {
    const unsigned byte = (unsigned char)*word;
    const size_t length = byte < ' ' || byte == 0x7F ? 0 : ps_character_length(word);
    memcpy(shown.text + used, word, length);
    used += length;
    word += length > 0 ? length : 1;
    if (length == 0)
      used += (size_t)snprintf(shown.text + used, sizeof shown.text - used, "\\x%02X", byte);
  }
  if (*word) memcpy(shown.text + used, "...", sizeof "...");
  return shown;
}
