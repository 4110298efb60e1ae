#include "terms/mesh/planning.h"

#include "math/vector3.h"
#include "model/material.h"
#include "plan/expansions.h"
#include "plan/survey.h"
#include "terms/mesh/transform.h"

/* The error rises with a high power of the spacing. */
static const double most_stretch = 1.06;

static polsphere_status check_periodic(const polsphere_box *box, ps_fault *fault) {
  const int periodic = ps_periodic_count(box);
  if (periodic == 3) return ps_check_box(box, fault);
  return ps_refuse(
      fault,
      "longrange sums the images in all three directions, and the box is periodic in "
      "%d; make it periodic, or use longrange no with a cutoff that covers the spheres",
      periodic);
}

/* One that needs a zero of the potential where the box has none, or NULL. */
static const polsphere_material *unfit_material(const ps_plan *plan, const polsphere_box *box) {
  if (ps_screens_box(plan->settings.kappa, ps_box_volume(box))) return NULL;
  for (int k = 0; k < plan->material_count; k++)
    if (ps_exchanges_charge(&plan->materials[k])) return &plan->materials[k];
  return NULL;
}

static polsphere_status check_materials(const ps_plan *plan, ps_fault *fault) {
  const polsphere_material *unfit = unfit_material(plan, &plan->box);
  if (!unfit) return POLSPHERE_OK;
  return ps_refuse(fault,
                   "a material has %s, but at kappa %g a periodic box has no zero of the "
                   "potential; give it a fixed charge, or add salt",
                   unfit->has_potential ? "a held potential" : "regulation", plan->settings.kappa);
}

static bool can_sum_images(const ps_plan *plan, const polsphere_box *box) {
  return ps_periodic_count(box) == 3 && !unfit_material(plan, box);
}

/* With salt, a cutoff needs about seven Debye lengths, and LAMMPS lists 2000 neighbours. */
bool ps_outreaches_cutoffs(const ps_plan *plan, const polsphere_box *box) {
  if (!ps_has_salt(&plan->settings)) return ps_is_periodic(box);
  const double reach = 4 * PS_PI / 3 * pow(7 / plan->settings.kappa, 3);
  return can_sum_images(plan, box) && plan->sphere_count * reach > 2000 * ps_box_volume(box);
}

const char *ps_cure_for_reach(const ps_plan *plan, const polsphere_box *box) {
  if (can_sum_images(plan, box)) return "use longrange yes";
  if (!plan->settings.efield) return "add salt, or use an open box";
  return "use an open box, or longrange yes in one that is periodic in all three directions";
}

polsphere_status ps_survey_box(ps_runtime *runtime, const polsphere_system *system, ps_plan *plan) {
  if (!plan->settings.longrange) return POLSPHERE_OK;
  plan->box = system->box ? *system->box : (polsphere_box){0};
  PS_TRY(check_periodic(&plan->box, runtime->fault));
  PS_TRY(check_materials(plan, runtime->fault));
  enum { RADIUS, VOLUME, SUMS };
  double sums[SUMS + 1] = {0};
  for (int i = 0; i < system->owned; i++) {
    const ps_identity sphere = ps_identify(runtime, plan, system, i);
    if (sphere.material < 0) continue;
    sums[RADIUS] += sphere.radius;
    sums[VOLUME] += 4 * PS_PI / 3 * pow(sphere.radius, 3);
  }
  PS_TRY(ps_reduce(runtime, sums, SUMS, POLSPHERE_SUM));
  plan->mean_radius = sums[RADIUS] / plan->sphere_count;
  plan->volume_fraction = sums[VOLUME] / ps_box_volume(&plan->box);
  return POLSPHERE_OK;
}

static void add_encounters(const ps_plan *plan, const double *shares, ps_error_model *model) {
  const double small = fabs(plan->radii.smallest);
  const double large = plan->radii.largest;
  ps_add_encounter(model, (double[]){large, large}, shares);
  if (small > 0.9 * large || large == 0) return;
  ps_add_encounter(model, (double[]){small, small}, shares);
  ps_add_encounter(model, (double[]){small, large}, shares);
}

/* Of all patterns, the largest share that each degree has. False if there are none. */
static bool find_pattern_shares(const ps_plan *plan, int top, double *shares) {
  bool found = false;
  for (int k = 0; k < plan->material_count; k++) {
    if (!ps_has_pattern(&plan->materials[k]) || plan->roles[k].radii.largest == 0) continue;
    double power[PS_MAX_DEGREE + 1];
    ps_potential_spectrum(plan, k, plan->roles[k].radii.largest, top, power);
    double whole = 0;
    for (int n = 0; n <= top; n++) whole += power[n];
    for (int n = 0; n <= top && whole > 0; n++) shares[n] = fmax(shares[n], power[n] / whole);
    found = true;
  }
  return found;
}

/* Of the quadrupoles, which are the first degree that a mesh may leave out. Close pairs of opposite
 * charges induce more than the model's neighbours do, so it has a margin measured in liquids. */
static double strongest_reflection(const ps_plan *plan) {
  double strongest = 0;
  for (int k = 0; k < plan->material_count; k++) {
    const double radius = plan->roles[k].radii.largest;
    const ps_boundary boundary = ps_boundary_in(plan, k);
    if (radius > 0)
      strongest =
          fmax(strongest, fabs(ps_flat_reflection(boundary, plan->settings.kappa, radius, 2)));
  }
  return 1.3 * fmin(2 * strongest, 1);
}

/* The charges are not known yet, so the force may be that of charges, dipoles or patterns alone. */
ps_mesh_demands ps_demands_of_plan(const ps_plan *plan) {
  const polsphere_settings *settings = &plan->settings;
  const int top = plan->radii.largest == 0 ? 0
                  : settings->order == 1   ? plan->source_degree
                                           : plan->summary.nmax;
  ps_error_model model = ps_model_box(
      settings->kappa, plan->sphere_count / ps_box_volume(&plan->box), plan->volume_fraction, top);
  model.reflection = strongest_reflection(plan);
  model.cutoff = settings->cutoff;
  model.smooth = fmin(settings->smooth, settings->cutoff);
  add_encounters(plan, (double[PS_MODEL_DEGREES]){1}, &model);
  bool dipoles = settings->efield;
  for (int k = 0; k < plan->material_count; k++) dipoles |= plan->materials[k].has_dipole;
  if (dipoles) add_encounters(plan, (double[PS_MODEL_DEGREES]){0, 1}, &model);
  double shares[PS_MODEL_DEGREES] = {0};
  if (find_pattern_shares(plan, model.top, shares)) add_encounters(plan, shares, &model);
  return (ps_mesh_demands){model,
                           &plan->box,
                           plan->sphere_count,
                           2 * plan->mean_radius,
                           ps_tolerance(plan, PS_MESH),
                           ps_has_ranges(plan) && top > 2 ? 2 : top};
}

static bool suits(const ps_plan *plan, const polsphere_box *box) {
  for (int d = 0; d < 3; d++)
    if (ps_length(box->cell[d]) > most_stretch * plan->ewald.size[d] * plan->ewald.spacing)
      return false;
  const double change = ps_box_volume(box) / plan->mesh_basis.volume;
  return change > 0.7 && change < 1.4;
}

static bool choice_holds(const ps_plan *plan) {
  const ps_mesh_basis *basis = &plan->mesh_basis;
  return plan->ewald.splitting > 0 && basis->choice_key == plan->choice_key &&
         basis->tolerance == ps_tolerance(plan, PS_MESH) &&
         basis->smooth == plan->settings.smooth &&
         plan->planned_edition == plan->materials_edition &&
         fabs(plan->settings.kappa - basis->kappa) <= 0.1 * basis->kappa &&
         fabs(plan->sphere_count - basis->spheres) <= 0.2 * basis->spheres &&
         suits(plan, &plan->box);
}

static polsphere_status refuse_size(const ps_plan *plan, const polsphere_box *box,
                                    ps_fault *fault) {
  return ps_refuse(fault,
                   "with a cutoff of %g in a box of volume %g, longrange needs more than its limit "
                   "of %.3g mesh points for %.0f spheres; use a longer cutoff, cutoff auto, or a "
                   "looser accuracy",
                   plan->settings.cutoff, ps_box_volume(box),
                   ps_most_mesh_points(plan->sphere_count), plan->sphere_count);
}

polsphere_status ps_plan_long_range(ps_runtime *runtime, ps_plan *plan) {
  const polsphere_settings *settings = &plan->settings;
  if (settings->longrange && choice_holds(plan)) return ps_check_transform(runtime);
  plan->ewald = (ps_ewald){0};
  if (!settings->longrange) return POLSPHERE_OK;
  if (isinf(settings->cutoff))
    return ps_refuse(runtime->fault, "longrange needs a finite cutoff for the part in real space; "
                                     "give one, or let polsphere_choose_cutoff() find it");
  const ps_mesh_demands demands = ps_demands_of_plan(plan);
  const ps_mesh_choice chosen = ps_choose_mesh(&demands);
  if (isinf(chosen.cost)) return refuse_size(plan, &plan->box, runtime->fault);
  if (chosen.ewald.splitting > 0) PS_TRY(ps_check_transform(runtime));
  plan->ewald = chosen.ewald;

  plan->mesh_basis =
      (ps_mesh_basis){plan->choice_key, demands.allowed,    settings->smooth,
                      settings->kappa,  plan->sphere_count, ps_box_volume(&plan->box)};
  return POLSPHERE_OK;
}

polsphere_status ps_fit_mesh_to_box(ps_runtime *runtime, const ps_plan *plan,
                                    const polsphere_box *box, ps_ewald *ewald, bool *outgrown) {
  if (!box) return ps_refuse(runtime->fault, "the system's box is NULL; longrange needs one");
  PS_TRY(check_periodic(box, runtime->fault));
  *ewald = plan->ewald;
  *outgrown = !suits(plan, box);
  if (!*outgrown || ps_size_mesh(box, plan->sphere_count, ewald)) return POLSPHERE_OK;
  return refuse_size(plan, box, runtime->fault);
}
