/* What a sphere's contact with a wall adds to H: a coupling to itself, diagonal in m about the
 * wall's normal. */
#ifndef PS_WALL_CONTACT_TERM_H
#define PS_WALL_CONTACT_TERM_H

#include "terms/term.h"
#include "terms/wall/contacts.h"

typedef struct {
  ps_wall_contacts contacts; /* found before the term is loaded, since the sources need them too */
  const ps_plan *plan;
} ps_wall_contact_term;

ps_term ps_term_of_wall_contacts(ps_wall_contact_term *term);

#endif
