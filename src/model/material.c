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
  const double extent = ps_pattern_extent(material);
  if (material->has_radius && extent > material->radius * (1 + 1e-12))
    return ps_refuse(fault,
                     "a point charge lies outside the sphere of radius %g; use a radius of at "
                     "least %.6g, or move the origin",
                     material->radius, extent * (1 + 5e-6));
  return POLSPHERE_OK;
}

static polsphere_status check_caps(const polsphere_material *material, ps_fault *fault) {
  const int count = material->cap_count;
  if (count < 0 || count > PS_MAX_CAPS || (count > 0 && !material->caps))
    return ps_refuse(fault, "there are %d caps; give an array of 0 to %d", count, PS_MAX_CAPS);
  for (int k = 0; k < count; k++) {
    const polsphere_cap *cap = &material->caps[k];
    if (!ps_is_moderate(cap->charge))
      return ps_refuse(fault, "the charge of cap %d is %g; it must be finite", k + 1, cap->charge);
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
    return ps_refuse(fault, "potential goes with radius alone; remove %s or potential",
                     feature ? feature : "charge");
  if (feature && material->permittivity == INFINITY)
    return ps_refuse(fault,
                     "a conductor (eps inf) takes only radius, charge or potential; remove %s or "
                     "give a finite eps",
                     feature);
  if (material->has_radius && material->radius == 0 && (feature || material->has_potential))
    return ps_refuse(fault, "a point ion (radius 0) has a charge alone; remove %s or give a radius",
                     feature ? feature : "potential");
  return POLSPHERE_OK;
}

polsphere_status ps_check_material(const polsphere_material *material, ps_fault *fault) {
  PS_TRY(check_numbers(material, fault));
  PS_TRY(check_combination(material, fault));
  PS_TRY(check_caps(material, fault));
  return check_points(material, fault);
}
