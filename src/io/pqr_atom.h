/* The fields of one ATOM or HETATM record. */
#ifndef PS_PQR_ATOM_H
#define PS_PQR_ATOM_H

#include "base/fault.h"

/* Takes, and cuts up, the text after the record's name. */
polsphere_status ps_parse_pqr_atom(char *fields, polsphere_point *atom, ps_fault *fault);

#endif
