/* The syntax of "eps [keyword value ...]". */
#ifndef PS_DESCRIPTION_H
#define PS_DESCRIPTION_H

#include "io/phrase.h"

/* What the words say, in the units in which they are written, before any file is opened. */
typedef struct {
  polsphere_material material; /* without points */
  const char *pqr;             /* one of the words, or NULL */
  bool has_origin;
  double origin[3];
  bool in_millivolts; /* the potential or zeta is; a valid material has only one */
  ps_bare_potential bare_potential;
} ps_description;

/* The description borrows caps[PS_MAX_CAPS]. */
polsphere_status ps_parse_description(ps_words *words, const ps_units *units, polsphere_cap *caps,
                                      ps_description *description, ps_fault *fault);

/* The same for "[eps value] [keyword value ...]", which change the description's material. */
polsphere_status ps_amend_description(ps_words *words, const ps_units *units, polsphere_cap *caps,
                                      ps_description *description, ps_fault *fault);

bool ps_is_keyword(const char *word, int format);

#endif
