#include "planner/caps.h"

#include "contact/split.h"
#include "model/material.h"

#include <string.h>

/* The tolerance is a mean over orientations, from which one contact may lie far. */
static const double margin_for_few = 3;

static bool has_narrow_cap(const polsphere_material *material) {
  for (int k = 0; k < material->cap_count; k++)
    if (material->caps[k].half_angle < PS_NARROWEST_SOLVED_CAP) return true;
  return false;
}

ps_cap_obstacle ps_find_cap_obstacle(const ps_plan *plan, int material) {
  const ps_radii own = plan->roles[material].radii;
  const double kappa = plan->settings.kappa;
  if (kappa * own.smallest_sphere < PS_LEAST_KAPPA_A_OF_CAPS) return PS_THICK_LAYER;
  if (plan->has_too_many_caps) return PS_MANY_PATCHWORKS;
  if (plan->materials[material].point_count > 0) return PS_POINT_CHARGES;
  if (has_narrow_cap(&plan->materials[material])) return PS_NARROW_CAP;
  if (plan->patterns[material].cap_state == PS_TOO_MANY_CAPS) return PS_MANY_CAPS;
  if (plan->patterns[material].cap_state == PS_CAPS_OF_BOTH) return PS_MIXED_CAPS;
  if (kappa * plan->radii.largest > PS_MOST_KAPPA_A_OF_CAPS) return PS_THIN_LAYER;
  if (plan->radii.largest > PS_MOST_SIZE_RATIO_OF_CAPS * plan->radii.smallest)
    return PS_UNEQUAL_SIZES;
  return PS_NO_CAP_OBSTACLE;
}

int ps_enter_patchwork(ps_plan *plan, int material) {
  if (!plan->roles[material].solves_caps) return 0;
  const ps_patchwork *own = &plan->patterns[material].sorted_caps->patchwork;
  ps_cap_design *design = &plan->design.caps;
  size_t k = 0;
  /* NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): a patchwork has no padding. */
  while (k < design->count && memcmp(&design->patchworks[k], own, sizeof *own) != 0) k++;
  if (k == design->count && k < PS_MAX_PATCHWORKS) design->patchworks[design->count++] = *own;
  return (int)k + 1;
}

/* Nothing else holds these degrees, so the tables fade only past the cutoff, or where the force is
 * below the rounding of that at contact. */
static double reach_of_caps(const ps_plan *plan) {
  const double cutoff = plan->settings.cutoff * (plan->design.kappa + 1 / plan->radii.smallest);
  return fmin(fmax(cutoff / (1 - PS_FADING), PS_LONGEST_REACH), 2 * PS_LONGEST_REACH);
}

/* A neighbour sees a disc of the surface, which is narrowest for the smallest one. Detail that is
 * far finer than that disc, or than the Debye length, hardly crosses the gap. */
void ps_design_caps(ps_plan *plan) {
  ps_cap_design *design = &plan->design.caps;
  const double kappa = plan->design.kappa;
  design->tolerance =
      fmax(ps_tolerance(plan, PS_MODES) / (ps_is_for_liquid(plan) ? 1 : margin_for_few),
           PS_FINEST_CAP_TOLERANCE / 10);
  const double fineness = pow(fmin(fmax(5e-3 / design->tolerance, 1), 10), 0.25);
  design->reach = reach_of_caps(plan);
  design->intervals =
      (int)fmin(fineness * (16 + 2 * design->reach / PS_LONGEST_REACH), PS_MOST_CAP_INTERVALS);
  design->angles = 8 * plan->summary.nmax;
  for (const ps_role *role = plan->roles; role < plan->roles + plan->material_count; role++) {
    if (!role->solves_caps) continue;
    const double reduced = 1 / (1 / role->radii.smallest_sphere + 1 / plan->radii.smallest);
    const double disc = sqrt(reduced / (kappa + 1 / reduced));
    design->wavenumber =
        fmax(design->wavenumber, fineness * (fmin(2.5 * kappa, 25 / disc) + 24 / reduced));
    design->angles = (int)fmax(design->angles, fineness * 14 * role->radii.largest / disc);
  }
}
