#include "accuracy/linear_pairs.h"

#include "model/lone_sphere.h"
#include "terms/nonlinear/dimer.h"
#include "terms/nonlinear/planning.h"

/* Past these the linear equation is within about 1%: potentials in kT / e, and a gap in Debye
 * lengths. */
static const double faint_potential = 0.1;
static const double wide_gap = 7;

/* Of a body's radius and of a gap, in Debye lengths, that the solver is given. */
static const double least_length = 2e-3;

typedef struct {
  int surface;
  double radius, potential; /* in Debye lengths and kT / e */
  bool is_corrected;
} partner;

typedef struct {
  double all, linear, gaps; /* squared forces, and those of the linear pairs times their gaps */
  double strongest;
  partner pair[2];
} tally;

int ps_species_in_sample(const ps_study *study, int i) {
  const ps_plan *plan = study->plan;
  const ps_sample *sample = &study->sample;
  const ps_identity sphere = {sample->material[i], sample->radius[i]};
  const bool has_own_charge =
      ps_takes_sphere_charge(&plan->materials[sphere.material]) && sample->charge[i] != 0;
  return plan->summary.nonlinear && !has_own_charge ? ps_species_of(plan, sphere) : PS_LEFT_LINEAR;
}

static partner sphere_as_partner(const ps_study *study, int i) {
  const ps_sample *sample = &study->sample;
  return (partner){sample->material[i], study->plan->settings.kappa * sample->radius[i],
                   sample->potential[i], ps_species_in_sample(study, i) != PS_LEFT_LINEAR};
}

static partner wall_as_partner(const ps_plan *plan, int k) {
  return (partner){plan->material_count + k, PS_FLAT, ps_wall_potential_in(plan, k),
                   plan->summary.nonlinear && plan->surfaces.wall_species[k] != PS_LEFT_LINEAR};
}

double ps_dlvo_force(double first_radius, double second_radius, double gap) {
  const double distance = first_radius + second_radius + gap;
  return 4 * PS_PI * first_radius * second_radius / distance * (1 + 1 / distance) * exp(-gap);
}

static void add_pair(partner first, partner second, double gap, tally *sums) {
  if (gap > wide_gap || fmin(first.radius, second.radius) < least_length) return;
  gap = fmax(gap, least_length);
  const double images = (ps_square(first.potential) + ps_square(second.potential)) / 2 * exp(-gap);
  const double square = ps_square(ps_dlvo_force(first.radius, second.radius, gap) *
                                  (fabs(first.potential * second.potential) + images));
  sums->all += square;
  if ((first.is_corrected && second.is_corrected) ||
      fmax(fabs(first.potential), fabs(second.potential)) < faint_potential)
    return;
  sums->linear += square;
  sums->gaps += square * gap;
  if (square <= sums->strongest) return;
  sums->strongest = square;
  sums->pair[0] = first;
  sums->pair[1] = second;
}

static tally add_up_pairs(const ps_study *study, int inner) {
  const ps_plan *plan = study->plan;
  const ps_sample *sample = &study->sample;
  const double kappa = plan->settings.kappa;
  tally sums = {0};
  for (int i = 0; i < inner; i++) {
    const partner own = sphere_as_partner(study, i);
    for (int j = i + 1; j < sample->count; j++)
      add_pair(own, sphere_as_partner(study, j), kappa * ps_sample_gap(sample, i, j), &sums);
    for (int k = 0; k < ps_wall_count(plan); k++)
      add_pair(own, wall_as_partner(plan, k),
               kappa * ps_height_above(&plan->walls->wall[k], sample->position[i]) - own.radius,
               &sums);
  }
  return sums;
}

/* A charge of the linear model, or a pattern, stands for a uniform surface at its potential. One
 * past the solver's limit stands at that limit. */
static ps_real_body real_body_of(const ps_plan *plan, partner of) {
  const polsphere_settings *settings = &plan->settings;
  const polsphere_wall *wall = ps_wall_of_surface(plan, of.surface);
  ps_real_body body =
      wall ? ps_body_of_wall(settings, wall)
           : ps_body_of_sphere(settings, &plan->materials[of.surface], of.radius / settings->kappa);
  ps_lone_body lone = {.zeta = of.potential};
  const bool is_real = ps_is_real_surface(plan, of.surface);
  if (is_real) ps_solve_lone_body(&body, &lone);
  const double highest = ps_highest_potential(body.charging.valence, lone.zeta);
  if (!is_real || fabs(lone.zeta) > highest)
    body.charging = (ps_charging){body.charging.valence, of.radius, .has_zeta = 1,
                                  .zeta = copysign(fmin(fabs(lone.zeta), highest), lone.zeta)};
  return body;
}

static ps_boundary stand_in_of(const ps_plan *plan, partner of) {
  const int wall = of.surface - plan->material_count;
  return ps_reduced_boundary(wall >= 0 ? plan->surfaces.walls[wall].boundary
                                       : ps_boundary_in(plan, of.surface),
                             plan->settings.kappa);
}

static void keep_worst(double force, double truth, double scale, double *miss) {
  if (fabs(force - truth) > fabs(*miss * scale)) *miss = (force - truth) / scale;
}

static void compare(const ps_study *study, const partner pair[2], ps_linear_pair *found) {
  enum { GAPS = 3 };
  const double gaps[GAPS] = {1.5 * found->gap, found->gap, found->gap / 2};
  ps_real_body real[2];
  ps_real_body linear[2];
  double potentials = 1;
  for (int side = 0; side < 2; side++) {
    real[side] = real_body_of(study->plan, pair[side]);
    linear[side] =
        (ps_real_body){real[side].charging, stand_in_of(study->plan, pair[side]), .p = 1};
    potentials *= ps_effective_potential(&real[side].charging);
  }
  ps_fault fault = {.interrupt = study->runtime->fault->interrupt};
  double truth[GAPS];
  double model[GAPS];
  ps_solve_dimer(&fault, real, PS_NONLINEAR, GAPS, gaps, truth);
  ps_solve_dimer(&fault, linear, PS_LINEAR, GAPS, gaps, model);
  for (int k = 0; k < GAPS && fault.status == POLSPHERE_OK; k++) {
    const double dlvo = potentials * ps_dlvo_force(pair[0].radius, pair[1].radius, gaps[k]);
    /* Between unlike surfaces the true force may pass through zero. */
    const double scale = copysign(fmax(fabs(truth[k]), fabs(dlvo) / 2), truth[k]);
    if (scale == 0) continue;
    keep_worst(model[k], truth[k], scale, &found->linear_miss);
    keep_worst(dlvo, truth[k], scale, &found->dlvo_miss);
  }
}

ps_linear_pair ps_judge_linear_pairs(const ps_study *study, int inner) {

  const ps_plan *plan = study->plan;
  const tally sums = add_up_pairs(study, inner);

  if (!(sums.linear > 0 && isfinite(sums.all))) return (ps_linear_pair){0};
  ps_linear_pair found = {.surface = {sums.pair[0].surface, sums.pair[1].surface},
                          .gap = sums.gaps / sums.linear,
                          .potential =
                              fmax(fabs(sums.pair[0].potential), fabs(sums.pair[1].potential))};
  if (!ps_has_real_surface(plan) && !plan->summary.oriented) return found;

  compare(study, sums.pair, &found);
  const double miss = plan->settings.order == 1 ? found.dlvo_miss : found.linear_miss;
  found.error = fabs(miss) * sqrt(sums.linear / sums.all);
  return found;
}
