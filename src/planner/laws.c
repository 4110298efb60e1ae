#include "planner/laws.h"

#include "math/vector3.h"
#include "model/material.h"
#include "plan/expansions.h"
#include "planner/ranges.h"
#include "spheres/spheres.h"

static ps_law common_law(const ps_plan *plan) {
  const int nmax = plan->summary.nmax;
  const double kappa = plan->settings.kappa;
  return (ps_law){
      .degree = nmax + 1,
      .kappa = kappa,
      .cutoff = fmin(plan->settings.cutoff, 1e10 * PS_LARGEST_INPUT),
      .smooth = fmin(plan->settings.smooth, plan->settings.cutoff),
      .bessel_scale = ps_bessel_scale(nmax),
      /* Deeper than about a / nmax^2, or than the Debye length, two conductors turn singular. */
      .depth_per_contact = 1 / ps_square(nmax + 2),
      .largest_depth = kappa > 0 ? 0.05 / kappa : INFINITY,
      .unlimited_degree = nmax + 1,
  };
}

/* The share of a field that survives a reflection, at the high degrees that a narrow gap holds. */
static double strongest_reflection(const ps_plan *plan, const ps_family *family) {
  const double kappa = plan->design.kappa;
  const double narrow = 3 * sqrt(kappa * family->anchor) + 20;
  return fmax(fabs(ps_flat_reflection(family->boundary, kappa, family->anchor, narrow)),
              fabs(ps_flat_reflection(family->boundary, 0, family->anchor, 1e6)));
}

/* A table goes on along its tangent inside contact. That is safe only over the gap on which it
 * varies, which shrinks as reflections near 1. An ion's image varies without limit. */
static void level_contacts(const ps_plan *plan, ps_law *law) {
  double reflection = law->is_ion[0] || law->is_ion[1];
  for (size_t k = 1; k < plan->design.family_count; k++)
    reflection = fmax(reflection, strongest_reflection(plan, &plan->design.families[k]));
  const double share =
      fmax(PS_GAP_OFFSET / 2, fmin(ps_square(1 - ps_square(reflection)) / 2, 0.05));
  law->depth_per_contact = fmin(law->depth_per_contact, share / 4);
  law->largest_depth = share / law->kappa;
}

/* One end of a material's radii must be served beside these neighbours, and among its own size. */
static polsphere_status widen_for(const ps_plan *plan, ps_identity identity, ps_radii neighbours,
                                  bool among_own, double accuracy, double *needed) {
  ps_typical_sphere sphere = {.material = &plan->materials[identity.material],
                              .radius = identity.radius,
                              .dipolar = ps_is_dipolar(plan, &plan->materials[identity.material]),
                              .degree = plan->roles[identity.material].degree};
  ps_potential_spectrum(plan, identity.material, sphere.radius, sphere.degree, sphere.power);
  PS_TRY(ps_describe_role(plan, identity, sphere.degree, sphere.surface));
  if (among_own) ps_widen_ranges(accuracy, &plan->law, &sphere, sphere.radius, needed);
  if (!among_own || neighbours.smallest < sphere.radius)
    ps_widen_ranges(accuracy, &plan->law, &sphere, neighbours.smallest, needed);
  if (neighbours.largest > (among_own ? sphere.radius : neighbours.smallest))
    ps_widen_ranges(accuracy, &plan->law, &sphere, neighbours.largest, needed);
  /* The model's dipoles point anywhere. Those of a field are aligned, and add up from far away. */
  if (ps_has_uniform_field(plan)) needed[1] = plan->law.cutoff;
  return POLSPHERE_OK;
}

static polsphere_status widen_for_class(const ps_plan *plan, int size_class, ps_radii neighbours,
                                        bool among_own, double accuracy, double *needed) {
  for (int k = 0; k < plan->material_count; k++) {
    const ps_role *role = &plan->roles[k];
    const double ends[2] = {among_own && role->radii.smallest == 0 ? 0
                                                                   : role->radii.smallest_sphere,
                            role->radii.largest};
    for (int end = 0; end < 2 && role->size_class == size_class; end++)
      if (ends[end] > 0 && (end == 0 || ends[1] > ends[0]))
        PS_TRY(
            widen_for(plan, (ps_identity){k, ends[end]}, neighbours, among_own, accuracy, needed));
  }
  return POLSPHERE_OK;
}

/* The model of the ranges is about right for the densest liquids. Beside a mesh or contacts, a plan
 * that is not measured needs a margin for what it does not know. An ordinary liquid allows more. */
static double accuracy_for_ranges(const ps_plan *plan) {
  if (ps_is_for_liquid(plan)) return 3.7 * ps_tolerance(plan, PS_RANGES);
  return plan->settings.accuracy * (ps_has_mesh(plan) ? 0.4 : 1) *
         (plan->summary.contact ? 0.4 : 1);
}

/* With one degree for all, one set of ranges serves every pair. */
static polsphere_status limit_all_pairs(ps_plan *plan) {
  double needed[PS_MAX_DEGREE + 1] = {0};
  PS_TRY(widen_for_class(plan, 1, plan->radii, true, accuracy_for_ranges(plan), needed));
  ps_set_ranges(needed, plan->radii.largest, 2, &plan->law);
  return POLSPHERE_OK;
}

static polsphere_status limit_pairs_of(const ps_plan *plan, const int classes[2], ps_law *law) {
  double needed[PS_MAX_DEGREE + 1] = {0};
  double contact = 0;
  for (int side = 0; side < 2; side++) {
    ps_radii neighbours = plan->classes[classes[1 - side]].radii;
    neighbours.smallest = neighbours.smallest_sphere;
    contact += neighbours.largest;
    if (side == 0 || classes[0] != classes[1])
      PS_TRY(widen_for_class(plan, classes[side], neighbours, false, accuracy_for_ranges(plan),
                             needed));
  }
  /* In an aggregate the highest degrees carry much more than the model's neighbours put there. */
  const double least_decays = ps_is_for_liquid(plan) ? 2 + 0.4 * plan->levels.of[PS_RANGES]
                                                     : 1.2 * log(1 / plan->settings.accuracy);
  ps_set_ranges(needed, contact / 2, fmax(least_decays, 2), law);
  return POLSPHERE_OK;
}

static polsphere_status write_law(const ps_plan *plan, const int classes[2], bool own_ranges,
                                  ps_law *law) {
  *law = plan->law;
  double contact = 0;
  for (int side = 0; side < 2; side++) {
    law->side_degree[side] = plan->classes[classes[side]].degree;
    law->is_ion[side] = classes[side] == PS_ION_CLASS;
    contact += plan->classes[classes[side]].radii.largest;
  }
  law->degree = (int)fmax(law->side_degree[0], law->side_degree[1]) + 1;
  law->unlimited_degree = (int)fmin(law->unlimited_degree, law->degree);
  if (contact == 0) return POLSPHERE_OK;
  if (plan->summary.contact) {
    level_contacts(plan, law);
    const double wanted = plan->table_reach * pow(1.1, plan->levels.of[PS_RANGES]);
    law->table_reach =
        ps_is_for_liquid(plan) ? fmin(wanted, plan->design.reach) : plan->design.image_reach;
    law->contact_gap = fmin(law->table_reach, plan->design.reach) / (law->kappa + 1 / contact);
  }
  return own_ranges ? limit_pairs_of(plan, classes, law) : POLSPHERE_OK;
}

polsphere_status ps_write_laws(ps_runtime *runtime, ps_plan *plan) {
  const int count = plan->class_count;
  PS_RESERVE(&runtime->pool, plan->laws, (size_t)(count * count));
  PS_TRY(ps_check_memory(runtime));
  plan->law = common_law(plan);
  const bool limited = ps_has_ranges(plan) && plan->radii.largest > 0;
  const bool by_class = ps_is_by_size(plan);
  if (limited && !by_class) PS_TRY(limit_all_pairs(plan));
  for (int k = 0; k < count * count; k++) {
    ps_law *law = &plan->laws[k];
    PS_TRY(write_law(plan, (int[2]){k / count, k % count}, limited && by_class, law));
    /* The mesh takes over at the cutoff, so its degrees must reach that far. */
    law->unlimited_degree = (int)fmax(law->unlimited_degree, fmin(plan->ewald.degree, law->degree));
  }

  /* Near sweeps are worth what they are for the largest spheres. */
  int largest = 0;
  for (int k = 1; k < count; k++)
    if (plan->classes[k].radii.largest > plan->classes[largest].radii.largest) largest = k;
  plan->law.near_gap = ps_near_gap(plan->radii.largest, ps_law_of(plan, largest, largest));
  for (int k = 0; k < count * count; k++) plan->laws[k].near_gap = plan->law.near_gap;
  return POLSPHERE_OK;
}
