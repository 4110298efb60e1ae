/* The syntax of "kappa cutoff [keyword value ...]". */
#ifndef PS_STYLE_WORDS_H
#define PS_STYLE_WORDS_H

#include "io/phrase.h"

/* Gives a checked style, and leaves it alone after a failure. */
polsphere_status ps_parse_style(ps_words *words, polsphere_style *style, ps_fault *fault);

#endif
