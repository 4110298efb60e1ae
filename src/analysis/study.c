#include "analysis/study.h"

#include "analysis/analysis.h"

size_t ps_yardstick_bytes(const ps_yardstick *yardstick) {
  return yardstick->runtime.pool.bytes + ps_plan_bytes(&yardstick->plan);
}

void ps_free_yardstick(ps_yardstick *yardstick) {
  ps_free_plan(&yardstick->plan);
  ps_pool_free(&yardstick->runtime.pool);
  *yardstick = (ps_yardstick){0};
}

double ps_count_cluster_pairs(ps_study *study) {
  const ps_sample *sample = &study->sample;
  double pairs = 0;
  for (int i = 0; i < sample->count; i++)
    for (int j = 0; j < i; j++) pairs += ps_sample_gap(sample, i, j) < study->plan->law.cutoff;
  study->work += 2.0 * sample->count * sample->count;
  return pairs;
}

polsphere_settings ps_first_order(const ps_plan *plan) {
  polsphere_settings settings = plan->settings;
  settings.order = 1;
  settings.contact = POLSPHERE_CONTACT_NO;
  settings.accuracy = 0;
  settings.sweeps = 0;
  settings.nmax = (int)fmin(plan->source_degree, 4);
  return settings;
}

static void count_work(ps_study *study, const ps_plan *plan, const polsphere_system *system) {
  enum { TO_SET_UP = 200000, TO_LOAD_A_SPHERE = 200, TO_LIST_A_PAIR = 30 };
  const double pairs = system->pairs ? (double)system->pairs->count : ps_count_cluster_pairs(study);
  const int order = ps_order_to_sum(plan);
  /* Without an accuracy a pass takes about twice as long: it is all in double, at the whole degree.
   */
  const int passes = (order > 0 ? order : PS_SWEEPS_AFRESH) * (plan->settings.accuracy > 0 ? 1 : 2);
  study->work += TO_SET_UP + TO_LOAD_A_SPHERE * (double)system->owned +
                 pairs * (TO_LIST_A_PAIR + passes * ps_pair_cost(ps_degree_to_solve(plan)));
}

/* Under the base plan, or one derived from it with this trim if there are settings. */
static bool solve(ps_study *study, const ps_plan *base, const polsphere_settings *settings,
                  ps_trim trim, const polsphere_system *system, double (*force)[3]) {
  ps_fault fault = {.interrupt = study->interrupt};
  ps_plan plan = settings ? (ps_plan){.trim = trim} : *base;
  ps_analysis analysis;
  polsphere_status status = ps_open_analysis(&analysis,
                                             &(ps_runtime){.fault = &fault,
                                                           .host = &(polsphere_host){0},
                                                           .threads = study->threads,
                                                           .plans_made = base->generation},
                                             &plan, system);
  if (settings) status = ps_rederive_plan(&analysis.runtime, base, settings, &plan);
  plan.ewald = (ps_ewald){0}; /* a sample has no images */
  plan.settings.direct = false;
  plan.settings.tol = 1e-5;
  plan.settings.maxiter = polsphere_default_settings().maxiter;
  if (status == POLSPHERE_OK) status = ps_solve_for_forces(&analysis);
  if (status == POLSPHERE_OK) memcpy(force, analysis.force, (size_t)system->owned * sizeof *force);
  count_work(study, &plan, system);
  if (settings) ps_free_plan(&plan);
  return ps_close_analysis(&analysis, status) == POLSPHERE_OK;
}

bool ps_study_forces(ps_study *study, const polsphere_settings *settings,
                     const polsphere_system *system, double (*force)[3]) {
  return solve(study, study->plan, settings, (ps_trim){0}, system, force);
}

bool ps_study_pairs_alone(ps_study *study, const polsphere_system *system, double (*force)[3]) {
  enum { TO_SOLVE_TWO_KINDS = 10000000 };
  study->work += TO_SOLVE_TWO_KINDS * ps_square((double)study->plan->design.family_count - 1);
  return solve(study, study->plan, &study->plan->settings, (ps_trim){.pairs_alone = true}, system,
               force);
}

static polsphere_status update_yardstick(ps_study *study, const polsphere_settings *settings) {
  ps_yardstick *yardstick = study->yardstick;
  yardstick->fault.interrupt = study->interrupt;
  yardstick->runtime.fault = &yardstick->fault;
  yardstick->runtime.host = &yardstick->host;
  PS_TRY(ps_set_threads(&yardstick->runtime, study->threads));
  return ps_rederive_plan(&yardstick->runtime, study->plan, settings, &yardstick->plan);
}

bool ps_study_by_yardstick(ps_study *study, const polsphere_settings *settings,
                           const polsphere_system *system, double (*force)[3]) {
  enum { MOST_KEPT_BYTES = 64 << 20, TO_MAKE_A_BYTE = 10 };
  ps_yardstick *yardstick = study->yardstick;
  const bool solved = update_yardstick(study, settings) == POLSPHERE_OK &&
                      solve(study, &yardstick->plan, NULL, (ps_trim){0}, system, force) &&
                      yardstick->fault.status == POLSPHERE_OK;
  const size_t bytes = ps_yardstick_bytes(yardstick);
  if (solved && bytes <= MOST_KEPT_BYTES) return true;
  study->work += TO_MAKE_A_BYTE * (double)bytes;
  ps_free_yardstick(yardstick);
  return solved;
}
