#include "io/phrase.h"

#include "io/word.h"

#include <math.h>
#include <string.h>

polsphere_status ps_check_words(const ps_words *words, ps_fault *fault) {
  for (int k = 0; k < words->count; k++)
    if (!words->list[k])
      return ps_refuse(fault, "word %d of %d is NULL; give a string for each", k + 1, words->count);
  return POLSPHERE_OK;
}

bool polsphere_parse_number(const char *word, double *value) {
  if (!word || !value) return false;
  ps_plain_word room;
  word = ps_as_typed(word, &room);
  return ps_parse_number(word, strlen(word), value);
}

polsphere_status ps_take_permittivity(ps_words *words, double *permittivity, ps_fault *fault) {
  if (ps_words_left(words) <= 0)
    return ps_refuse(fault, "eps is missing; give a permittivity, or inf for a conductor");
  const char *word = ps_take_word(words);
  if (ps_parse_number(word, strlen(word), permittivity)) return POLSPHERE_OK;
  *permittivity = INFINITY;
  if (ps_same_word(word, "inf") || ps_same_word(word, "infinity")) return POLSPHERE_OK;
  return ps_refuse(fault, "eps is '%s'; it must be a number such as 2.5, or inf for a conductor",
                   ps_show(word).text);
}

static int find_unit(const char *const *units, const char *word) {
  for (int k = 0; units[k]; k++)
    if (strcmp(word, units[k]) == 0) return k;
  return -1;
}

/* The longest that the word ends in, so that mM is not taken for M. */
static int find_suffix(const char *const *units, const char *word) {
  int found = -1;
  for (const char *end = word; *end && found < 0; end++) found = find_unit(units, end);
  return found;
}

bool ps_parse_quantity(ps_words *words, const char *word, const char *const *units, double *value,
                       int *unit) {
  *unit = find_suffix(units, word);
  const bool has_suffix = *unit >= 0;
  size_t length = strlen(word) - (has_suffix ? strlen(units[*unit]) : 0);
  while (length > 0 && word[length - 1] == ' ') length--;
  if (!ps_parse_number(word, length, value)) return false;
  if (has_suffix || ps_words_left(words) == 0) return true;
  ps_plain_word room;
  *unit = find_unit(units, ps_as_typed(words->list[words->taken], &room));
  words->taken += *unit >= 0;
  return true;
}

polsphere_status ps_take_voltage(ps_words *words, const char *what, double *value,
                                 bool *in_millivolts, ps_fault *fault) {
  const char *word = ps_take_word(words);
  int unit = -1;
  if (!ps_parse_quantity(words, word, (const char *[]){"mV", NULL}, value, &unit))
    return ps_refuse(fault,
                     "%s is '%s'; it must be a finite number, in energy/charge units or with the "
                     "suffix mV",
                     what, ps_show(word).text);
  *in_millivolts = unit == 0;
  if (unit < 0) words->bare_potential = (ps_bare_potential){what, *value};
  return POLSPHERE_OK;
}

polsphere_status ps_convert_millivolts(const ps_units *units, const char *what, double *value,
                                       ps_fault *fault) {
  if (!ps_is_physical(units))
    return ps_refuse(fault,
                     "%s is %g mV, but lj units have no millivolt; give it in reduced "
                     "energy/charge units",
                     what, *value);
  *value *= ps_millivolt(units);
  return POLSPHERE_OK;
}

polsphere_status ps_require_units(const char *style, const ps_units **units, ps_fault *fault) {
  if (!style) style = "NULL";
  *units = ps_find_units(style);
  if (*units) return POLSPHERE_OK;
  return ps_refuse(fault, "units is '%s'; it must be " PS_UNIT_NAMES, ps_show(style).text);
}
