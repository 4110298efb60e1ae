/* Monte Carlo: the checks of each call, and the solves of the whole system between the trials. */
#include "accuracy/cutoff.h"
#include "api/handle.h"

/* ---- The whole system ---- */

static polsphere_status check_settings(polsphere *handle) {
  const polsphere_settings *settings = &handle->plan.settings;
  if (handle->host.reduce)
    return ps_refuse(&handle->fault, "single moves take one process; use a host without reduce");
  if (settings->longrange)
    return ps_refuse(
        &handle->fault,
        "under longrange a move changes the field everywhere, and costs a whole solve; "
        "in salt use a cutoff alone, and otherwise compute each configuration");
  if (settings->order > 1)
    return ps_refuse(&handle->fault,
                     "order is %d, and single moves need an energy that is a sum over pairs or is "
                     "stationary in the moments; use order inf, or 1",
                     settings->order);
  return POLSPHERE_OK;
}

static polsphere_status lengthen_cutoff(polsphere *handle, const polsphere_system *system) {
  polsphere_settings *settings = &handle->plan.settings;
  const ps_cutoff_wishes wishes = {.keep_smooth = isfinite(settings->cutoff),
                                   .least = ps_least_cutoff(&handle->control, settings),
                                   .for_energy = true};
  polsphere_cutoff chosen;
  PS_TRY(ps_choose_cutoff(&handle->runtime, &handle->plan, system, &handle->population.box, wishes,
                          &chosen));
  if (wishes.keep_smooth && chosen.cutoff <= settings->cutoff) return POLSPHERE_OK;
  settings->cutoff = chosen.cutoff;
  settings->smooth = chosen.smooth;
  return POLSPHERE_OK;
}

static polsphere_status plan_for(polsphere *handle, const polsphere_system *system) {
  PS_TRY(check_settings(handle));
  const polsphere_settings *settings = &handle->plan.settings;
  if (settings->auto_cutoff) PS_TRY(lengthen_cutoff(handle, system));
  if (!(handle->population.hard_core < settings->cutoff))
    return ps_refuse(&handle->fault,
                     "the hard core is %g; it must be a gap below the cutoff of %g, or the spheres "
                     "would feel nothing: it is no distance between centres",
                     handle->population.hard_core, settings->cutoff);
  return polsphere_prepare(handle, system, NULL);
}

static polsphere_status plan_again(polsphere *handle) {
  if (handle->plan.planned_edition != handle->plan.materials_edition) handle->population.strays = 0;
  polsphere_system system;
  PS_TRY(ps_whole_system(&handle->population, true, &handle->fault, &system));
  return plan_for(handle, &system);
}

/* A held plan is measured as a run's is, and tightened as soon as it is found to fall short. */
static polsphere_status compute_whole(polsphere *handle, polsphere_system system, double *energy) {
  enum { MOST_CUTOFFS = 4 };
  const bool is_held = ps_moves_follow(&handle->moves, &handle->plan);
  system.stage = is_held ? POLSPHERE_STAGE_HOLD : POLSPHERE_STAGE_START_HOLD;
  for (int cutoffs = 1;; system.stage = POLSPHERE_STAGE_START_HOLD) {
    PS_TRY(polsphere_compute(handle, &system, &(polsphere_output){.energy = energy}));
    if (polsphere_last_report(handle).short_cutoff && cutoffs++ < MOST_CUTOFFS)
      PS_TRY(plan_again(handle));
    else if (system.stage != POLSPHERE_STAGE_HOLD || !isinf(handle->control.bound))
      return POLSPHERE_OK;
  }
}

/* The step has borrowed its system only for its own call, so the operator is loaded once more. */
static polsphere_status take_up_solution(polsphere *handle, const polsphere_system *system,
                                         double energy) {
  const ps_plan *plan = &handle->plan;
  ps_solver *solver = &handle->solver;
  PS_TRY(ps_complete_step(&handle->cell, &handle->runtime, plan, system));
  PS_TRY(ps_load_operator(&solver->H, plan, ps_degree_to_solve(plan), &handle->cell.system,
                          &(polsphere_output){0}));
  const bool responds = ps_order_to_sum(plan) == POLSPHERE_ORDER_INF;
  return ps_take_up_solution(&handle->moves, &handle->population, &solver->H,
                             responds ? solver->full_solution.iteration.guess : NULL, energy);
}

static polsphere_status solve_whole(polsphere *handle) {
  polsphere_system system;
  double energy = 0;
  PS_TRY(ps_whole_system(&handle->population, true, &handle->fault, &system));
  system.owned = (int)handle->population.count;
  PS_TRY(compute_whole(handle, system, &energy));
  const polsphere_status status = take_up_solution(handle, &system, energy);
  handle->runtime.host = &handle->host;
  if (status != POLSPHERE_OK) ps_recover(handle, status);
  return status;
}

static polsphere_status check_core(polsphere *handle, double hard_core) {
  const polsphere_report report = polsphere_last_report(handle);
  const double gap = fmin(report.smallest_gap, report.wall_gap);
  if (gap >= hard_core) return POLSPHERE_OK;
  return ps_refuse(&handle->fault,
                   "the spheres start with a gap of %g, within the hard core of %g; move them "
                   "apart, or lower the core",
                   gap, hard_core);
}

/* The caller's own arrays go first, since only they show what is missing. */
static polsphere_status start(polsphere *handle, const polsphere_system *system, double hard_core) {
  PS_TRY(ps_populate(&handle->population, system, hard_core, &handle->fault));
  PS_TRY(plan_for(handle, system));
  PS_TRY(compute_whole(handle, *system, &(double){0}));
  PS_TRY(check_core(handle, hard_core));
  return solve_whole(handle);
}

polsphere_status polsphere_start_moves(polsphere *handle, const polsphere_system *system,
                                       double hard_core) {
  PS_TRY(ps_check_counts(handle, system));
  ps_free_population(&handle->population);
  handle->moves.generation = 0;
  handle->moves.is_pending = false;
  if (system->owned > 0) PS_TRY(ps_require(handle, system->position, "position"));
  if (system->ghosts > 0 || system->pairs)
    return ps_refuse(&handle->fault, "single moves find their own pairs; give neither pairs nor "
                                     "ghosts, and a box if the system is periodic");
  const polsphere_status status = start(handle, system, hard_core);
  if (status != POLSPHERE_OK) ps_free_population(&handle->population);
  return status;
}

/* ---- A trial ---- */

static polsphere_status begin_trial(polsphere *handle, const polsphere_trial *trial) {
  PS_TRY(ps_require(handle, trial, "trial"));
  handle->moves.is_pending = false;
  if (handle->population.is_started) return POLSPHERE_OK;
  return ps_refuse(&handle->fault, "there are no spheres to change; call polsphere_start_moves()");
}

static polsphere_status check_index(polsphere *handle, int index) {
  const size_t count = handle->population.count;
  if (index >= 0 && (size_t)index < count) return POLSPHERE_OK;
  return ps_refuse(&handle->fault, "there is no sphere %d; the %zu spheres are counted from 0",
                   index, count);
}

static polsphere_status begin_with(polsphere *handle, int index, const polsphere_trial *trial,
                                   ps_change *change) {
  PS_TRY(begin_trial(handle, trial));
  PS_TRY(check_index(handle, index));
  *change =
      (ps_change){.count = 1, .sphere = {index}, .other = {handle->population.spheres[index]}};
  return POLSPHERE_OK;
}

/* Enough to find its neighbours. The loading of the patch checks the rest. */
static polsphere_status check_sphere(polsphere *handle, int index, const polsphere_sphere *sphere) {
  const ps_plan *plan = &handle->plan;
  const double *x = sphere->position;
  if (sphere->material < 0) return POLSPHERE_OK;
  if (sphere->material >= plan->material_count)
    return ps_refuse(&handle->fault, "sphere %d would have material %d, but only %d are set", index,
                     sphere->material, plan->material_count);
  const double radius = ps_radius_of(plan, sphere);
  if (!ps_is_radius(radius) || plan->settings.kappa * radius > PS_LARGEST_KAPPA_A)
    return ps_refuse(&handle->fault,
                     "sphere %d would have radius %g; it must be finite and not negative, and "
                     "kappa a at most %g",
                     index, radius, PS_LARGEST_KAPPA_A);
  if (!ps_is_moderate(fabs(x[0]) + fabs(x[1]) + fabs(x[2])) ||
      ps_cells_from_home(&handle->moves.trial.locator.tiling, x) > PS_FARTHEST_CELL)
    return ps_refuse(&handle->fault,
                     "sphere %d would be at (%g, %g, %g); it must be at a finite place, within %g "
                     "cells of a periodic box",
                     index, x[0], x[1], x[2], PS_FARTHEST_CELL);
  return POLSPHERE_OK;
}

static bool is_stray(const ps_plan *plan, const polsphere_sphere *sphere) {
  const ps_identity identity = {sphere->material, ps_radius_of(plan, sphere)};
  return sphere->material >= 0 &&
         ps_has_outgrown(plan, &(polsphere_system){.charge = &sphere->charge}, 0, identity);
}

static bool is_up_to_date(const polsphere *handle) {
  return handle->planned && ps_moves_follow(&handle->moves, &handle->plan);
}

static polsphere_status catch_up(polsphere *handle) {
  const double few_until = handle->plan.few_until;
  const bool is_due = handle->moves.until_solve <= 0;
  if (is_up_to_date(handle) && !is_due) return POLSPHERE_OK;
  if (!is_up_to_date(handle) || (few_until > 0 && (double)handle->population.count > few_until))
    PS_TRY(plan_again(handle));
  return solve_whole(handle);
}

/* A sphere that the plan cannot be made for is forgotten again. */
static polsphere_status plan_for_stray(polsphere *handle, const polsphere_sphere *sphere) {
  PS_TRY(ps_add_stray(&handle->population, sphere, &handle->fault));
  handle->moves.generation = 0;
  const polsphere_status status = catch_up(handle);
  if (status != POLSPHERE_OK) handle->population.strays--;
  return status;
}

static polsphere_status try_change(polsphere *handle, ps_change change, polsphere_trial *trial) {
  PS_TRY(catch_up(handle));
  for (size_t k = 0; k < change.count; k++)
    PS_TRY(check_sphere(handle, change.sphere[k], &change.other[k]));
  if (is_stray(&handle->plan, &change.other[0])) PS_TRY(plan_for_stray(handle, &change.other[0]));
  const polsphere_status status = ps_try_change(&handle->moves, change, trial);
  if (status == POLSPHERE_INTERRUPTED || status == POLSPHERE_OUT_OF_MEMORY) ps_forget_work(handle);
  return status;
}

polsphere_status polsphere_try_move(polsphere *handle, int index, const double position[3],
                                    polsphere_trial *trial) {
  ps_change change;
  PS_TRY(begin_with(handle, index, trial, &change));
  PS_TRY(ps_require(handle, position, "position"));
  memcpy(change.other[0].position, position, sizeof change.other[0].position);
  return try_change(handle, change, trial);
}

polsphere_status polsphere_try_turn(polsphere *handle, int index, const double *quaternion,
                                    const double *dipole, polsphere_trial *trial) {
  ps_change change;
  PS_TRY(begin_with(handle, index, trial, &change));
  polsphere_sphere *turned = &change.other[0];
  if (quaternion) memcpy(turned->quaternion, quaternion, sizeof turned->quaternion);
  if (dipole) memcpy(turned->dipole, dipole, sizeof turned->dipole);
  return try_change(handle, change, trial);
}

polsphere_status polsphere_try_swap(polsphere *handle, int first, int second,
                                    polsphere_trial *trial) {
  ps_change change;
  PS_TRY(begin_with(handle, first, trial, &change));
  PS_TRY(check_index(handle, second));
  const polsphere_sphere *spheres = handle->population.spheres;
  change.count = first == second ? 1 : 2;
  change.sphere[1] = second;
  change.other[1] = spheres[second];
  for (int k = 0; k < 2; k++)
    memcpy(change.other[k].position, spheres[change.sphere[1 - k]].position, sizeof(double[3]));
  return try_change(handle, change, trial);
}

polsphere_status polsphere_try_replace(polsphere *handle, int index, const polsphere_sphere *sphere,
                                       polsphere_trial *trial) {
  ps_change change;
  PS_TRY(begin_with(handle, index, trial, &change));
  PS_TRY(ps_require(handle, sphere, "sphere"));
  change.other[0] = *sphere;
  return try_change(handle, change, trial);
}

polsphere_status polsphere_try_insert(polsphere *handle, const polsphere_sphere *sphere,
                                      polsphere_trial *trial) {
  PS_TRY(begin_trial(handle, trial));
  PS_TRY(ps_require(handle, sphere, "sphere"));
  const int end = (int)handle->population.count;
  return try_change(handle, (ps_change){.count = 1, .sphere = {end}, .other = {*sphere}}, trial);
}

polsphere_status polsphere_try_remove(polsphere *handle, int index, polsphere_trial *trial) {
  ps_change change;
  PS_TRY(begin_with(handle, index, trial, &change));
  change.other[0] = ps_absent_sphere();
  change.removes = true;
  return try_change(handle, change, trial);
}

polsphere_status polsphere_accept(polsphere *handle) {
  PS_TRY(ps_require(handle, handle, "handle"));
  if (!handle->moves.is_pending)
    return ps_refuse(&handle->fault, "there is no trial to accept: the last one has failed, was "
                                     "infinite, or is accepted already; try a change first");
  if (!is_up_to_date(handle))
    return ps_refuse(&handle->fault, "the settings, materials, walls or plan have changed since "
                                     "the trial; try the change again");
  ps_accept_change(&handle->moves);
  return POLSPHERE_OK;
}

polsphere_state polsphere_last_state(const polsphere *handle) {
  if (!handle || !handle->population.is_started) return (polsphere_state){0};
  const ps_population *population = &handle->population;
  return (polsphere_state){(int)population->count, population->spheres, population->energy,
                           handle->plan.settings.cutoff, population->solves};
}
