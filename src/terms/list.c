#include "terms/list.h"

#include "terms/caps/term.h"
#include "terms/field/term.h"
#include "terms/mesh/term.h"
#include "terms/nonlinear/term.h"
#include "terms/pairs/contacts.h"
#include "terms/pairs/overlaps.h"
#include "terms/wall/charge.h"
#include "terms/wall/contact_term.h"
#include "terms/wall/electrodes.h"
#include "terms/wall/reflections.h"

const ps_term *const ps_terms[PS_TERMS] = {
    /* Those of one sphere. */
    &ps_term_of_near_walls,
    &ps_term_of_wall_contacts,
    &ps_term_of_wall_charge,
    &ps_term_of_uniform_field,
    &ps_term_of_electrodes,
    /* Those that lend their tables to the pairs. */
    &ps_term_of_contacts,
    &ps_term_of_nonlinear_pairs,
    /* The pairs, and those that go through their list. */
    &ps_term_of_pairs,
    &ps_term_of_overlaps,
    &ps_term_of_caps,
    &ps_term_of_reflections,
    &ps_term_of_mesh,
};
