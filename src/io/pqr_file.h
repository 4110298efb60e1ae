/* PQR files: the atoms of a molecule, with their charges. */
#ifndef PS_PQR_FILE_H
#define PS_PQR_FILE_H

#include "base/fault.h"

/* Gives at least one atom, in the file's frame and units. The array is reallocated, and the caller
 * frees it even after a failure. */
polsphere_status ps_read_pqr(const char *path, polsphere_point **atoms, int *count,
                             ps_fault *fault);

#endif
