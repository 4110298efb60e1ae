/* What close pairs add to H, beyond the collective degree.
 *
 * It is diagonal in m in a pair's frame, as the pairs' own coupling is. So this term has no pass of
 * its own: it hands its tables to the pairs' pass, which has already turned the moments.
 */
#ifndef PS_PAIRS_CONTACTS_H
#define PS_PAIRS_CONTACTS_H

#include "terms/pairs/term.h"

extern const ps_term ps_term_of_contacts;

#endif
