#include "planner/degrees.h"

#include "contact/split.h"
#include "math/vector3.h"
#include "model/material.h"
#include "plan/expansions.h"
#include "planner/caps.h"

enum { NOTHING_COLLECTIVE = -1, MEMO = 256 };

/* A truncation loses more than its model shows, where a split loses about as much. */
static const double truncation_margin = 2.5;

/* So many degrees more cost less than the modes of caps do. */
static const int cheap_degrees = 2;

/* A point ion has a core from another pair style, which is taken to be this share of the smallest
 * sphere's decay length. */
static const double ion_core = 0.25;

ps_surroundings ps_surroundings_of(const ps_plan *plan, ps_boundary boundary, double radius) {
  const double kappa = plan->settings.kappa;
  const ps_radii all = plan->radii;
  const double smallest =
      all.smallest > 0 ? all.smallest : ion_core / (kappa + 1 / all.smallest_sphere);
  return (ps_surroundings){.kappa = kappa,
                           .cutoff = plan->settings.cutoff,
                           .smallest = smallest,
                           .largest = all.largest,
                           .boundary = boundary,
                           .radius = radius,
                           .packed = !ps_is_for_liquid(plan)};
}

/* Tables grow as the square of the degree, so a loose accuracy stops sooner. */
static int highest_collective_degree(const ps_plan *plan) {
  const double aim = ps_aim(&plan->settings);
  return aim >= 3e-3 ? 36 : aim >= 1e-3 ? 48 : POLSPHERE_MAX_NMAX;
}

/* At order 1 nothing is collective, so that the force is a sum over solved pairs. */
static bool is_pairs_alone(const ps_plan *plan) {
  return plan->summary.contact && plan->settings.order == 1;
}

/* A level moves a response by whole degrees, since its model cannot know how close spheres come. */
static int at_level(const ps_plan *plan, int degree) {
  const int level = plan->levels.of[PS_DEGREES];
  if (degree < 0 && level <= 0) return degree;
  return (int)fmax(fmax(degree, 0) + level + trunc(level * degree / 10.0),
                   plan->summary.contact ? NOTHING_COLLECTIVE : 0);
}

/* Low degrees are tried first, since they are cheap to fit. */
static polsphere_status least_collective_degree(ps_runtime *runtime, const ps_plan *plan,
                                                const ps_surroundings *around, int *degree) {
  const int highest = highest_collective_degree(plan);
  const double allowed = ps_tolerance_at(&plan->settings, PS_DEGREES, 0);
  double loss[POLSPHERE_MAX_NMAX + 2] = {0};
  *degree = NOTHING_COLLECTIVE;
  if (is_pairs_alone(plan)) return POLSPHERE_OK;
  for (int tried = highest / 4; tried <= highest; tried *= 2) {
    PS_TRY(ps_losses_of_splits(runtime->fault, around, tried, loss));
    while (*degree < tried && loss[*degree + 1] > allowed) ++*degree;
    if (loss[*degree + 1] <= allowed) break;
  }
  if (loss[0] > 0) *degree = at_level(plan, *degree);
  return POLSPHERE_OK;
}

/* The least degree above which the neighbours' images do not matter. */
static int degree_for_images(const ps_neighbours *neighbours, double allowed) {
  double lost[PS_SOURCES] = {0};
  for (int n = neighbours->top; n > 0; n--) {
    double square = 0;
    for (int s = 0; s < PS_SOURCES; s++) {
      const ps_source_shell *shell = &neighbours->shell[s];
      lost[s] +=
          neighbours->reflection[n] * neighbours->admittance[n] * shell->field[n] * shell->slope[n];
      square += shell->count * ps_square(lost[s]);
    }
    if (square > ps_square(allowed) * neighbours->force_square) return n;
  }
  return 0;
}

/* The least degree above which a pattern's own field does not. */
static int degree_for_pattern(const ps_neighbours *neighbours, const double *power,
                              double allowed) {
  double from_degree[PS_MAX_DEGREE + 2] = {0};
  for (int n = PS_MAX_DEGREE; n >= 0; n--) {
    from_degree[n] = from_degree[n + 1];
    for (const ps_source_shell *shell = neighbours->shell; shell < neighbours->shell + PS_SOURCES;
         shell++)
      from_degree[n] += shell->count * power[n] * ps_square(shell->slope[n]) / (2 * n + 1);
  }
  int degree = 0;
  while (from_degree[degree + 1] > ps_square(allowed) * from_degree[0]) degree++;
  return degree;
}

/* Materials of one surface and much the same radius share what was found for the first. */
typedef struct {
  ps_runtime *runtime;
  const ps_plan *plan;
  ps_neighbours neighbours;
  int known;
  struct {
    ps_surroundings around;
    int degree;
  } memo[MEMO];
} chooser;

static polsphere_status least_plain_degree(chooser *with, const ps_surroundings *around,
                                           int *degree) {
  const double allowed = ps_tolerance_at(&with->plan->settings, PS_DEGREES, 0) / truncation_margin;
  *degree = 0;
  for (int size = 0; size < ps_size_count(around); size++) {
    PS_TRY(ps_model_neighbours(with->runtime, around, size, 0, &with->neighbours));
    *degree = (int)fmax(*degree, degree_for_images(&with->neighbours, allowed));
  }
  *degree = at_level(with->plan, *degree);
  return POLSPHERE_OK;
}

static polsphere_status degree_of_response(chooser *with, int material, double radius,
                                           int *degree) {
  const ps_plan *plan = with->plan;
  const double rounded =
      plan->radii.largest * exp2(rint(4 * log2(radius / plan->radii.largest)) / 4);
  const ps_surroundings around = ps_surroundings_of(plan, ps_boundary_in(plan, material), rounded);
  for (int k = 0; k < with->known; k++) {
    *degree = with->memo[k].degree;
    if (with->memo[k].around.radius == rounded &&
        ps_same_boundary(with->memo[k].around.boundary, around.boundary))
      return POLSPHERE_OK;
  }
  if (plan->summary.contact)
    PS_TRY(least_collective_degree(with->runtime, plan, &around, degree));
  else
    PS_TRY(least_plain_degree(with, &around, degree));
  if (with->known == MEMO) return POLSPHERE_OK;
  with->memo[with->known].around = around;
  with->memo[with->known++].degree = *degree;
  return POLSPHERE_OK;
}

/* The degree that the fixed charges need, and that which they need if the solved pairs take the
 * caps. */
typedef struct {
  int plain, with_solved_caps;
} charge_degrees;

static polsphere_status raise_for_charges(chooser *with, int material, double radius,
                                          charge_degrees *degrees) {
  const ps_plan *plan = with->plan;
  double power[PS_MAX_DEGREE + 1];
  ps_potential_spectrum(plan, material, radius, PS_MAX_DEGREE, power);
  const ps_surroundings around = ps_surroundings_of(plan, ps_boundary_in(plan, material), radius);
  PS_TRY(ps_model_neighbours(with->runtime, &around, 0, PS_MAX_DEGREE, &with->neighbours));
  const int plain = degree_for_pattern(&with->neighbours, power,
                                       ps_tolerance(plan, PS_DEGREES) / truncation_margin);
  const int beside_modes = degree_for_pattern(
      &with->neighbours, power, ps_tolerance(plan, PS_MODES) / PS_FINEST_CAP_TOLERANCE);
  degrees->plain = (int)fmax(degrees->plain, fmax(plain, 1));
  degrees->with_solved_caps = (int)fmax(degrees->with_solved_caps, beside_modes);
  return POLSPHERE_OK;
}

/* Both ends of a material's radii must be served. The degree may be past the limit. */
static polsphere_status choose_for(chooser *with, int material, ps_role *role) {
  const ps_plan *plan = with->plan;
  const polsphere_material *of = &plan->materials[material];
  const double ends[2] = {role->radii.smallest_sphere, role->radii.largest};
  charge_degrees charges = {0, 0};
  for (int end = 0; end < 2 && ends[end] > 0; end++) {
    int response = 0;
    PS_TRY(ps_check_interrupt(with->runtime->fault));
    PS_TRY(degree_of_response(with, material, ends[end], &response));
    if (ps_has_pattern(of)) PS_TRY(raise_for_charges(with, material, ends[end], &charges));
    role->collective |= response != NOTHING_COLLECTIVE;
    role->degree = (int)fmax(role->degree, fmax(ps_is_dipolar(plan, of), response));
  }
  if (plan->summary.contact && of->cap_count > 0 && charges.plain > role->degree + cheap_degrees) {
    role->cap_obstacle = ps_find_cap_obstacle(plan, material);
    role->solves_caps = role->cap_obstacle == PS_NO_CAP_OBSTACLE;
  }
  role->degree =
      (int)fmax(role->degree, role->solves_caps ? charges.with_solved_caps : charges.plain);
  /* Where only close neighbours feel the caps, their modes need not change with the degree. */
  const bool is_local = role->solves_caps && plan->settings.kappa * ends[0] >= PS_VERY_THIN;
  role->fixed_degree =
      is_local ? (int)fmax(ps_is_dipolar(plan, of), charges.with_solved_caps) : role->degree;
  return POLSPHERE_OK;
}

static polsphere_status choose_for_all(ps_runtime *runtime, ps_plan *plan) {
  if (plan->summary.oriented) PS_TRY(ps_expand(runtime, plan, POLSPHERE_MAX_NMAX));
  ps_runtime scratch = {.fault = runtime->fault};
  chooser with = {.runtime = &scratch, .plan = plan};
  polsphere_status status = POLSPHERE_OK;
  for (int k = 0; k < plan->material_count && status == POLSPHERE_OK; k++) {
    ps_role *role = &plan->roles[k];
    *role = (ps_role){.radii = role->radii};
    status = choose_for(&with, k, role);
    plan->summary.nmax_wanted = (int)fmax(plan->summary.nmax_wanted, role->degree);
  }
  ps_pool_free(&scratch.pool);
  return status;
}

static void give_all_one_degree(ps_plan *plan) {
  const int given = plan->settings.nmax;
  plan->summary.nmax_wanted = given == POLSPHERE_NMAX_AUTO ? ps_series_degree(plan) : given;
  plan->summary.nmax = (int)fmin(plan->summary.nmax_wanted, POLSPHERE_MAX_NMAX);
  for (ps_role *role = plan->roles; role < plan->roles + plan->material_count; role++)
    *role = (ps_role){role->radii, plan->summary.nmax,
                      .collective = role->radii.largest > 0 && !is_pairs_alone(plan),
                      .fixed_degree = plan->summary.nmax};
}

polsphere_status ps_choose_degrees(ps_runtime *runtime, ps_plan *plan, int highest) {
  plan->summary.nmax = plan->summary.nmax_wanted = plan->source_degree = 0;
  if (ps_chooses_degrees(&plan->settings) && plan->radii.largest > 0)
    PS_TRY(choose_for_all(runtime, plan));
  else
    give_all_one_degree(plan);
  plan->summary.solved_caps = false;
  for (int k = 0; k < plan->material_count; k++)
    plan->summary.solved_caps |= plan->roles[k].solves_caps;
  const bool is_in_field = ps_has_screened_field(plan) || plan->summary.solved_caps;
  for (int k = 0; k < plan->material_count; k++) {
    const polsphere_material *material = &plan->materials[k];
    const int degree = plan->roles[k].degree = (int)fmin(plan->roles[k].degree, highest);
    plan->roles[k].fixed_degree = (int)fmin(plan->roles[k].fixed_degree, degree);
    plan->summary.nmax = (int)fmax(plan->summary.nmax, degree);
    plan->source_degree =
        (int)fmax(plan->source_degree, ps_has_pattern(material) || is_in_field
                                           ? degree
                                           : fmin(ps_is_dipolar(plan, material), degree));
  }
  return POLSPHERE_OK;
}
