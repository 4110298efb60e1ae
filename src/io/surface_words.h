/* The keywords that say how the charge of a sphere's or a wall's surface answers its potential. */
#ifndef PS_SURFACE_WORDS_H
#define PS_SURFACE_WORDS_H

#include "io/phrase.h"

/* Where the values go, in the units in which the words are written. */
typedef struct {
  ps_words *words;
  const ps_units *units;
  double *regulation;
  polsphere_chemistry *chemistry;
  ps_fault *fault;
} ps_surface_words;

/* Each follows its keyword, and needs its values to be there. */
polsphere_status ps_take_regulation(ps_surface_words in);
polsphere_status ps_take_regulation_p(ps_surface_words in);
polsphere_status ps_take_groups(ps_surface_words in, bool is_base);
polsphere_status ps_take_stern(ps_surface_words in);

/* A charge for each area, which may have the suffix C/m2, mC/m2 or /nm2. */
polsphere_status ps_take_charge_density(ps_surface_words in, const char *what, double *density);

#endif
