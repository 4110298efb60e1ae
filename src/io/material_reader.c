#include "io/material_reader.h"

#include "io/material_file.h"
#include "io/pqr_file.h"
#include "io/word.h"
#include "model/material.h"

#include <stdlib.h>

void ps_material_storage_free(ps_material_storage *storage) {
  free(storage->points);
  free(storage->caps);
  *storage = (ps_material_storage){0};
}

static void scale_points(polsphere_point *points, int count, double length, double charge) {
  for (int k = 0; k < count; k++) {
    for (int d = 0; d < 3; d++) points[k].position[d] *= length;
    points[k].charge *= charge;
  }
}

/* A neutral atom counts toward the mean position. It then moves to the centre, so that it neither
 * sticks out of the sphere nor breaks a symmetry. */
static void centre_points(polsphere_point *points, int count, const ps_description *description) {
  for (int d = 0; d < 3; d++) {
    double sum = 0;
    for (int k = 0; k < count; k++) sum += points[k].position[d];
    const double origin = description->has_origin ? description->origin[d] : sum / count;
    for (int k = 0; k < count; k++)
      points[k].position[d] = points[k].charge == 0 ? 0 : points[k].position[d] - origin;
  }
}

/* Makes the material in the units in which it was written, which are those that a message needs. */
static polsphere_status build(ps_material_storage *storage, const ps_description *description,
                              const char *pqr_path, const ps_units *units,
                              polsphere_material *material, ps_fault *fault) {
  *material = description->material;
  storage->bare_potential = description->bare_potential;
  if (description->in_millivolts && material->has_zeta)
    PS_TRY(ps_convert_millivolts(units, "zeta", &material->zeta, fault));
  if (description->in_millivolts && material->has_potential)
    PS_TRY(ps_convert_millivolts(units, "potential", &material->potential, fault));
  if (!description->pqr) return ps_check_material(material, fault);
  PS_TRY(ps_read_pqr(pqr_path, &storage->points, &material->point_count, fault));
  centre_points(storage->points, material->point_count, description);
  scale_points(storage->points, material->point_count, units->angstrom, units->elementary_charge);
  material->points = storage->points;
  return ps_locate(ps_check_material(material, fault), pqr_path, 0, fault);
}

static bool has_dimensions(const polsphere_material *material) {
  return material->radius != 0 || material->charge != 0 || material->potential != 0 ||
         material->regulation != 0 || ps_has_pattern(material) || material->zeta != 0 ||
         material->bare != 0 || ps_has_shell(material) || material->chemistry.group_count > 0;
}

static polsphere_status convert(ps_material_storage *storage, const ps_units *from,
                                const ps_units *to, polsphere_material *material, ps_fault *fault) {
  if (from == to || !has_dimensions(material)) return POLSPHERE_OK;
  if (!ps_is_physical(from) || !ps_is_physical(to))
    return ps_refuse(fault,
                     "the file has UNITS: %s and the run has units %s, and reduced units cannot be "
                     "converted; write the material in %s units",
                     from->name, to->name, to->name);
  const double length = to->angstrom / from->angstrom;
  const double charge = to->elementary_charge / from->elementary_charge;
  const double potential = ps_millivolt(to) / ps_millivolt(from);
  material->radius *= length;
  material->charge *= charge;
  material->potential *= potential;
  material->zeta *= potential;
  material->bare *= charge;
  material->shell_thickness *= length;
  material->confine *= length;
  material->regulation *= charge / (potential * length * length);
  material->chemistry.stern *= charge / (potential * length * length);
  for (int k = 0; k < material->chemistry.group_count; k++)
    material->chemistry.groups[k].density /= length * length;
  for (int k = 0; k < material->cap_count; k++) {
    storage->caps[k].charge *= charge;
    storage->caps[k].zeta *= potential;
  }
  scale_points(storage->points, material->point_count, length, charge);
  return ps_check_material(material, fault);
}

/* What both readers need first: the run's units, and room for the caps. */
static polsphere_status begin(ps_material_storage *storage, const polsphere_reading *reading,
                              const ps_units **units, ps_fault *fault) {
  PS_TRY(ps_require_units(reading->units, units, fault));
  if (!storage->caps) storage->caps = malloc(PS_MAX_CAPS * sizeof *storage->caps);
  if (!storage->caps) return ps_fail(fault, POLSPHERE_OUT_OF_MEMORY, "no memory for a material");
  return POLSPHERE_OK;
}

polsphere_status ps_parse_material(ps_material_storage *storage, const polsphere_reading *reading,
                                   ps_words words, const polsphere_material *base,
                                   polsphere_material *material, ps_fault *fault) {
  const ps_units *units = NULL;
  PS_TRY(begin(storage, reading, &units, fault));
  PS_TRY(ps_check_words(&words, fault));
  ps_description description = {.material = base ? *base : (polsphere_material){0}};
  PS_TRY((base ? ps_amend_description : ps_parse_description)(&words, units, storage->caps,
                                                              &description, fault));
  ps_path pqr = {""};
  if (description.pqr) PS_TRY(ps_find_file(description.pqr, reading->search_path, &pqr, fault));
  return build(storage, &description, pqr.text, units, material, fault);
}

static polsphere_status build_entry(ps_material_storage *storage, const ps_entry *entry,
                                    const char *path, const ps_units *units,
                                    polsphere_material *material, ps_fault *fault) {
  const ps_units *written = entry->units ? entry->units : units;
  ps_path pqr = {""};
  if (entry->description.pqr) PS_TRY(ps_path_beside(path, entry->description.pqr, &pqr, fault));
  PS_TRY(build(storage, &entry->description, pqr.text, written, material, fault));
  return convert(storage, written, units, material, fault);
}

polsphere_status ps_read_material(ps_material_storage *storage, const polsphere_reading *reading,
                                  const char *file, const char *name, polsphere_material *material,
                                  ps_fault *fault) {
  const ps_units *units = NULL;
  PS_TRY(begin(storage, reading, &units, fault));
  ps_path path;
  PS_TRY(ps_find_file(file, reading->search_path, &path, fault));
  ps_text_file text;
  polsphere_status status = ps_open_text(&text, path.text, PS_MATERIAL_FILE_MEBIBYTES, fault);
  if (status == POLSPHERE_OK) {
    ps_entry entry;
    status = ps_find_entry(&text, name, units, storage->caps, &entry, fault);
    if (status == POLSPHERE_OK)
      status = build_entry(storage, &entry, path.text, units, material, fault);
    ps_locate(status, path.text, entry.line, fault);
  }
  ps_close_text(&text);
  return status;
}
