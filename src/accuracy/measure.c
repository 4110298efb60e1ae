#include "accuracy/measure.h"

#include "accuracy/lost_force.h"
#include "base/hash.h"
#include "caps/tables.h"
#include "cell/cell.h"
#include "planner/planner.h"
#include "spheres/span.h"
#include "terms/mesh/planning.h"

typedef struct {
  const ps_taken_step *step;
  ps_side_solver side;
  polsphere_system system;
  polsphere_pairs pairs;
  size_t count; /* of numbers in the forces; as many torques follow them in each array */
  ps_plan plan; /* as refined so far */
  double *last; /* its forces */
} trial;

/* ---- Solving and comparing ---- */

static polsphere_status new_forces(trial *at, double **forces) {
  *forces = ps_reserve(&at->side.runtime.pool, NULL, 2 * at->count, sizeof **forces);
  return ps_check_memory(&at->side.runtime);
}

static polsphere_status copy_forces(trial *at, double **forces) {
  const ps_taken_step *step = at->step;
  PS_TRY(new_forces(at, forces));
  memcpy(*forces, step->force, at->count * sizeof **forces);
  if (step->torque) memcpy(*forces + at->count, step->torque, at->count * sizeof **forces);
  return POLSPHERE_OK;
}

/* Every solve starts from the step, so much of what they leave unconverged is the same. */
static polsphere_status solve(trial *at, ps_plan plan, double **forces) {
  plan.settings.tol = ps_aim(&plan.settings) / 50;
  plan.settings.maxiter = (int)fmax(plan.settings.maxiter, polsphere_default_settings().maxiter);
  plan.settings.direct = false;
  PS_TRY(new_forces(at, forces));
  const polsphere_output output = {*forces,
                                   .torque = at->step->torque ? *forces + at->count : NULL};
  return ps_solve(&at->side.solver, &plan, ps_as_planned(&plan, at->step->solver), &at->system,
                  &output);
}

/* A sphere that overlaps another by more than a few thousandths of its radius has no true force. */
static bool is_past_model(const ps_taken_step *step, size_t i) {
  return ps_damping(&step->solver->H, i) < 1 - 1e-6;
}

typedef struct {
  double error, force, scatter;
} difference;

static polsphere_status compare(trial *at, const double *found, const double *better,
                                difference *result) {
  enum { SIZE, MISS, SQUARED_MISS, SUMS };
  double sums[2 * SUMS + 1] = {0};
  for (size_t k = 0; k < 2 * at->count; k += 3) {
    if (is_past_model(at->step, k % at->count / 3)) continue;
    double *of = k < at->count ? sums : sums + SUMS;
    const double miss = ps_square_distance(found + k, better + k);
    of[SIZE] += ps_dot(better + k, better + k);
    of[MISS] += miss;
    of[SQUARED_MISS] += ps_square(miss);
  }
  PS_TRY(ps_reduce(&at->side.runtime, sums, 2 * SUMS, POLSPHERE_SUM));
  sums[SUMS + SIZE] += ps_square(PS_LEAST_LEVER * at->plan.radii.largest) * sums[SIZE];
  *result = (difference){.force = sqrt(sums[SIZE])};
  for (const double *of = sums; of <= sums + SUMS; of += SUMS) {
    const double error = of[SIZE] > 0 ? sqrt(of[MISS] / of[SIZE]) : of[MISS] > 0;
    if (error > result->error)
      *result = (difference){error, result->force, sqrt(of[SQUARED_MISS]) / of[MISS]};
  }
  return POLSPHERE_OK;
}

/* Solves under the plan as it now is, and tells how far that has moved the forces. */
static polsphere_status advance(trial *at, double *error) {
  const double *before = at->last;
  difference moved;
  PS_TRY(solve(at, at->plan, &at->last));
  PS_TRY(compare(at, before, at->last, &moved));
  *error = moved.error;
  return POLSPHERE_OK;
}

/* ---- Forces that cancel ---- */

/* Each sphere moves by up to a tenth of the narrowest gap or of the Debye length, in a way that its
 * position alone decides. */
static polsphere_status shake(trial *at, ps_pool *pool, const double **shaken) {
  ps_runtime *runtime = &at->side.runtime;
  const ps_plan *plan = &at->plan;
  const polsphere_report *report = &at->step->solver->answer.report;
  double closeness[2] = {-fmin(report->smallest_gap, report->wall_gap)};
  PS_TRY(ps_reduce(runtime, closeness, 1, POLSPHERE_MAX));
  const double gap =
      fmin(fmax(-closeness[0], 0.01 * plan->radii.smallest_sphere), 1 / plan->law.kappa);
  const size_t numbers = at->count + 3 * (size_t)at->system.ghosts;
  double *moves = ps_reserve(pool, NULL, numbers, sizeof *moves);
  PS_TRY(ps_check_pool(pool, runtime->fault));
  for (size_t k = 0; k < at->count && gap < PS_LARGEST_INPUT; k++) {
    const double *x = at->system.position + k / 3 * 3;
    const double random = ldexp((double)(ps_hash_position(x) >> k % 3 * 20 & 0xfffff), -19) - 1;
    moves[k] = 0.1 * fmin(gap, fabs(ps_least_height(plan->walls, x))) * random;
  }
  if (at->system.ghosts > 0 || !ps_is_alone(runtime))
    runtime->host->owners_to_ghosts(runtime->host->context, (polsphere_rows){moves, 3, false});
  ps_add_scaled(numbers, 1, at->system.position, moves);
  *shaken = moves;
  return POLSPHERE_OK;
}

/* Finds the forces to judge, and leaves those of the converged plan as the last. */
static polsphere_status begin(trial *at, ps_pool *pool, double **judged, ps_errors *errors) {
  const ps_taken_step *step = at->step;
  PS_TRY(copy_forces(at, judged));
  PS_TRY(shake(at, pool, &at->system.position));
  PS_TRY(solve(at, at->plan, &at->last));
  difference real;
  difference shaken;
  PS_TRY(compare(at, *judged, *judged, &real));
  PS_TRY(compare(at, at->last, at->last, &shaken));
  errors->force = real.force;
  if (shaken.force > PS_CANCELLED * real.force) {
    errors->force = shaken.force;
    errors->shaken = at->system.position;
    *judged = at->last;
    return POLSPHERE_OK;
  }
  at->system.position = step->system->position;
  at->last = *judged;
  return advance(at, &errors->of[PS_SWEEPS]);
}

/* ---- The cutoff ---- */

/* The generation stays, since the pairs' order and the spheres' rows still serve. */
static polsphere_status solve_with_sharp_cutoff(trial *at, double cutoff, double **forces) {
  ps_plan plan = at->plan;
  const size_t count = (size_t)plan.class_count * (size_t)plan.class_count;
  plan.laws = ps_reserve(&at->side.runtime.pool, NULL, count, sizeof *plan.laws);
  PS_TRY(ps_check_memory(&at->side.runtime));
  memcpy(plan.laws, at->plan.laws, count * sizeof *plan.laws);
  for (size_t k = 0; k <= count; k++) {
    ps_law *law = k < count ? &plan.laws[k] : &plan.law;
    law->cutoff = cutoff;
    law->smooth = 0;
  }
  return solve(at, plan, forces);
}

/* A small system in one process can afford a longer list of its own. */
static polsphere_status lengthen_cutoff(trial *at, double span, difference *lost) {
  const ps_law *law = &at->plan.law;
  const double longer =
      isfinite(span) ? law->cutoff + span : fmin(law->cutoff + 5 / law->kappa, 3 * law->cutoff);
  ps_cell cell = {0};
  ps_plan reaching = at->plan;
  reaching.law.cutoff = reaching.settings.cutoff = at->plan.settings.cutoff = longer;
  at->system.ghosts = 0;
  PS_TRY(ps_complete_once(&cell, &at->side.runtime, &reaching, &at->system, 0));
  at->system = cell.system;
  double *whole = NULL;
  PS_TRY(solve_with_sharp_cutoff(at, longer, &whole));
  PS_TRY(solve(at, at->plan, &at->last));
  return compare(at, at->last, whole, lost);
}

/* Otherwise no pair beyond the cutoff is known. So the switch is taken away, and what lies beyond
 * is extrapolated from the outermost shell: halfway between forces that add up, and random ones. */
static polsphere_status extrapolate_cutoff(trial *at, double span, difference *lost) {
  const ps_law *law = &at->plan.law;
  double *whole = NULL;
  PS_TRY(solve_with_sharp_cutoff(at, law->cutoff, &whole));
  if (span > law->cutoff) {
    const double inner = law->cutoff - fmin(1 / law->kappa, law->cutoff / 3);
    const ps_monopoles pair = {law->kappa, at->plan.radii.smallest + at->plan.radii.largest, inner};
    const double if_random =
        1 / sqrt(ps_force_beyond(pair, inner) / ps_force_beyond(pair, law->cutoff) - 1);
    const double if_adding =
        1 / (ps_potential_beyond(pair, inner) / ps_potential_beyond(pair, law->cutoff) - 1);
    const double tail = sqrt(if_random * (if_adding > 0 ? fmin(if_adding, 5) : 5));
    double *shorter = NULL;
    PS_TRY(solve_with_sharp_cutoff(at, inner, &shorter));
    for (size_t k = 0; k < 2 * at->count; k++) whole[k] += tail * (whole[k] - shorter[k]);
  }
  return compare(at, at->last, whole, lost);
}

static polsphere_status measure_cutoff(trial *at, ps_errors *errors) {
  enum { FEW_PAIRS = 10000, FEW_SPHERES = 200 };
  const ps_taken_step *step = at->step;
  double span = INFINITY;
  if (!step->is_periodic)
    PS_TRY(ps_measure_span(&at->side.runtime, at->plan.walls, &at->system, &span));
  span -= 2 * at->plan.radii.smallest;
  if (isinf(at->plan.settings.cutoff) || span <= at->plan.law.cutoff - at->plan.law.smooth)
    return POLSPHERE_OK;

  difference lost = {0};
  if (ps_is_alone(step->runtime) && (at->system.box || !step->is_periodic) &&
      at->pairs.count <= FEW_PAIRS && at->system.owned <= FEW_SPHERES) {
    trial apart = {step, .system = at->system, .count = at->count, .plan = at->plan};
    PS_TRY(ps_open_side_solver(&apart.side, step->runtime));
    PS_TRY(ps_close_side_solver(&apart.side, lengthen_cutoff(&apart, span, &lost)));
  } else {
    PS_TRY(extrapolate_cutoff(at, span, &lost));
  }
  errors->of[PS_CUTOFF] = lost.error;
  if (errors->force == 0) errors->force = lost.force;
  return POLSPHERE_OK;
}

/* What a slab leaves out along a wall. It is strongest for the nearest sphere. */
static polsphere_status add_lost_tail(trial *at, ps_errors *errors) {
  const ps_plan *plan = at->step->plan;
  const ps_tail tail = ps_demands_of_plan(plan).slab.tail;
  if (tail.strength == 0) return POLSPHERE_OK;
  double closeness[2] = {-at->step->solver->answer.report.wall_gap};
  PS_TRY(ps_reduce(&at->side.runtime, closeness, 1, POLSPHERE_MAX));
  const int carried = ps_has_mesh(plan) ? (int)fmin(plan->summary.nmax, PS_MAX_MESH_DEGREE) : -1;
  const double lost =
      ps_lost_tail(&tail, plan->law.cutoff, carried) * exp(2 * tail.kappa * fmin(closeness[0], 0));
  errors->of[PS_CUTOFF] = hypot(errors->of[PS_CUTOFF], lost);
  return POLSPHERE_OK;
}

/* ---- The plan's own causes ---- */

static bool has_very_thin_layers(const ps_plan *plan) {
  return plan->law.kappa * plan->radii.smallest_sphere >= PS_VERY_THIN;
}

/* To about a quarter of the error. That of the degrees hardly falls until they resolve the patch
 * that a neighbour sees, so a loosened plan keeps the model's reference. Modes go to half of the
 * error, which takes twice as many. */
static int finer_level(const ps_plan *plan, ps_cause cause) {
  const double kappa = plan->law.kappa;
  const int level = plan->levels.of[cause];
  if (cause == PS_DEGREES && !has_very_thin_layers(plan))
    return (int)(fmax(level, 0) + fmin(fmax(rint(1.5 * sqrt(kappa * plan->radii.largest)), 2), 5));
  return level + (int)rint(log(cause == PS_MODES ? 2 : 4) / log(ps_allotment_of(cause).step));
}

static polsphere_status vary_plan(trial *at) {
  at->side.runtime.plans_made = at->step->runtime->plans_made++;
  return ps_vary_plan(&at->side.runtime, &at->plan);
}

static polsphere_status refine_ranges(trial *at, double *error) {
  at->plan.levels.of[PS_RANGES] = finer_level(&at->plan, PS_RANGES);
  PS_TRY(vary_plan(at));
  return advance(at, error);
}

/* A mesh pushes each charge by an amount that depends on its place in a cell, and a few large ones
 * may sit where that is nothing. So a shifted mesh has a say too. */
static polsphere_status refine_mesh(trial *at, double *error) {
  difference shifted = {0};
  at->plan.levels.of[PS_MESH] = finer_level(&at->plan, PS_MESH);
  if (ps_has_mesh(&at->plan)) {
    ps_plan moved = at->plan;
    double *forces = NULL;
    moved.ewald.shift = 0.25;
    PS_TRY(solve(at, moved, &forces));
    PS_TRY(compare(at, forces, at->last, &shifted));
    const ps_mesh_demands demands = ps_demands_of_plan(&at->plan);
    const ps_mesh_choice finer = ps_choose_mesh(&demands);
    if (finer.ewald.splitting > 0) at->plan.ewald = finer.ewald;
  }
  PS_TRY(vary_plan(at));
  PS_TRY(advance(at, error));
  *error = fmax(*error, shifted.error / sqrt(2));
  return POLSPHERE_OK;
}

/* For a cause that takes new tables. */
static polsphere_status refine_tables(trial *at, ps_cause cause, ps_plan *reference,
                                      double *error) {
  reference->levels = at->plan.levels;
  reference->levels.of[cause] = finer_level(&at->plan, cause);
  PS_TRY(ps_derive_plan(at->step->runtime, &at->plan, &at->plan.settings, reference));
  at->plan = *reference;
  return advance(at, error);
}

/* And the modes of caps with them. */
static polsphere_status refine_degrees(trial *at, double *error) {
  if (at->plan.summary.solved_caps) at->plan.levels.of[PS_MODES] = finer_level(&at->plan, PS_MODES);
  return refine_tables(at, PS_DEGREES, &at->step->references->of_all, error);
}

/* Over random orientations. */
static double loss_of_modes(const ps_plan *plan) {
  return plan->summary.solved_caps ? plan->contacts->caps->basis.loss : 0;
}

/* The error of the degrees still holds that of the modes. It takes tables of a third kind to tell
 * them apart, which are spared where the modes explain it and nothing else is likely. */
static polsphere_status set_modes_apart(trial *at, const ps_plan *coarse, double *before,
                                        ps_errors *errors) {
  double *of = errors->of;
  if (coarse->summary.pairwise && has_very_thin_layers(coarse) &&
      of[PS_DEGREES] < 2 * loss_of_modes(coarse)) {
    of[PS_MODES] = of[PS_DEGREES];
    of[PS_DEGREES] = 0;
    return POLSPHERE_OK;
  }
  double *finest = at->last;
  difference rest;
  at->plan = *coarse;
  at->last = before;
  PS_TRY(refine_tables(at, PS_MODES, &at->step->references->of_modes, &of[PS_MODES]));
  PS_TRY(compare(at, at->last, finest, &rest));
  of[PS_DEGREES] = rest.error;
  at->last = finest;
  return POLSPHERE_OK;
}

/* Modes converge slowly and have a limit, so what the finest still lose is left as `unseen`. */
static polsphere_status refine_degrees_and_modes(trial *at, ps_errors *errors, double *unseen) {
  const ps_plan coarse = at->plan;
  double *before = at->last;
  PS_TRY(refine_degrees(at, &errors->of[PS_DEGREES]));
  if (!coarse.summary.solved_caps) return POLSPHERE_OK;
  *unseen = loss_of_modes(&at->plan);
  PS_TRY(set_modes_apart(at, &coarse, before, errors));
  errors->of[PS_MODES] = hypot(errors->of[PS_MODES], *unseen);
  errors->modes_are_spent = ps_are_modes_spent(coarse.contacts);
  return POLSPHERE_OK;
}

static polsphere_status refine_in_turn(trial *at, bool with_cutoff, ps_pool *pool,
                                       ps_errors *errors) {
  const ps_plan *plan = at->step->plan;
  const bool is_controlled = ps_is_controlled(&plan->settings) && plan->radii.largest > 0;
  double *judged = NULL;
  double overlapping[2] = {0};
  for (size_t i = 0; i < at->count / 3; i++) overlapping[0] += is_past_model(at->step, i);
  PS_TRY(ps_reduce(&at->side.runtime, overlapping, 1, POLSPHERE_SUM));
  errors->is_past_model = overlapping[0] > 0.2 * at->step->solver->H.totals.spheres;
  if (errors->is_past_model) return POLSPHERE_OK;
  PS_TRY(begin(at, pool, &judged, errors));
  if (ps_has_smooth_part(plan)) {
    const ps_mesh_demands demands = ps_demands_of_plan(plan);
    errors->of[PS_CUTOFF] = sqrt(ps_truncation_error(&demands.model, PS_MAX_MESH_DEGREE));
  } else if (with_cutoff) {
    PS_TRY(measure_cutoff(at, errors));
  }
  if (plan->settings.longrange && plan->walls) PS_TRY(add_lost_tail(at, errors));
  if (is_controlled && ps_has_ranges(plan)) PS_TRY(refine_ranges(at, &errors->of[PS_RANGES]));
  if (ps_has_mesh(plan) || (is_controlled && plan->walls))
    PS_TRY(refine_mesh(at, &errors->of[PS_MESH]));
  double unseen = 0;
  if (is_controlled) PS_TRY(refine_degrees_and_modes(at, errors, &unseen));

  difference all;
  PS_TRY(compare(at, judged, at->last, &all));
  errors->plan = fmax(hypot(all.error, unseen), errors->of[PS_MESH]);
  errors->scatter = all.scatter;
  errors->valid = all.force > 0 && (at->step->solver->H.totals.spheres > 1 || plan->walls);
  return POLSPHERE_OK;
}

static polsphere_status refine_at_once(trial *at, double *error) {
  PS_TRY(copy_forces(at, &at->last));
  if (ps_has_ranges(&at->plan)) at->plan.levels.of[PS_RANGES] = finer_level(&at->plan, PS_RANGES);
  return refine_degrees(at, error);
}

/* ---- The two entries ---- */

static polsphere_status open_trial(trial *at, const ps_taken_step *step) {
  *at = (trial){step, .system = *step->system, .pairs = *step->system->pairs,
                .count = 3 * (size_t)step->system->owned, .plan = *step->plan};
  at->system.pairs = &at->pairs;
  at->pairs.unchanged = true;
  PS_TRY(ps_open_side_solver(&at->side, step->runtime));
  at->side.solver.H.totals = step->solver->H.totals;
  return POLSPHERE_OK;
}

/* A finer solve that fails is no reason to end the run. */
static polsphere_status close_trial(trial *at, polsphere_status status) {
  ps_close_side_solver(&at->side, status);
  if (status == POLSPHERE_OK || status == POLSPHERE_OUT_OF_MEMORY ||
      status == POLSPHERE_INTERRUPTED)
    return status;
  ps_forget_fault(at->step->runtime->fault);
  return POLSPHERE_OK;
}

polsphere_status ps_measure_errors(const ps_taken_step *step, bool with_cutoff, ps_pool *pool,
                                   ps_errors *errors) {
  trial at;
  *errors = (ps_errors){0};
  PS_TRY(open_trial(&at, step));
  const polsphere_status status = refine_in_turn(&at, with_cutoff, pool, errors);
  if (status != POLSPHERE_OK) *errors = (ps_errors){.failed = true};
  if (!errors->valid)
    *errors = (ps_errors){.failed = errors->failed,
                          .is_past_model = errors->is_past_model,
                          .of[PS_CUTOFF] = errors->of[PS_CUTOFF],
                          .force = errors->force};
  return close_trial(&at, status);
}

polsphere_status ps_measure_briefly(const ps_taken_step *step, double *error) {
  trial at;
  *error = INFINITY;
  PS_TRY(open_trial(&at, step));
  return close_trial(&at, refine_at_once(&at, error));
}
