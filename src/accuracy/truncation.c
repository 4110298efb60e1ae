#include "accuracy/truncation.h"

#include "plan/surfaces.h"
#include "planner/planner.h"

/* What the processes add up: squared forces and differences, over the cluster's inner spheres. */
enum { FINEST_FORCE, COARSE_MISS, MIDDLE_MISS, FULL_FORCE, ORDER_MISS, SUMS };

typedef struct {
  ps_study study;
  int inner; /* spheres whose neighbours are in the cluster too */
  double given[PS_MAX_CLUSTER][3], tighter[PS_MAX_CLUSTER][3], other[PS_MAX_CLUSTER][3];
  double sums[SUMS + 1];
} cluster;

/* Three evenly spaced degrees, from nmax up if the limit leaves room. */
typedef struct {
  int coarse, step;
} degree_ladder;

static degree_ladder choose_degrees(const ps_plan *plan) {
  const int nmax = plan->summary.nmax;
  const int step = (int)fmax(2, fmin(fmax(nmax, ps_series_degree(plan) - nmax) / 2, 10));
  return (degree_ladder){(int)fmin(nmax, POLSPHERE_MAX_NMAX - 2 * step), step};
}

static double count_pairs(const ps_study *study) {
  double pairs = 0;
  for (int i = 0; i < study->sample.count; i++)
    for (int j = 0; j < i; j++)
      pairs += ps_sample_gap(&study->sample, i, j) < study->plan->law.cutoff;
  return pairs;
}

/* Shrinks the cluster until a solve takes a few hundredths of a second, or some twenty steps of a
 * large system. With a short range most of it is inner; with a long one, a third must do. */
static void size_cluster(cluster *at, const ps_taken_step *step) {
  enum { SMALLEST = 24, SWEEPS = 12 };
  const ps_plan *plan = step->plan;
  ps_sample *sample = &at->study.sample;
  const degree_ladder degrees = choose_degrees(plan);
  const int highest =
      plan->summary.contact ? plan->summary.nmax + 2 : degrees.coarse + 2 * degrees.step;
  const double affordable = (3e7 + 1e4 * step->system->owned) / (SWEEPS * ps_pair_cost(highest));
  for (; sample->count > SMALLEST && count_pairs(&at->study) > affordable; sample->is_whole = false)
    sample->count = sample->count * 3 / 4;

  const double edge = ps_distance(sample->position[0], sample->position[sample->count - 1]);
  const double range = fmin(plan->law.cutoff, 2 / plan->law.kappa);
  at->inner = sample->is_whole && !step->is_periodic ? sample->count : (sample->count + 2) / 3;
  while (at->inner < sample->count &&
         ps_distance(sample->position[0], sample->position[at->inner]) +
                 2 * sample->radius[at->inner] + range <
             edge)
    at->inner++;
}

static bool solve(cluster *at, const polsphere_settings *settings, double (*force)[3]) {
  return ps_study_forces(&at->study, at->study.plan, settings, force);
}

/* From the tighter forces, or from zero for NULL. */
static double squared_miss(const cluster *at, double (*force)[3]) {
  double sum = 0;
  for (int i = 0; i < at->inner; i++)
    sum += force ? ps_square_distance(force[i], at->tighter[i])
                 : ps_dot(at->tighter[i], at->tighter[i]);
  return sum;
}

static bool study_series(cluster *at) {
  const ps_plan *plan = at->study.plan;
  polsphere_settings settings = plan->settings;
  settings.nmax = plan->summary.nmax;
  settings.contact = POLSPHERE_CONTACT_NO;
  settings.order = POLSPHERE_ORDER_INF;
  if (plan->settings.order != POLSPHERE_ORDER_INF) {
    if (!solve(at, &settings, at->tighter)) return false;
    at->sums[FULL_FORCE] = squared_miss(at, NULL);
    at->sums[ORDER_MISS] = squared_miss(at, at->given);
  }
  if (ps_runs_dlvo(plan)) return true;

  const degree_ladder degrees = choose_degrees(plan);
  settings.order = plan->settings.order;
  settings.accuracy = 0;
  settings.nmax = degrees.coarse + 2 * degrees.step;
  if (!solve(at, &settings, at->tighter)) return false;
  at->sums[FINEST_FORCE] = squared_miss(at, NULL);
  for (int miss = MIDDLE_MISS; miss >= COARSE_MISS; miss--) {
    settings.nmax -= degrees.step;
    const bool is_given = settings.nmax == plan->summary.nmax;
    if (!is_given && !solve(at, &settings, at->other)) return false;
    at->sums[miss] = squared_miss(at, is_given ? at->given : at->other);
  }
  return true;
}

/* Under a finite order all that is missing counts as the order's. */
static bool study_contacts(cluster *at, const ps_taken_step *step) {
  const ps_plan *plan = step->plan;
  if (!ps_study_forces(&at->study, &step->references->of_all, NULL, at->tighter)) return false;
  const bool is_series = plan->settings.order != POLSPHERE_ORDER_INF;
  at->sums[is_series ? FULL_FORCE : FINEST_FORCE] = squared_miss(at, NULL);
  at->sums[is_series ? ORDER_MISS : COARSE_MISS] = squared_miss(at, at->given);
  return true;
}

/* In an aggregate the error falls by fits and starts, so the next degree would not do. */
static polsphere_status plan_reference(const ps_taken_step *step) {
  polsphere_settings settings = step->plan->settings;
  settings.order = POLSPHERE_ORDER_INF;
  settings.contact = POLSPHERE_CONTACT_YES;
  if (settings.nmax != POLSPHERE_NMAX_AUTO)
    settings.nmax = (int)fmin(settings.nmax + 4, POLSPHERE_MAX_NMAX);
  settings.accuracy = fmin(ps_aim(&settings), 1e-2) / 2;
  step->references->of_all.levels = (ps_levels){{[PS_RANGES] = 4, [PS_DEGREES] = 2}};
  return ps_derive_plan(step->runtime, step->plan, &settings, &step->references->of_all);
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

/* A process whose cluster cannot be solved leaves the estimate to the others. */
static polsphere_status study(cluster *at, const ps_taken_step *step, ps_runtime *scratch,
                              const polsphere_system *system, ps_nonlinear_error *nonlinear) {
  const ps_plan *plan = step->plan;
  const bool is_controlled = ps_is_controlled(&plan->settings);
  PS_TRY(ps_take_sample(scratch, plan, system, &step->solver->H.spheres, step->force,
                        &at->study.sample));
  if (plan->summary.contact && !is_controlled) PS_TRY(plan_reference(step));
  *nonlinear = (ps_nonlinear_error){0};
  if (at->study.sample.count > 0) {
    size_cluster(at, step);
    if (solve(at, NULL, at->given) &&
        (plan->summary.contact ? study_contacts(at, step) : is_controlled || study_series(at)))
      *nonlinear = ps_study_nonlinear_error(
          &at->study, (ps_solved_cluster){at->inner, at->given, at->tighter, at->other});
    else
      memset(at->sums, 0, sizeof at->sums);
  }
  PS_TRY(ps_reduce(scratch, at->sums, SUMS, POLSPHERE_SUM));
  return ps_share_nonlinear_error(scratch, nonlinear);
}

polsphere_status ps_study_truncation(const ps_taken_step *step, const double *position,
                                     polsphere_estimate *estimate, ps_nonlinear_error *nonlinear) {
  const ps_plan *plan = step->plan;
  const bool doubts_equation =
      ps_has_salt(&plan->settings) &&
      (ps_has_real_surface(plan) || plan->summary.oriented || !plan->summary.contact);
  if (ps_is_controlled(&plan->settings) && !doubts_equation) return POLSPHERE_OK;

  polsphere_system system = *step->system;
  if (position) system.position = position;
  ps_runtime scratch = {.fault = step->runtime->fault, .host = step->runtime->host};
  cluster *at = ps_reserve(&scratch.pool, NULL, 1, sizeof *at);
  if (!at) return ps_check_memory(&scratch);
  at->study.plan = plan;
  at->study.runtime = step->runtime;
  const polsphere_status status = study(at, step, &scratch, &system, nonlinear);
  const double *sums = at->sums;
  *estimate = (polsphere_estimate){
      .order = sums[FULL_FORCE] > 0 ? sqrt(sums[ORDER_MISS] / sums[FULL_FORCE]) : 0,
      .better_nmax = plan->summary.nmax,
      .nonlinear = ps_has_real_surface(plan) ? nonlinear->error : 0};
  if (sums[FINEST_FORCE] > 0 && plan->summary.contact)
    estimate->degree = sqrt(sums[COARSE_MISS] / sums[FINEST_FORCE]);
  if (sums[FINEST_FORCE] > 0 && !plan->summary.contact) extrapolate_degree(plan, sums, estimate);
  ps_pool_free(&scratch.pool);
  return status;
}
