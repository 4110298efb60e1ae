#include "terms/mesh/planning.h"

#include "math/rows.h"
#include "math/vector3.h"
#include "model/material.h"
#include "plan/expansions.h"
#include "plan/survey.h"
#include "terms/mesh/slab/window.h"
#include "terms/mesh/transform.h"

/* The error rises with a high power of the spacing. */
static const double most_stretch = 1.06;

static bool has_sum(const polsphere_box *box) {
  return ps_periodic_count(box) == 3 || ps_slab_axis(box) >= 0;
}

static polsphere_status check_periodic(const polsphere_box *box, ps_fault *fault) {
  const int periodic = ps_periodic_count(box);
  if (has_sum(box)) return ps_check_box(box, fault);
  if (periodic == 2)
    return ps_refuse(fault, "longrange needs the plane of a slab at right angles to x, y or z, and "
                            "its periodic edges are tilted out of that; tilt them only within it");
  return ps_refuse(
      fault,
      "longrange sums the images of a periodic box or a slab, and this box is %s; make "
      "it periodic in two or three directions, or use longrange no with a long cutoff",
      periodic == 1 ? "a wire, periodic in one direction" : "open");
}

/* One that needs a zero of the potential where the box has none, or NULL. */
static const polsphere_material *unfit_material(const ps_plan *plan, const polsphere_box *box) {
  if (ps_screens_box(plan->settings.kappa, plan->walls, box) || ps_conductor_count(plan->walls) > 0)
    return NULL;
  for (int k = 0; k < plan->material_count; k++)
    if (ps_exchanges_charge(&plan->materials[k])) return &plan->materials[k];
  return NULL;
}

static polsphere_status check_materials(const ps_plan *plan, ps_fault *fault) {
  const polsphere_material *unfit = unfit_material(plan, &plan->box);
  if (!unfit) return POLSPHERE_OK;
  return ps_refuse(fault,
                   "a material has %s, but at kappa %g a periodic box has no zero of the "
                   "potential; give it a fixed charge, or add salt%s",
                   unfit->has_potential ? "a held potential" : "regulation", plan->settings.kappa,
                   ps_periodic_count(&plan->box) == 2 ? " or a metal wall" : "");
}

static bool can_sum_images(const ps_plan *plan, const polsphere_box *box) {
  return has_sum(box) && !unfit_material(plan, box);
}

/* A thin slab has the neighbours of a box that is as high as they reach. */
static double volume_within(const polsphere_box *box, double reach) {
  const double volume = ps_box_volume(box);
  return ps_periodic_count(box) == 3 ? volume : fmax(volume, ps_slab_area(box) * 4 / 3 * reach);
}

/* With salt, a cutoff needs about seven Debye lengths, and LAMMPS lists 2000 neighbours. */
bool ps_outreaches_cutoffs(const ps_plan *plan, const polsphere_box *box) {
  if (!ps_has_salt(&plan->settings)) return ps_is_periodic(box);
  const double reach = 4 * PS_PI / 3 * pow(7 / plan->settings.kappa, 3);
  return can_sum_images(plan, box) &&
         plan->sphere_count * reach > 2000 * volume_within(box, 7 / plan->settings.kappa);
}

const char *ps_cure_for_reach(const ps_plan *plan, const polsphere_box *box) {
  if (can_sum_images(plan, box)) return "use longrange yes";
  if (!plan->settings.efield) return "add salt, or use an open box";
  return "use an open box, or longrange yes in one that is periodic in two or three directions";
}

/* Without positions, the spheres may be anywhere between the walls or in the box. */
static ps_window possible_window(const ps_plan *plan, int axis) {
  const double height = fabs(plan->box.cell[ps_open_edge(&plan->box)][axis]);
  if (!plan->walls) return (ps_window){0, height, 0};
  const polsphere_wall *wall = &plan->walls->wall[0];
  const double ends[2] = {wall->position, plan->walls->count == 2
                                              ? plan->walls->wall[1].position
                                              : wall->position + ps_facing(wall) * height};
  return (ps_window){fmin(ends[0], ends[1]), fmax(ends[0], ends[1]), 0};
}

/* Gives the box the height of an even slab with the same spread, which a stray sphere hardly
 * changes. A monolayer gets its own spacing. */
static polsphere_status survey_slab(ps_runtime *runtime, const polsphere_system *system,
                                    ps_plan *plan) {
  const int axis = ps_slab_axis(&plan->box);
  enum { COUNT, HEIGHT, SQUARE, SUMS };
  double sums[SUMS + 1] = {0};
  double most[3] = {-INFINITY, -INFINITY};
  for (int i = 0; i < system->owned && system->position; i++) {
    const double height = system->position[3 * (size_t)i + (size_t)axis];
    if (ps_identify(runtime, plan, system, i).material < 0 || !ps_is_moderate(height)) continue;
    ps_add_scaled(SUMS, 1, (double[]){1, height, ps_square(height)}, sums);
    most[0] = fmax(most[0], -height);
    most[1] = fmax(most[1], height);
  }
  PS_TRY(ps_reduce(runtime, sums, SUMS, POLSPHERE_SUM));
  PS_TRY(ps_reduce(runtime, most, 2, POLSPHERE_MAX));
  plan->window = sums[COUNT] > 0 ? (ps_window){-most[0], most[1], 0} : possible_window(plan, axis);
  plan->window.widest = plan->radii.largest;
  const double variance = sums[SQUARE] / sums[COUNT] - ps_square(sums[HEIGHT] / sums[COUNT]);
  const double even =
      sums[COUNT] > 0 ? sqrt(12 * fmax(variance, 0)) : ps_thickness_of(plan->window);
  plan->box =
      ps_box_of_height(&plan->box, fmax(even + 2 * plan->mean_radius,
                                        sqrt(ps_slab_area(&plan->box) / plan->sphere_count)));
  return POLSPHERE_OK;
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
  if (ps_slab_axis(&plan->box) >= 0) PS_TRY(survey_slab(runtime, system, plan));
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

static bool has_setbacks(const ps_plan *plan) {
  for (int k = 0; k < ps_wall_count(plan); k++) {
    const polsphere_wall *wall = &plan->walls->wall[k];
    if (!ps_is_metal(wall) && (plan->is_screened || wall->regulation > 0)) return true;
  }
  return false;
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
  bool dipoles = ps_has_uniform_field(plan);
  for (int k = 0; k < plan->material_count; k++) dipoles |= plan->materials[k].has_dipole;
  if (dipoles) add_encounters(plan, (double[PS_MODEL_DEGREES]){0, 1}, &model);
  double shares[PS_MODEL_DEGREES] = {0};
  if (find_pattern_shares(plan, model.top, shares)) add_encounters(plan, shares, &model);
  return (ps_mesh_demands){
      model,
      &plan->box,
      plan->sphere_count,
      2 * plan->mean_radius,
      ps_tolerance(plan, PS_MESH),
      ps_has_ranges(plan) && top > 2 ? 2 : top,
      {plan->walls, plan->window, has_setbacks(plan), ps_tail_of(plan, model.unit)}};
}

static bool suits(const ps_plan *plan, const polsphere_box *box) {
  for (int d = 0; d < 3; d++)
    if (box->periodic[d] &&
        ps_length(box->cell[d]) > most_stretch * plan->ewald.size[d] * plan->ewald.spacing)
      return false;
  const double change = ps_box_volume(box) / plan->mesh_basis.volume;
  return change > 0.7 && change < 1.4;
}

static bool choice_holds(const ps_plan *plan) {
  const ps_mesh_basis *basis = &plan->mesh_basis;
  return plan->ewald.splitting > 0 && basis->choice_key == plan->choice_key &&
         basis->axis == ps_slab_axis(&plan->box) &&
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

  plan->mesh_basis = (ps_mesh_basis){
      plan->choice_key, ps_slab_axis(&plan->box), demands.allowed,          settings->smooth,
      settings->kappa,  plan->sphere_count,       ps_box_volume(&plan->box)};
  return POLSPHERE_OK;
}

polsphere_status ps_fit_mesh_to_box(ps_runtime *runtime, const ps_plan *plan,
                                    const polsphere_box *box, ps_ewald *ewald, bool *outgrown) {
  if (!box) return ps_refuse(runtime->fault, "the system's box is NULL; longrange needs one");
  PS_TRY(check_periodic(box, runtime->fault));
  *ewald = plan->ewald;
  const polsphere_box filled =
      ps_slab_axis(box) < 0
          ? *box
          : ps_box_of_height(box, ps_box_volume(&plan->box) / ps_slab_area(&plan->box));
  *outgrown = !suits(plan, &filled);
  if (!*outgrown || ps_size_mesh(box, 0, plan->sphere_count, ewald)) return POLSPHERE_OK;
  return refuse_size(plan, &filled, runtime->fault);
}
