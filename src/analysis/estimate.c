/* The force's distance from convergence, found by solving a sample again with tighter settings. */
#include "analysis/estimate.h"

#include "analysis/cutoff_error.h"
#include "analysis/lattice.h"
#include "analysis/mesh_error.h"
#include "math/vector3.h"
#include "plan/surfaces.h"
#include "spheres/bounds.h"
#include "terms/wall/reach.h"

/* What the processes add up. */
enum {
  /* Squared forces and differences, over the cluster's inner spheres. */
  FORCE,
  FIRST_ORDER_FORCE,
  FINEST_FORCE,
  COARSE_MISS,
  MIDDLE_MISS,
  FULL_FORCE,
  ORDER_MISS,
  /* A ps_cutoff_error, times the spheres that it stands for. */
  SPHERES,
  UNCUT_FORCE,
  CUTOFF_MISS,
  NEAREST_GAP,

  DISORDERED,
  WORK,
  STEP_WORK,
  SUMS
};

typedef struct {
  ps_study study;
  int inner; /* spheres whose neighbours are in the cluster too */
  double given[PS_MAX_CLUSTER][3], tighter[PS_MAX_CLUSTER][3], other[PS_MAX_CLUSTER][3];
  ps_nonlinear_error nonlinear;
} cluster;

/* Three evenly spaced degrees, from nmax up if the limit leaves room. */
typedef struct {
  int coarse, step;
} degree_ladder;

static degree_ladder choose_degrees(const ps_plan *plan) {
  const int nmax = plan->summary.nmax;
  const double automatic = 4 * sqrt(plan->settings.kappa * plan->summary.largest_radius);
  const int step = (int)fmax(2, fmin(fmax(nmax / 2.0, (automatic - nmax) / 2), 10));
  return (degree_ladder){(int)fmin(nmax, POLSPHERE_MAX_NMAX - 2 * step), step};
}

/* The work of a timestep for each pair. Where the degree falls with the gap, most have a low one.
 */
static double step_work_per_pair(const ps_plan *plan) {
  const polsphere_settings *settings = &plan->settings;
  const int order = ps_order_to_sum(plan);
  const int passes = order > 0 ? order : settings->sweeps > 0 ? settings->sweeps + 1 : 4;
  const int degree = ps_degree_to_solve(plan);
  return passes * ps_pair_cost(settings->accuracy > 0 && degree > 2 ? 2 : degree);
}

/* Shrinks the cluster until it costs about twenty steps, or a few hundredths of a second. Returns
 * the work of a step. */
static double fit_budget(ps_study *study, double spheres) {
  enum { SMALLEST = 24, TO_START_A_STEP = 4000, TO_STEP_A_SPHERE = 150 };
  const ps_plan *plan = study->plan;
  ps_sample *sample = &study->sample;
  const degree_ladder degrees = choose_degrees(plan);
  const double pair_cost =
      PS_SWEEPS_AFRESH * ps_pair_cost(plan->summary.contact ? plan->summary.nmax + 2
                                                            : degrees.coarse + 2 * degrees.step);
  double pairs = ps_count_cluster_pairs(study);
  const double step = TO_START_A_STEP + spheres * (TO_STEP_A_SPHERE + pairs / sample->count *
                                                                          step_work_per_pair(plan));
  while (sample->count > SMALLEST && pairs * pair_cost > fmax(20 * step, 3e7)) {
    sample->count = sample->count * 3 / 4;
    pairs = ps_count_cluster_pairs(study);
  }
  return step;
}

static polsphere_system system_of(const cluster *at) {
  return ps_sample_system(&at->study.sample, at->study.sample.count);
}

/* NULL settings are the plan's. */
static bool solve(cluster *at, const polsphere_settings *settings, double (*force)[3]) {
  const polsphere_system system = system_of(at);
  return ps_study_forces(&at->study, settings, &system, force);
}

/* The second may be NULL, for zero. */
static double squared_miss(const cluster *at, double (*first)[3], double (*second)[3]) {
  double sum = 0;
  for (int i = 0; i < at->inner; i++)
    sum += ps_square(second ? ps_distance(first[i], second[i]) : ps_length(first[i]));
  return sum;
}

static bool study_degree(cluster *at, polsphere_settings settings, double *sums) {
  const degree_ladder degrees = choose_degrees(at->study.plan);
  const bool starts_at_nmax = degrees.coarse == settings.nmax;
  settings.accuracy = 0;
  settings.nmax = degrees.coarse + 2 * degrees.step;
  if (!solve(at, &settings, at->tighter)) return false;
  sums[FINEST_FORCE] = squared_miss(at, at->tighter, NULL);
  settings.nmax -= degrees.step;
  if (!solve(at, &settings, at->other)) return false;
  sums[MIDDLE_MISS] = squared_miss(at, at->other, at->tighter);
  settings.nmax -= degrees.step;
  if (!starts_at_nmax && !solve(at, &settings, at->other)) return false;
  sums[COARSE_MISS] = squared_miss(at, starts_at_nmax ? at->given : at->other, at->tighter);
  return true;
}

/* With contacts, the same method at a tighter accuracy and a higher degree stands for the converged
 * force. In an aggregate the error falls by fits and starts, so the next degree would not do. */
static bool study_contacts(cluster *at, double *sums) {
  polsphere_settings settings = at->study.plan->settings;
  settings.contact = POLSPHERE_CONTACT_YES;
  settings.nmax = (int)fmin(at->study.plan->summary.nmax + 4, POLSPHERE_MAX_NMAX);
  settings.accuracy = fmin(ps_aim(&settings), 1e-2) / 5;
  const polsphere_system system = system_of(at);
  if (!ps_study_by_yardstick(&at->study, &settings, &system, at->tighter)) return false;
  sums[FINEST_FORCE] = squared_miss(at, at->tighter, NULL);
  sums[COARSE_MISS] = squared_miss(at, at->given, at->tighter);
  return true;
}

static bool study_order(cluster *at, polsphere_settings settings, double *sums) {
  sums[FULL_FORCE] = sums[FORCE];
  if (settings.order == POLSPHERE_ORDER_INF) return true;
  settings.order = POLSPHERE_ORDER_INF;
  if (!solve(at, &settings, at->tighter)) return false;
  sums[FULL_FORCE] = squared_miss(at, at->tighter, NULL);
  sums[ORDER_MISS] = squared_miss(at, at->given, at->tighter);
  return true;
}

/* With a short range most of the sample is inner; with a long one, a third must do. */
static int count_inner(const ps_sample *sample, const ps_law *law) {
  const double *centre = sample->position[0];
  const double edge = ps_distance(centre, sample->position[sample->count - 1]);
  const double range = fmin(law->cutoff, 2 / law->kappa);
  int inner = (sample->count + 2) / 3;
  while (inner < sample->count &&
         ps_distance(centre, sample->position[inner]) + 2 * sample->radius[inner] + range < edge)
    inner++;
  return inner;
}

static bool study_cluster(cluster *at, bool whole, double *sums) {
  const ps_plan *plan = at->study.plan;
  at->inner = whole ? at->study.sample.count : count_inner(&at->study.sample, &plan->law);
  const polsphere_settings first_order = ps_first_order(plan);
  if (!solve(at, NULL, at->given) || !solve(at, &first_order, at->other)) return false;
  sums[FORCE] = squared_miss(at, at->given, NULL);
  sums[FIRST_ORDER_FORCE] = squared_miss(at, at->other, NULL);

  polsphere_settings settings = plan->settings;
  settings.nmax = plan->summary.nmax;
  settings.contact = POLSPHERE_CONTACT_NO;
  if (!study_order(at, settings, sums)) return false;
  if (!ps_is_dlvo(plan, settings.order) &&
      !(plan->summary.contact ? study_contacts(at, sums) : study_degree(at, settings, sums)))
    return false;
  at->nonlinear = ps_study_nonlinear_error(
      &at->study, (ps_solved_cluster){at->inner, at->given, at->tighter, at->other});
  return true;
}

/* After Lindemann: a crystal lasts if heat cannot push its spheres 15% of their spacing. */
static bool withstands_heat(const ps_plan *plan, double squared_force, double spacing) {
  return sqrt(squared_force) * 0.15 * spacing > 3 * plan->settings.thermal_energy;
}

/* A lattice that starts a run stands for its warm crystal, or for its liquid if it is too weak.
 * What a run has led to is taken as it is, unless symmetry leaves it no force. */
static bool study_cutoff(ps_study *study, bool from_run, ps_cutoff_error *error, double *sums) {
  const ps_regularity lattice = ps_measure_regularity(&study->sample);
  const bool perfect = lattice.symmetrical || (lattice.even && !from_run);
  if (perfect) ps_shake(&study->sample, lattice.spacing);
  sums[DISORDERED] = perfect;
  if (!ps_measure_cutoff_error(study, error)) return false;
  if (from_run || !(perfect || lattice.balanced) ||
      withstands_heat(study->plan, error->force, lattice.spacing))
    return true;
  ps_melt(&study->sample, lattice.spacing);
  sums[DISORDERED] = true;
  return ps_measure_cutoff_error(study, error);
}

static bool study_sample(cluster *at, const ps_analysis *analysis, bool periodic, double *sums) {
  const ps_sample *sample = &at->study.sample;
  const int known = sample->known;
  ps_cutoff_error error;
  if (known == 0 || !study_cutoff(&at->study, analysis->system->next_step, &error, sums))
    return false;
  const double spheres = sums[SPHERES] = analysis->H.spheres.present;
  sums[UNCUT_FORCE] = spheres * error.force;
  sums[CUTOFF_MISS] = spheres * error.miss;
  sums[NEAREST_GAP] = spheres * error.nearest_gap;
  /* The force of a wall may act on a thin layer, which a cluster from the middle would miss. */
  if (sample->walls && !ps_centre_at_height(at->study.pool, &at->study.sample, error.height))
    return false;
  sums[STEP_WORK] = fit_budget(&at->study, spheres);
  return study_cluster(at, !periodic && sample->count == known, sums);
}

/* The degree's error falls about geometrically, so two differences give its limit and its rate. */
static void extrapolate_degree(const ps_plan *plan, const double *sums,
                               polsphere_estimate *estimate) {
  const degree_ladder degrees = choose_degrees(plan);
  const double coarse = sqrt(sums[COARSE_MISS] / sums[FINEST_FORCE]);
  const double middle = sqrt(sums[MIDDLE_MISS] / sums[FINEST_FORCE]);
  const double fall = coarse > middle ? fmax(0.05, fmin(middle / (coarse - middle), 0.7)) : 0.7;
  const int nmax = plan->summary.nmax;
  estimate->degree =
      coarse / (1 - fall * fall) * pow(fall, (double)(nmax - degrees.coarse) / degrees.step);
  const double steps = log(fmin(0.04 / estimate->degree, 1)) / log(fall);
  estimate->better_nmax = nmax + (int)ceil(fmin(steps, 100) * degrees.step);
}

/* Where contacts crowd, the error falls only as the root of the accuracy. */
static void judge_contacts(const ps_plan *plan, const double *sums, polsphere_estimate *estimate) {
  const double aim = ps_aim(&plan->settings);
  estimate->degree = sqrt(sums[COARSE_MISS] / sums[FINEST_FORCE]);
  if (estimate->degree > aim)
    estimate->better_accuracy = fmax(aim * ps_square(aim / estimate->degree / 3), 1e-8);
}

/* Collective. The diagonal of the box around all spheres. */
static polsphere_status measure_span(ps_runtime *runtime, const ps_spheres *spheres, double *span) {
  ps_bounds box = ps_empty_bounds();
  for (size_t i = 0; i < spheres->owned; i++)
    if (spheres->radius[i] >= 0) ps_enclose(&box, spheres->position + 3 * i, 0);
  PS_TRY(ps_join_bounds(runtime, &box));
  *span = ps_diagonal(&box);
  return POLSPHERE_OK;
}

/* Where no pair is within the cutoff, all of the force is lost. That matters if heat does not hide
 * it: if it does a hundredth of kT of work as it decays. */
static bool loses_much(const ps_plan *plan, const double *sums) {
  if (sums[CUTOFF_MISS] == 0) return false;
  const double distance = sums[NEAREST_GAP] / sums[SPHERES] + 2 * plan->summary.largest_radius;
  const double work = sqrt(sums[CUTOFF_MISS] / sums[SPHERES]) / (plan->law.kappa + 1 / distance);
  return work > 0.01 * plan->settings.thermal_energy;
}

/* Polarization that adds to the force does so at close range, and dilutes the cutoff's error. One
 * that lowers it, by lowering the charges, lowers the error alike. */
static void judge_cutoff(const ps_plan *plan, const double *sums, double span,
                         polsphere_estimate *estimate) {
  if (sums[UNCUT_FORCE] == 0) return;
  const double dilution =
      sums[FIRST_ORDER_FORCE] > 0 ? fmax(sums[FULL_FORCE] / sums[FIRST_ORDER_FORCE], 1) : 1;
  estimate->cutoff = sqrt(sums[CUTOFF_MISS] / sums[UNCUT_FORCE] / dilution);
  estimate->better_cutoff =
      ps_better_cutoff(plan, estimate->cutoff, sums[NEAREST_GAP] / sums[SPHERES], span);
}

static polsphere_estimate judge(const ps_plan *plan, const double *sums, double span) {
  polsphere_estimate estimate = {.better_nmax = plan->summary.nmax,
                                 .melted = sums[DISORDERED] > 0,
                                 .valid = sums[FULL_FORCE] > 0 || loses_much(plan, sums),
                                 .cost = sums[STEP_WORK] > 0 ? sums[WORK] / sums[STEP_WORK] : 0};
  if (!estimate.valid) return estimate;
  if (sums[FINEST_FORCE] > 0)
    (plan->summary.contact ? judge_contacts : extrapolate_degree)(plan, sums, &estimate);
  if (sums[FULL_FORCE] > 0) estimate.order = sqrt(sums[ORDER_MISS] / sums[FULL_FORCE]);
  judge_cutoff(plan, sums, span, &estimate);
  return estimate;
}

/* Collective. */
static polsphere_status take_sample(ps_analysis *analysis, bool periodic, ps_study *study) {
  enum { TO_SAMPLE_A_SPHERE = 400 };
  ps_runtime *runtime = &analysis->runtime;
  ps_spheres *spheres = &analysis->H.spheres;
  spheres->degree = analysis->plan->source_degree;
  PS_TRY(ps_load_spheres(runtime, analysis->plan, analysis->system, spheres));
  double present[2] = {spheres->present};
  PS_TRY(ps_reduce(runtime, present, 1, POLSPHERE_SUM));
  study->work = TO_SAMPLE_A_SPHERE * (double)spheres->all;
  PS_TRY(ps_take_sample(runtime, analysis->plan, analysis->system, spheres, &study->sample));
  if (!periodic && study->sample.known == present[0]) ps_lift_horizons(&study->sample);
  return POLSPHERE_OK;
}

polsphere_status ps_estimate_error(ps_analysis *analysis, ps_yardstick *yardstick, bool periodic,
                                   polsphere_estimate *estimate, ps_nonlinear_error *nonlinear) {
  ps_runtime *runtime = &analysis->runtime;
  if (!estimate) return ps_refuse(runtime->fault, "estimate is NULL; pass one");
  cluster *at = ps_reserve(&runtime->pool, NULL, 1, sizeof *at);
  PS_TRY(ps_check_memory(runtime));
  at->study = (ps_study){.plan = analysis->plan,
                         .yardstick = yardstick,
                         .pool = &runtime->pool,
                         .threads = runtime->threads,
                         .interrupt = runtime->fault->interrupt};
  PS_TRY(take_sample(analysis, periodic, &at->study));

  /* A process whose sample cannot be solved leaves the estimate to the others. */
  double sums[SUMS + 1] = {0};
  if (!study_sample(at, analysis, periodic, sums)) memset(sums, 0, WORK * sizeof *sums);
  sums[WORK] = at->study.work;
  PS_TRY(ps_check_memory(runtime));
  PS_TRY(ps_reduce(runtime, sums, SUMS, POLSPHERE_SUM));
  double span = INFINITY;
  if (!periodic) PS_TRY(measure_span(runtime, &analysis->H.spheres, &span));
  if (!periodic)
    PS_TRY(ps_span_images(runtime, analysis->plan->walls, &analysis->H.spheres, 0, &span));
  PS_TRY(ps_share_nonlinear_error(runtime, &at->nonlinear));
  *nonlinear = at->nonlinear;
  *estimate = judge(analysis->plan, sums, span);
  if (ps_has_real_surface(analysis->plan)) estimate->nonlinear = nonlinear->error;
  return ps_estimate_mesh_error(analysis, estimate);
}
