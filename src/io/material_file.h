/* The syntax of material files: tags, comments, continued lines and named entries. */
#ifndef PS_MATERIAL_FILE_H
#define PS_MATERIAL_FILE_H

#include "io/description.h"
#include "io/text_file.h"
#include "io/units.h"

enum { PS_MATERIAL_FILE_MEBIBYTES = 16 };

typedef struct {
  ps_description description;
  const ps_units *units; /* of the file's tag, or NULL */
  int line;
} ps_entry;

/* Checks the syntax of every entry, and finds the one of that name. It borrows the file's text and
 * caps[PS_MAX_CAPS]. After a failure its line is the one at fault, or 0. */
polsphere_status ps_find_entry(ps_text_file *file, const char *name, const ps_units *of_run,
                               polsphere_cap *caps, ps_entry *entry, ps_fault *fault);

#endif
