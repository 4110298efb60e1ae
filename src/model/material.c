#include "model/material.h"

#include "math/vector3.h"

double ps_pattern_extent(const polsphere_material *material) {
  double extent = 0;
  for (int k = 0; k < material->point_count; k++)
    extent = fmax(extent, ps_length(material->points[k].position));
  return extent;
}

static polsphere_status check_numbers(const polsphere_material *material, ps_fault *fault) {
  if (material->permittivity != INFINITY && !ps_within(material->permittivity, 1e-30, 1e30))
    return ps_refuse(fault, "eps is %g; it must be positive, 1e-30 to 1e30, or inf for a conductor",
                     material->permittivity);
  if (material->has_radius && !ps_is_radius(material->radius))
    return ps_refuse(fault, "radius is %g; it must be positive, %g to %g, or 0 for a point ion",
                     material->radius, PS_SMALLEST_LENGTH, PS_LARGEST_INPUT);
  if (material->has_charge && !ps_is_moderate(material->charge))
    return ps_refuse(fault, "charge is %g; it must be finite, at most %g in size", material->charge,
                     PS_LARGEST_INPUT);
  if (material->has_potential && !ps_is_moderate(material->potential))
    return ps_refuse(fault, "potential is %g; it must be finite, at most %g in size",
                     material->potential, PS_LARGEST_INPUT);
  if (!ps_within(material->regulation, 0, PS_LARGEST_INPUT))
    return ps_refuse(fault, "regulation is %g; it must be from 0 to %g", material->regulation,
                     PS_LARGEST_INPUT);
  return POLSPHERE_OK;
}

static polsphere_status check_shell(const polsphere_material *material, ps_fault *fault) {
  if (!ps_is_radius(material->shell_thickness))
    return ps_refuse(fault, "the thickness of shell is %g; it must be %g to %g, or 0 for none",
                     material->shell_thickness, PS_SMALLEST_LENGTH, PS_LARGEST_INPUT);
  if (ps_has_shell(material) && !ps_within(material->shell_permittivity, 1e-30, 1e30))
    return ps_refuse(fault, "the eps of shell is %g; it must be positive, 1e-30 to 1e30",
                     material->shell_permittivity);
  return POLSPHERE_OK;
}

/* The keyword of something that also sets the charge or spreads it unevenly, or NULL. */
static const char *rival_of_effective_charge(const polsphere_material *material) {
  if (material->has_zeta && material->has_bare) return "bare";
  if (material->has_charge) return "charge";
  if (material->has_potential) return "potential";
  if (material->point_count > 0) return "pqr";
  if (material->cap_count > 0) return "cap";
  return material->has_dipole ? "dipole" : NULL;
}

static polsphere_status check_effective_charge(const polsphere_material *material,
                                               ps_fault *fault) {
  const bool is_real = material->has_zeta || material->has_bare;
  const char *keyword = material->has_zeta ? "zeta" : "bare";
  const char *rival = rival_of_effective_charge(material);
  PS_TRY(ps_check_chemistry(
      &material->chemistry,
      (ps_beside_chemistry){is_real ? keyword : rival, is_real, material->regulation > 0}, fault));
  if (!is_real) return POLSPHERE_OK;
  const double value = material->has_zeta ? material->zeta : material->bare;
  if (!ps_is_moderate(value))
    return ps_refuse(fault, "%s is %g; it must be finite, at most %g in size", keyword, value,
                     PS_LARGEST_INPUT);
  if (rival)
    return ps_refuse(fault,
                     "%s sets the whole charge of a uniform sphere, by a nonlinear equation in "
                     "which charges do not add up; remove %s or %s",
                     keyword, rival, keyword);
  if (material->has_bare && material->regulation > 0)
    return ps_refuse(fault, "bare is a fixed charge, and regulation would change it; use "
                            "regulation/p, or give zeta in place of bare");
  return POLSPHERE_OK;
}

polsphere_status ps_check_size(const polsphere_material *material, double radius, ps_fault *fault) {
  if (ps_has_shell(material) && radius <= material->shell_thickness)
    return ps_refuse(fault,
                     "a shell of thickness %g leaves no core in the radius %g, which includes it; "
                     "use a thinner shell or a larger radius",
                     material->shell_thickness, radius);
  if (radius == 0 && ps_has_effective_charge(material))
    return ps_refuse(
        fault,
        "a point ion (radius 0) has no surface for zeta or bare, nor for acid or base; use charge, "
        "or give a radius");
  return POLSPHERE_OK;
}

static polsphere_status check_confine(const polsphere_material *material, ps_fault *fault) {
  if (material->point_count == 0)
    return ps_refuse(fault, "confine moves the charges of a pqr file; add pqr or remove confine");
  if (!material->has_radius)
    return ps_refuse(fault, "confine needs one radius for all spheres of the material; add radius");
  const double core = ps_core_radius(material, material->radius);
  if (!ps_within(material->confine, 0, core))
    return ps_refuse(fault, "confine is %g; it must be a depth from 0 to the %sradius, %g",
                     material->confine, ps_has_shell(material) ? "core's " : "", core);
  return POLSPHERE_OK;
}

static polsphere_status check_extent(const polsphere_material *material, ps_fault *fault) {
  const double extent = ps_pattern_extent(material);
  const double core = ps_core_radius(material, material->radius);
  if (!material->has_radius || extent <= core * (1 + 1e-12)) return POLSPHERE_OK;
  return ps_refuse(fault,
                   "a point charge lies outside the %s of radius %g; use a radius of at least "
                   "%.6g, move the origin, or add 'confine depth' to move such charges inward",
                   ps_has_shell(material) ? "sphere's core" : "sphere", core,
                   (extent + material->shell_thickness) * (1 + 5e-6));
}

static polsphere_status check_points(const polsphere_material *material, ps_fault *fault) {
  const int count = material->point_count;
  if (count < 0 || count > PS_MAX_POINTS || (count > 0 && !material->points))
    return ps_refuse(fault, "there are %d point charges; give an array of 0 to %d", count,
                     PS_MAX_POINTS);
  for (int k = 0; k < count; k++) {
    const polsphere_point *point = &material->points[k];
    if (!ps_is_moderate(point->charge) || !ps_is_moderate(ps_length(point->position)))
      return ps_refuse(fault, "point charge %d is %g at (%g, %g, %g); all four must be finite",
                       k + 1, point->charge, point->position[0], point->position[1],
                       point->position[2]);
  }
  return material->has_confine ? check_confine(material, fault) : check_extent(material, fault);
}

static polsphere_status check_caps(const polsphere_material *material, ps_fault *fault) {
  const int count = material->cap_count;
  if (count < 0 || count > PS_MAX_CAPS || (count > 0 && !material->caps))
    return ps_refuse(fault, "there are %d caps; give an array of 0 to %d", count, PS_MAX_CAPS);
  for (int k = 0; k < count; k++) {
    const polsphere_cap *cap = &material->caps[k];
    if (!ps_is_moderate(cap->charge))
      return ps_refuse(fault, "the charge of cap %d is %g; it must be finite", k + 1, cap->charge);
    if (!ps_is_moderate(cap->zeta))
      return ps_refuse(fault, "the potential of cap %d is %g; it must be finite", k + 1, cap->zeta);
    if (!(cap->half_angle > 0 && cap->half_angle <= 180))
      return ps_refuse(fault, "the angle of cap %d is %g; it must be above 0 and up to 180 degrees",
                       k + 1, cap->half_angle);
    if (!ps_within(ps_length(cap->axis), PS_SMALLEST_LENGTH, PS_LARGEST_INPUT))
      return ps_refuse(fault, "the axis of cap %d is (%g, %g, %g); it must be finite and not zero",
                       k + 1, cap->axis[0], cap->axis[1], cap->axis[2]);
  }
  return POLSPHERE_OK;
}

/* The keyword of something that only a dielectric sphere can have, or NULL. */
static const char *dielectric_feature(const polsphere_material *material) {
  if (material->point_count > 0) return "pqr";
  if (material->cap_count > 0) return "cap";
  if (material->has_dipole) return "dipole";
  if (material->regulation > 0) return "regulation";
  return NULL;
}

static polsphere_status check_combination(const polsphere_material *material, ps_fault *fault) {
  const char *feature = dielectric_feature(material);
  if (material->has_potential && (feature || material->has_charge))
    return ps_refuse(fault, "potential goes with radius and shell alone; remove %s or potential",
                     feature ? feature : "charge");
  if (feature && material->permittivity == INFINITY)
    return ps_refuse(
        fault,
        "a conductor (eps inf) takes only radius, shell, charge, potential, zeta, bare, "
        "regulation/p, acid or base; remove %s or give a finite eps",
        feature);
  if (material->has_radius && material->radius == 0 && (feature || material->has_potential))
    return ps_refuse(fault, "a point ion (radius 0) has a charge alone; remove %s or give a radius",
                     feature ? feature : "potential");
  return POLSPHERE_OK;
}

polsphere_status ps_check_material(const polsphere_material *material, ps_fault *fault) {
  PS_TRY(check_numbers(material, fault));
  PS_TRY(check_shell(material, fault));
  PS_TRY(check_effective_charge(material, fault));
  PS_TRY(check_combination(material, fault));
  if (material->has_radius) PS_TRY(ps_check_size(material, material->radius, fault));
  PS_TRY(check_caps(material, fault));
  return check_points(material, fault);
}
