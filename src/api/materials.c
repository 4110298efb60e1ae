/* The calls that check, read and set materials. */
#include "advice/input.h"
#include "api/handle.h"

#include "model/confinement.h"
#include "model/lone_sphere.h"
#include "model/material.h"

#include <stdlib.h>

polsphere_status polsphere_check_material(polsphere *handle, const polsphere_material *material) {
  PS_TRY(ps_require(handle, material, "material"));
  return ps_check_material(material, &handle->fault);
}

static void *append(char **end, const void *items, size_t bytes) {
  void *start = *end;
  if (bytes > 0) memcpy(start, items, bytes);
  *end += bytes;
  return start;
}

polsphere_status polsphere_set_materials(polsphere *handle, int count,
                                         const polsphere_material *materials) {
  PS_TRY(ps_require(handle, count == 0 ? handle : (const void *)materials, "materials"));
  if (!ps_within(count, 0, PS_MAX_MATERIALS))
    return ps_refuse(&handle->fault, "there are %d materials; give 0 to %d", count,
                     PS_MAX_MATERIALS);
  size_t bytes = 1;
  for (const polsphere_material *each = materials; count > 0 && each < materials + count; each++) {
    PS_TRY(ps_check_material(each, &handle->fault));
    bytes += sizeof *each + (size_t)each->point_count * sizeof *each->points +
             (size_t)each->cap_count * sizeof *each->caps;
  }
  char *end = malloc(bytes);
  if (!end)
    return ps_fail(&handle->fault, POLSPHERE_OUT_OF_MEMORY,
                   "no memory for %zu bytes of materials; use fewer point charges", bytes);

  polsphere_material *copies = append(&end, materials, (size_t)count * sizeof *copies);
  for (polsphere_material *each = copies; each < copies + count; each++) {
    polsphere_point *points =
        append(&end, each->points, (size_t)each->point_count * sizeof *points);
    for (int k = 0; k < each->point_count; k++) points[k] = ps_confined_point(each, points[k]);
    each->points = points;
    each->caps = append(&end, each->caps, (size_t)each->cap_count * sizeof *each->caps);
  }
  free(handle->material_copies);
  handle->plan.materials = handle->material_copies = copies;
  handle->plan.material_count = count;
  handle->plan.materials_edition++;
  handle->planned = false;
  ps_end_trajectory(ps_history_of(&handle->solver.full_solution));
  return POLSPHERE_OK;
}

polsphere_status polsphere_solve_lone_sphere(polsphere *handle, const polsphere_material *material,
                                             double radius, polsphere_lone_sphere *state) {
  PS_TRY(ps_require(handle, state, "state"));
  PS_TRY(polsphere_check_material(handle, material));
  if (!ps_has_effective_charge(material))
    return ps_refuse(&handle->fault,
                     "the material has no effective charge; give it zeta or bare, or acid or base");
  if (material->has_radius) radius = material->radius;
  if (!ps_is_radius(radius))
    return ps_refuse(&handle->fault, "radius is %g; it must be positive, %g to %g", radius,
                     PS_SMALLEST_LENGTH, PS_LARGEST_INPUT);
  PS_TRY(ps_check_size(material, radius, &handle->fault));
  PS_TRY(ps_check_acidity(&handle->plan.settings, &material->chemistry, &handle->fault));
  *state = ps_describe_lone_sphere(&handle->plan.settings, material, radius);
  return POLSPHERE_OK;
}

polsphere_status polsphere_effective_charge(polsphere *handle, const polsphere_material *material,
                                            double radius, double *charge) {
  PS_TRY(ps_require(handle, charge, "charge"));
  polsphere_lone_sphere state = {0};
  PS_TRY(polsphere_solve_lone_sphere(handle, material, radius, &state));
  *charge = state.effective;
  return POLSPHERE_OK;
}

polsphere_status polsphere_measure_confinement(polsphere *handle,
                                               const polsphere_material *material,
                                               polsphere_confinement *confinement) {
  PS_TRY(ps_require(handle, confinement, "confinement"));
  PS_TRY(polsphere_check_material(handle, material));
  *confinement = ps_measure_confinement(material);
  return POLSPHERE_OK;
}

static polsphere_status doubt(polsphere *handle, const polsphere_reading *reading,
                              const polsphere_material *material) {
  ps_notes *notes = &handle->adviser.notes;
  ps_doubt_potential(notes, ps_find_units(reading->units), handle->last_read.bare_potential,
                     material->has_zeta ? material->zeta : material->potential);
  ps_doubt_points(notes, material);
  return handle->fault.status;
}

polsphere_status polsphere_parse_material(polsphere *handle, const polsphere_reading *reading,
                                          int count, const char *const *words,
                                          polsphere_material *material) {
  PS_TRY(ps_require(handle, reading, "reading"));
  PS_TRY(ps_require(handle, count <= 0 ? handle : (const void *)words, "words"));
  PS_TRY(ps_require(handle, material, "material"));
  PS_TRY(ps_parse_material(&handle->last_read, reading, (ps_words){.list = words, .count = count},
                           NULL, material, &handle->fault));
  return doubt(handle, reading, material);
}

polsphere_status polsphere_amend_material(polsphere *handle, const polsphere_reading *reading,
                                          int count, const char *const *words,
                                          polsphere_material *material) {
  PS_TRY(ps_require(handle, reading, "reading"));
  PS_TRY(ps_require(handle, count <= 0 ? handle : (const void *)words, "words"));
  PS_TRY(polsphere_check_material(handle, material));
  polsphere_material amended;
  PS_TRY(ps_parse_material(&handle->last_read, reading, (ps_words){.list = words, .count = count},
                           material, &amended, &handle->fault));
  *material = amended;
  return doubt(handle, reading, material);
}

polsphere_status polsphere_read_material(polsphere *handle, const polsphere_reading *reading,
                                         const char *file, const char *name,
                                         polsphere_material *material) {
  PS_TRY(ps_require(handle, reading, "reading"));
  PS_TRY(ps_require(handle, file, "file"));
  PS_TRY(ps_require(handle, name, "name"));
  PS_TRY(ps_require(handle, material, "material"));
  PS_TRY(ps_read_material(&handle->last_read, reading, file, name, material, &handle->fault));
  return doubt(handle, reading, material);
}
