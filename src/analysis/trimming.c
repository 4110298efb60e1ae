#include "analysis/trimming.h"

#include "analysis/analysis.h"
#include "math/vector3.h"
#include "planner/laws.h"
#include "terms/mesh/planning.h"

/* In timesteps. A check costs as much as twenty or thirty of them. */
enum {
  CONFIRMATION = 2,
  GLANCE = 16,
  SHORTEST_INTERVAL = 64,
  FIRST_INTERVAL = 256,
  LONGEST_INTERVAL = 2048
};

/* The first levels lower the degrees of an aggregate's plan. The others are for a liquid, whose
 * errors are expected to be about the accuracy at the nominal one. */
enum { FIRST_LIQUID_LEVEL = 5, NOMINAL_LEVEL = 10 };
static const double leniency_per_level = 1.35;

static ps_trim trim_of(int level) {
  if (level < FIRST_LIQUID_LEVEL) return (ps_trim){pow(2.3, level), .for_liquid = false};
  return (ps_trim){pow(leniency_per_level, level - NOMINAL_LEVEL), .for_liquid = true};
}

/* Shares of the accuracy. The rest allows for the drift between two checks. */
static const double too_large = 0.82;
static const double leaves_room = 0.6;

bool ps_may_trim(const ps_plan *full) {
  return ps_bounds_its_sweeps(&full->settings) && !full->settings.direct &&
         !full->summary.pairwise && full->radii.largest > 0;
}

static polsphere_status step_at_level(ps_trimming *trimming, const ps_timestep *timestep) {
  if (trimming->level == 0) return timestep->step(timestep->context, timestep->full);
  ps_plan *plan = &trimming->plans[trimming->level];
  PS_TRY(ps_trim_plan(timestep->runtime, timestep->full, trim_of(trimming->level), plan));
  return timestep->step(timestep->context, plan);
}

static double own_force_square(const ps_timestep *timestep) {
  return ps_dot_rows(3 * (size_t)timestep->system->owned, timestep->force, timestep->force);
}

/* Collective. The squared force, and its squared distance from another unless that is NULL. */
static polsphere_status measure(const ps_timestep *timestep, const double *other, double sums[3]) {
  const size_t count = 3 * (size_t)timestep->system->owned;
  sums[0] = own_force_square(timestep);
  sums[1] = 0;
  for (size_t k = 0; k < count && other; k++) sums[1] += ps_square(timestep->force[k] - other[k]);
  return ps_reduce(timestep->runtime, sums, 2, POLSPHERE_SUM);
}

static polsphere_status is_check_due(ps_trimming *trimming, const ps_timestep *timestep,
                                     bool *due) {
  const long since = trimming->steps - trimming->last_check;
  const bool glance = trimming->interrupted || (since >= SHORTEST_INTERVAL && since % GLANCE == 0);
  trimming->interrupted = false;
  *due = since >= trimming->check_interval;
  if (*due || !glance) return POLSPHERE_OK;
  double sums[3];
  PS_TRY(measure(timestep, NULL, sums));
  *due = sums[0] > 2 * trimming->largest_passed || 2 * sums[0] < trimming->least_passed;
  return POLSPHERE_OK;
}

/* Moves to the next level to try. False if the present one is to stay. */
static bool change_level(ps_trimming *trimming, double share, bool *has_descended) {
  if (!(share <= too_large) && trimming->level > 0) {
    const double levels = ceil(log(share / too_large) / log(leniency_per_level) / 2);
    trimming->level -= (int)fmin(levels, trimming->level);
    *has_descended = true;
    return true;
  }
  const bool may_ascend = !*has_descended && trimming->steps >= trimming->next_ascent &&
                          trimming->level < PS_TRIM_LEVELS - 1;
  const bool ascends = may_ascend && share < leaves_room;
  trimming->level += ascends;
  return ascends;
}

static long doubled(long interval, long longest) {
  return (long)fmin(fmax(2.0 * (double)interval, FIRST_INTERVAL), (double)longest);
}

/* A new level is confirmed on an ordinary step, whose sweeps leave more than its first solve. A
 * steady run is checked ever less, and a level that has failed is not tried again soon. */
static void schedule(ps_trimming *trimming, bool is_new, bool has_descended) {
  trimming->last_check = trimming->steps;
  trimming->check_interval =
      is_new ? CONFIRMATION : doubled(trimming->check_interval, LONGEST_INTERVAL);
  if (has_descended)
    trimming->ascent_interval = doubled(trimming->ascent_interval, 8L * LONGEST_INTERVAL);
  if (is_new)
    trimming->next_ascent =
        trimming->steps + (long)fmax((double)trimming->ascent_interval, FIRST_INTERVAL);
}

static polsphere_status find_level(ps_trimming *trimming, const ps_timestep *timestep,
                                   ps_analysis *full) {
  PS_TRY(ps_solve_for_forces(full));
  const int level_before = trimming->steps > 1 ? trimming->level : -1;
  bool has_descended = false;
  double sums[3];
  for (;;) {
    PS_TRY(measure(timestep, full->force, sums));
    trimming->error = sums[1] > 0 ? sqrt(sums[1] / sums[0]) : 0;
    if (!change_level(trimming, trimming->error / timestep->full->settings.accuracy,
                      &has_descended))
      break;
    PS_TRY(step_at_level(trimming, timestep));
  }
  const bool is_new = has_descended || trimming->level != level_before;
  const bool forgets =
      is_new && !has_descended; /* what a lighter plan passed, a fuller one would */
  trimming->least_passed = forgets ? sums[0] : fmin(trimming->least_passed, sums[0]);
  trimming->largest_passed = forgets ? sums[0] : fmax(trimming->largest_passed, sums[0]);
  schedule(trimming, is_new, has_descended);
  return POLSPHERE_OK;
}

/* A check must see the error of the mesh too. A finer one may hold more degrees, and so the ranges
 * are written again. */
static polsphere_status refine_mesh(ps_runtime *scratch, ps_plan *full) {
  if (full->ewald.splitting == 0) return POLSPHERE_OK;
  const ps_mesh_choice finer = ps_finer_mesh(full, 3);
  if (isinf(finer.cost)) return POLSPHERE_OK;
  full->ewald = finer.ewald;
  full->laws = NULL;
  return ps_write_laws(scratch, full);
}

static polsphere_status check(ps_trimming *trimming, const ps_timestep *timestep) {
  ps_plan full = *timestep->full;
  full.settings.tol = fmax(full.settings.tol, full.settings.accuracy / 10);
  ps_analysis analysis;
  PS_TRY(ps_open_analysis(&analysis, timestep->runtime, &full, timestep->system));
  polsphere_status status = refine_mesh(&analysis.runtime, &full);
  if (status == POLSPHERE_OK) status = find_level(trimming, timestep, &analysis);
  return ps_close_analysis(&analysis, status);
}

static void start_afresh(ps_trimming *trimming, uint64_t choice_key) {
  trimming->choice_key = choice_key;
  trimming->level = NOMINAL_LEVEL;
  trimming->least_passed = INFINITY;
  trimming->largest_passed = 0;
  trimming->steps = trimming->last_check = trimming->check_interval = 0;
  trimming->next_ascent = trimming->ascent_interval = 0;
}

polsphere_status ps_take_trimmed_step(ps_trimming *trimming, const ps_timestep *timestep) {
  if (trimming->choice_key != timestep->full->choice_key)
    start_afresh(trimming, timestep->full->choice_key);
  trimming->steps++;
  PS_TRY(step_at_level(trimming, timestep));
  bool due = false;
  PS_TRY(is_check_due(trimming, timestep, &due));
  if (due) PS_TRY(check(trimming, timestep));
  trimming->last_force_square = own_force_square(timestep);
  trimming->in_use = true;
  return POLSPHERE_OK;
}

polsphere_status ps_take_other_call(ps_trimming *trimming, const ps_timestep *call) {
  trimming->interrupted = true;
  trimming->in_use &= trimming->choice_key == call->full->choice_key && !call->system->tol_suffices;
  if (trimming->in_use) {
    PS_TRY(step_at_level(trimming, call));
    double sums[3] = {own_force_square(call), trimming->last_force_square};
    PS_TRY(ps_reduce(call->runtime, sums, 2, POLSPHERE_SUM));
    trimming->in_use = fabs(sums[0] - sums[1]) <= 2 * call->full->settings.accuracy * sums[1];
  }
  return trimming->in_use ? POLSPHERE_OK : call->step(call->context, call->full);
}

size_t ps_trimming_bytes(const ps_trimming *trimming) {
  size_t bytes = 0;
  for (int level = 0; level < PS_TRIM_LEVELS; level++)
    bytes += ps_plan_bytes(&trimming->plans[level]);
  return bytes;
}

void ps_free_trimming(ps_trimming *trimming) {
  for (int level = 0; level < PS_TRIM_LEVELS; level++) ps_free_plan(&trimming->plans[level]);
}
