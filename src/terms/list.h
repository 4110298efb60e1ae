/* Every term, in the order in which they are loaded and applied. */
#ifndef PS_LIST_H
#define PS_LIST_H

#include "terms/term.h"

enum { PS_TERMS = 12 };

extern const ps_term *const ps_terms[PS_TERMS];

#endif
