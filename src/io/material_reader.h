/* From the words of pair_coeff, or an entry of a material file, to a checked material. */
#ifndef PS_MATERIAL_READER_H
#define PS_MATERIAL_READER_H

#include "io/phrase.h"

/* Holds the arrays of the material last read. All zero is empty. */
typedef struct {
  polsphere_point *points;
  polsphere_cap *caps;
  ps_bare_potential bare_potential; /* as it was written */
} ps_material_storage;

void ps_material_storage_free(ps_material_storage *storage);

/* The words amend the base, or describe a whole material if that is NULL. */
polsphere_status ps_parse_material(ps_material_storage *storage, const polsphere_reading *reading,
                                   ps_words words, const polsphere_material *base,
                                   polsphere_material *material, ps_fault *fault);

polsphere_status ps_read_material(ps_material_storage *storage, const polsphere_reading *reading,
                                  const char *file, const char *name, polsphere_material *material,
                                  ps_fault *fault);

#endif
