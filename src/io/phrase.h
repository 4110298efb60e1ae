/* The words of a command or an entry, taken one by one: what materials and walls have in common. */
#ifndef PS_PHRASE_H
#define PS_PHRASE_H

#include "io/encoding.h"
#include "io/units.h"

/* A potential without mV, which may have been meant to have it. */
typedef struct {
  const char *keyword; /* NULL if there is none */
  double value;
} ps_bare_potential;

typedef struct {
  const char *const *list;
  int count;
  int taken;  /* after a failure, the last one taken is at fault */
  int format; /* that their file declares; 0 allows every keyword */
  ps_plain_word room;
  ps_bare_potential bare_potential;
} ps_words;

static inline int ps_words_left(const ps_words *words) { return words->count - words->taken; }
/* A path must stay as it is. */
static inline const char *ps_take_path(ps_words *words) { return words->list[words->taken++]; }

/* It lasts until the next is taken. */
static inline const char *ps_take_word(ps_words *words) {
  return ps_as_typed(ps_take_path(words), &words->room);
}

/* Whether the word last taken is a number, whose unit may be a suffix or the next word. Gives the
 * unit's index in the list, which ends in NULL, or -1 if there is none. */
bool ps_parse_quantity(ps_words *words, const char *word, const char *const *units, double *value,
                       int *unit);

/* Refuses a NULL among them. */
polsphere_status ps_check_words(const ps_words *words, ps_fault *fault);

/* A number, or inf. There may be no word left. */
polsphere_status ps_take_permittivity(ps_words *words, double *permittivity, ps_fault *fault);

/* The unit mV may be a suffix or the next word. */
polsphere_status ps_take_voltage(ps_words *words, const char *what, double *value,
                                 bool *in_millivolts, ps_fault *fault);

polsphere_status ps_convert_millivolts(const ps_units *units, const char *what, double *value,
                                       ps_fault *fault);

/* The style may be NULL, and is then refused. */
polsphere_status ps_require_units(const char *style, const ps_units **units, ps_fault *fault);

#endif
