/* What a sphere's contact with a wall adds to H: a coupling to itself, diagonal in m about the
 * wall's normal. */
#ifndef PS_WALL_CONTACT_TERM_H
#define PS_WALL_CONTACT_TERM_H

#include "terms/term.h"

extern const ps_term ps_term_of_wall_contacts;

#endif
