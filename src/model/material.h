/* What makes a material valid, and what it asks of a sphere. */
#ifndef PS_MATERIAL_H
#define PS_MATERIAL_H

#include "model/chemistry.h"
#include "model/input_ranges.h"

enum { PS_MAX_MATERIALS = 1000000, PS_MAX_POINTS = 1000000, PS_MAX_CAPS = 1000 };

polsphere_status ps_check_material(const polsphere_material *material, ps_fault *fault);

/* Whether a checked material can have this radius, which is valid in itself. */
polsphere_status ps_check_size(const polsphere_material *material, double radius, ps_fault *fault);

/* The distance of the farthest point charge from the centre. */
double ps_pattern_extent(const polsphere_material *material);

static inline bool ps_has_pattern(const polsphere_material *material) {
  return material->point_count > 0 || material->cap_count > 0;
}

static inline bool ps_has_zeta_caps(const polsphere_material *material) {
  for (int k = 0; k < material->cap_count; k++)
    if (material->caps[k].zeta != 0) return true;
  return false;
}

static inline bool ps_has_effective_charge(const polsphere_material *material) {
  return material->has_zeta || material->has_bare || material->chemistry.group_count > 0;
}

static inline bool ps_has_real_charge(const polsphere_material *material) {
  return (material->has_zeta && material->zeta != 0) ||
         (material->has_bare && material->bare != 0) || material->chemistry.group_count > 0;
}

static inline bool ps_takes_sphere_charge(const polsphere_material *material) {
  return !material->has_charge && !material->has_potential && !ps_has_pattern(material) &&
         !ps_has_effective_charge(material);
}

static inline bool ps_exchanges_charge(const polsphere_material *material) {
  return material->has_potential || material->regulation > 0 ||
         ps_is_responsive(&material->chemistry);
}

static inline bool ps_has_shell(const polsphere_material *material) {
  return material->shell_thickness > 0;
}

/* Where the charges are. Without a shell, it is the sphere's own. */
static inline double ps_core_radius(const polsphere_material *material, double radius) {
  return radius - material->shell_thickness;
}

#endif
