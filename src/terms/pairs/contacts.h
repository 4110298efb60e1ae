/* What close pairs add to H, beyond the collective degree.
 *
 * It is diagonal in m in a pair's frame, as the pairs' own coupling is. So this term has no pass of
 * its own: it hands its tables to the pairs' pass, which has already turned the moments.
 */
#ifndef PS_PAIRS_CONTACTS_H
#define PS_PAIRS_CONTACTS_H

#include "terms/pairs/term.h"

typedef struct {
  ps_pair_term *pairs;
  ps_contact_tables *tables;
  ps_contact_lookup lookup[PS_MAX_GROUPS];

  uint64_t generation;  /* of the plan */
  ps_stencil *stencils; /* [rows] */
  struct ps_stenciled {
    ps_identity identity;
    unsigned edition;
    int width;
  } * made_for; /* [rows] */
  int widest[PS_MAX_CLASSES];
} ps_contact_term;

/* It must be listed before the pairs. */
ps_term ps_term_of_contacts(ps_contact_term *contacts, ps_pair_term *pairs);

#endif
