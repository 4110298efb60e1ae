#include "moves/moves.h"

#include "cell/tiers.h"

enum { FEWEST_BETWEEN_SOLVES = 64 };

/* ---- The whole system ---- */

static polsphere_status locate_spheres(ps_trial *trial) {
  const ps_population *population = trial->population;
  ps_runtime *runtime = &trial->patch.runtime;
  ps_locator *locator = &trial->locator;
  PS_TRY(ps_make_tiling(ps_empty_system(population).box, runtime->fault, &locator->tiling));
  locator->reach = ps_tame_cutoff(trial->plan->law.cutoff);
  ps_clear_locator(locator, &runtime->pool, population->count + 1, trial->plan->radii.largest);
  PS_TRY(ps_check_memory(runtime));
  for (size_t i = 0; i <= population->count; i++)
    ps_enter_bin(locator, (int)i, population->spheres[i].position,
                 ps_radius_of(trial->plan, &population->spheres[i]));
  return POLSPHERE_OK;
}

polsphere_status ps_take_up_solution(ps_moves *moves, ps_population *population, ps_operator *H,
                                     const double *induced, double energy) {
  ps_trial *trial = &moves->trial;
  if (!ps_moves_follow(moves, H->plan)) population->energy = energy;
  moves->debt = energy - population->energy;
  moves->generation = 0;
  moves->until_solve = (long)fmax((double)population->count, FEWEST_BETWEEN_SOLVES);
  trial->plan = H->plan;
  trial->population = population;
  PS_TRY(ps_open_patch(&trial->patch, H->runtime->fault, population->count + 1));
  PS_TRY(locate_spheres(trial));
  PS_TRY(ps_take_records(H, induced, &trial->patch.runtime.pool, &trial->kept));
  moves->generation = H->plan->generation;
  population->solves++;
  return POLSPHERE_OK;
}

/* ---- A trial ---- */

/* After an insertion there must again be an absent sphere at the end. */
static polsphere_status make_room_for_one_more(ps_trial *trial) {
  ps_population *population = trial->population;
  ps_pool *pool = &trial->patch.runtime.pool;
  const size_t count = population->count + 2;
  PS_EXTEND(&population->pool, population->spheres, count);
  PS_TRY(ps_check_pool(&population->pool, trial->patch.runtime.fault));
  PS_EXTEND(pool, trial->locator.nodes, count);
  PS_EXTEND(pool, trial->kept.rows, count * ps_record_width(&trial->kept));
  return ps_open_patch(&trial->patch, trial->patch.runtime.fault, count);
}

/* False if a centre is behind a wall. */
static bool find_gap_to_walls(const ps_trial *trial, double *gap) {
  bool is_in_front = true;
  for (size_t k = 0; k < trial->change.count; k++) {
    const polsphere_sphere *sphere = &trial->population->spheres[trial->change.sphere[k]];
    if (sphere->material < 0) continue;
    const double height = ps_least_height(trial->plan->walls, sphere->position);
    *gap = fmin(*gap, height - ps_radius_of(trial->plan, sphere));
    is_in_front &= height >= 0;
  }
  return is_in_front;
}

static polsphere_status weigh_change(ps_moves *moves, polsphere_trial *result) {
  ps_trial *trial = &moves->trial;
  double gap = trial->locator.reach;
  PS_TRY(ps_begin_trial(trial, &gap));
  const bool is_allowed = find_gap_to_walls(trial, &gap) && gap >= trial->population->hard_core;
  *result = (polsphere_trial){INFINITY, fmin(gap, trial->plan->law.cutoff)};
  if (!is_allowed) return POLSPHERE_OK;

  PS_TRY(ps_exchange_pairs(trial));
  if (trial->kept.responds) PS_TRY(ps_relax(&moves->relaxation, trial));
  const double change = ps_energy_unit(trial->plan) * ps_change_of_energy(trial);
  const double most = trial->kept.responds ? ps_allowed_error(trial->plan, change) : 0;
  moves->repaid = fmax(-most, fmin(moves->debt, most));
  result->change = moves->change = change + moves->repaid;
  moves->is_pending = true;
  return POLSPHERE_OK;
}

polsphere_status ps_try_change(ps_moves *moves, ps_change change, polsphere_trial *result) {
  ps_trial *trial = &moves->trial;
  if ((size_t)change.sphere[0] == trial->population->count) PS_TRY(make_room_for_one_more(trial));
  trial->change = change;
  const polsphere_status status = weigh_change(moves, result);
  ps_make_change(trial, false);
  return status;
}

/* ---- Its acceptance ---- */

static void end_with_absent_sphere(ps_trial *trial) {
  const size_t end = trial->population->count;
  trial->population->spheres[end] = ps_absent_sphere();
  trial->locator.nodes[end].radius = -1;
  ps_clear_record(&trial->kept, end);
}

static void fill_with_last_sphere(ps_trial *trial, int hole) {
  polsphere_sphere *spheres = trial->population->spheres;
  const size_t last = --trial->population->count;
  ps_leave_bin(&trial->locator, (int)last);
  spheres[hole] = spheres[last];
  ps_copy_record(&trial->kept, last, &trial->kept, (size_t)hole);
  ps_enter_bin(&trial->locator, hole, spheres[hole].position,
               ps_radius_of(trial->plan, &spheres[hole]));
}

void ps_accept_change(ps_moves *moves) {
  ps_trial *trial = &moves->trial;
  ps_population *population = trial->population;
  ps_make_change(trial, true);
  for (size_t k = 0; k < trial->patch.count; k++)
    ps_copy_record(&trial->tried, k, &trial->kept, (size_t)trial->patch.members[k].sphere);
  const int first = trial->change.sphere[0];
  if (trial->change.removes)
    fill_with_last_sphere(trial, first);
  else if ((size_t)first == population->count)
    population->count++;
  end_with_absent_sphere(trial);
  population->energy += moves->change;
  moves->debt -= moves->repaid;
  moves->until_solve--;
  moves->is_pending = false;
}
