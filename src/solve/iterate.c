#include "solve/iterate.h"

#include <float.h>

/* What a reduction tells. The products are those of the newest residual with each in the ring. */
enum { INDUCED_NORM, FIT, PRODUCTS = FIT + PS_FIT_SUMS };

typedef enum { SWEEP_GUESS, SWEEP_CHANGE, FIND_FORCES } pass_purpose;

typedef struct {
  ps_convergence *convergence;
  ps_iteration *iteration;
  ps_effort effort;
  pass_purpose pass; /* the one that has just run, or is being prepared */
  int follow_ups;    /* that are still to come before it */
  double sums[PS_MAX_SUMS];
} stage;

static bool is_fixed(ps_effort effort) { return effort.depth == 0 && effort.tol == 0; }
static bool is_plain(ps_effort effort) { return effort.depth == 0 && effort.tol > 0; }

/* ---- A pass ---- */

static polsphere_status run_pass(const stage *at) {
  ps_operator *H = at->iteration->H;
  ps_discard_forces(H);
  if (at->pass == SWEEP_CHANGE) return ps_sweep_change(H, false);
  const ps_pass_kind sweep = at->iteration->guess_is_zero ? ps_first_sweep(H) : PS_SWEEP;
  return ps_apply(H, (ps_pass_request){.kind = at->pass == FIND_FORCES ? PS_FORCE : sweep});
}

/* The force pass yields one more update, which is the best that the history can be given. */
static void answer_and_record(ps_iteration *iteration, size_t i, const double *field,
                              const double *update, double *fit) {
  ps_answer_for_sphere(iteration, i, field, update);
  if (!iteration->records) return;
  if (!iteration->has_fit) ps_add_to_fit(&iteration->history, i, update, fit);
  ps_record(&iteration->history, i, update);
}

/* There is no ring to keep the change in. A force pass may be the last, so its moments stay. */
static void take_at_once(const stage *at, size_t i, const double *change) {
  ps_operator *H = at->iteration->H;
  ps_add_scaled(ps_size_of(&H->spheres, i), 1, change, ps_guess_of(at->iteration, i));
  if (at->pass != FIND_FORCES) ps_put_change(H, i, change);
}

static void find_residuals(void *job, ps_slice slice) {
  const stage *at = job;
  ps_iteration *iteration = at->iteration;
  ps_operator *H = iteration->H;
  ps_anderson *mixer = &at->convergence->mixer;
  double field[PS_MAX_SIZE];
  double unkept[PS_MAX_SIZE];
  for (size_t i = slice.begin; i < slice.end; i++) {
    const size_t size = ps_size_of(&H->spheres, i);
    const double *weight = ps_weight(&H->spheres, i);
    double *update = at->effort.depth > 0 ? ps_newest_update(mixer, i) : unkept;
    ps_drain_field(H, i, field);
    ps_respond(H, i, field, update);
    if (at->pass == SWEEP_CHANGE)
      ps_add_scaled(size, 1, at->convergence->known_update + ps_start_of(&H->spheres, i), update);
    if (at->pass == FIND_FORCES) answer_and_record(iteration, i, field, update, slice.sums + FIT);
    if (iteration->keeps_residual)
      ps_subtract(size, update, ps_kept_residual(&iteration->history, i), update);
    slice.sums[INDUCED_NORM] += ps_weighted_dot(size, weight, update, update);
    if (at->effort.depth > 0) {
      ps_note_residual(mixer, i, ps_guess_of(iteration, i), slice.sums + PRODUCTS);
    } else {
      ps_subtract(size, update, ps_guess_of(iteration, i), update);
      slice.sums[PRODUCTS] += ps_weighted_dot(size, weight, update, update);
      if (is_plain(at->effort)) take_at_once(at, i, update);
    }
  }
}

static polsphere_status measure_residual(stage *at) {
  ps_iteration *iteration = at->iteration;
  ps_anderson *mixer = &at->convergence->mixer;
  const bool mixes = at->effort.depth > 0;
  if (mixes) ps_open_slot(mixer);
  const int count = PRODUCTS + (mixes ? mixer->filled : 1);
  const bool fits = at->pass == FIND_FORCES && !iteration->has_fit;
  memset(at->sums, 0, sizeof at->sums);
  if (fits) memcpy(at->sums + FIT, iteration->fit, sizeof iteration->fit);
  ps_sum_over(iteration->H->runtime, iteration->H->spheres.owned, find_residuals, at, at->sums,
              count);
  PS_TRY(ps_reduce_with_totals(iteration->H, at->sums, count));
  if (fits) memcpy(iteration->fit, at->sums + FIT, sizeof iteration->fit);
  iteration->has_fit |= fits;
  const double norm = iteration->residual_norm = at->sums[PRODUCTS + (mixes ? mixer->newest : 0)];
  iteration->induced_norm = fmax(at->sums[INDUCED_NORM], DBL_MIN);
  iteration->answer->report.residual = sqrt(norm / iteration->induced_norm);
  return POLSPHERE_OK;
}

/* ---- The next guess ---- */

/* Puts in the operator what the next sweep needs: the latest change, all changes, or the guess. */
static inline void put_for_next(const stage *at, size_t i, const double *latest) {
  ps_operator *H = at->iteration->H;
  if (at->follow_ups > 0)
    ps_put_change(H, i, latest);
  else if (at->pass == SWEEP_CHANGE)
    ps_put_change(H, i, at->convergence->change + ps_start_of(&H->spheres, i));
  else
    ps_put_guess(at->iteration, i);
}

static void take_updates(void *job, ps_slice slice) {
  const stage *at = job;
  ps_operator *H = at->iteration->H;
  double change[PS_MAX_SIZE];
  for (size_t i = slice.begin; i < slice.end; i++) {
    double *guess = ps_guess_of(at->iteration, i);
    ps_drain_field(H, i, change);
    ps_respond(H, i, change, change);
    ps_subtract(ps_size_of(&H->spheres, i), change, guess, change);
    ps_add_scaled(ps_size_of(&H->spheres, i), 1, change, guess);
    put_for_next(at, i, change);
  }
}

/* In blocks of a few kB, since a sphere's row may be a single number. */
static void take_mix(void *job, ps_slice slice) {
  const stage *at = job;
  const ps_convergence *convergence = at->convergence;
  const ps_anderson *mixer = &convergence->mixer;
  const ps_spheres *spheres = mixer->spheres;
  const size_t block = 1 + PS_MAX_SIZE / 8 / spheres->size;
  double passing[PS_MAX_SIZE];
  for (size_t begin = slice.begin; begin < slice.end; begin += block) {
    const size_t end = begin + block < slice.end ? begin + block : slice.end;
    const size_t start = ps_start_of(spheres, begin);
    double *guess = ps_guess_of(at->iteration, begin);
    double *change = at->pass == SWEEP_CHANGE ? convergence->change + start : passing;
    ps_mix(mixer, mixer->updates, begin, end, guess);
    if (at->pass == SWEEP_CHANGE || at->follow_ups > 0)
      ps_mix(mixer, mixer->residuals, begin, end, change);
    if (at->pass == SWEEP_CHANGE)
      memcpy(convergence->known_update + start, guess,
             (ps_start_of(spheres, end) - start) * sizeof *guess);
    for (size_t i = begin; i < end; i++)
      put_for_next(at, i, change + (ps_start_of(spheres, i) - start));
  }
}

static void take_follow_up(void *job, ps_slice slice) {
  const stage *at = job;
  ps_operator *H = at->iteration->H;
  double induced[PS_MAX_SIZE];
  for (size_t i = slice.begin; i < slice.end; i++) {
    const size_t size = ps_size_of(&H->spheres, i);
    ps_drain_field(H, i, induced);
    ps_respond(H, i, induced, induced);
    ps_add_scaled(size, 1, induced, ps_guess_of(at->iteration, i));
    if (at->pass == SWEEP_CHANGE)
      ps_add_scaled(size, 1, induced, at->convergence->change + ps_start_of(&H->spheres, i));
    put_for_next(at, i, induced);
  }
}

static polsphere_status move_guess(stage *at) {
  ps_operator *H = at->iteration->H;
  at->iteration->guess_is_zero = false;
  if (!is_plain(at->effort))
    ps_for_each(H->runtime, H->spheres.owned, at->effort.depth > 0 ? take_mix : take_updates, at);
  else if (at->follow_ups == 0)
    ps_guess_again(at->iteration);
  while (at->follow_ups > 0) {
    PS_TRY(ps_sweep_change(H, at->effort.near_only));
    at->follow_ups--;
    ps_for_each(H->runtime, H->spheres.owned, take_follow_up, at);
  }
  return POLSPHERE_OK;
}

/* ---- The loop ---- */

static void plan_fixed_sweeps(stage *at) {
  int *sweeps = &at->iteration->answer->report.sweeps;
  at->follow_ups = (int)fmin(at->effort.follow_ups, at->effort.last_sweep - *sweeps - 1);
  *sweeps += 1 + at->follow_ups;
  at->pass = *sweeps < at->effort.last_sweep ? SWEEP_GUESS : FIND_FORCES;
}

/* The pass that is expected to be the last finds the forces, which then cost no pass of their own.
 * Returns the relative size of the mixed residual. */
static double plan_sweep(stage *at, pass_purpose sweep) {
  polsphere_report *report = &at->iteration->answer->report;
  const bool within = ps_is_within(at->iteration, at->effort.tol);
  const double mixed = is_plain(at->effort)
                           ? report->residual
                           : ps_choose_mix(&at->convergence->mixer, at->sums + PRODUCTS) /
                                 sqrt(at->iteration->induced_norm);
  const bool has_change = !is_plain(at->effort) || at->pass != FIND_FORCES;
  at->follow_ups = has_change && !within ? at->effort.follow_ups : 0;
  at->pass = within || at->convergence->rate * mixed <= at->effort.tol ? FIND_FORCES : sweep;
  report->sweeps++;
  return mixed;
}

static bool is_over(const stage *at) {
  const polsphere_report *report = &at->iteration->answer->report;
  if (ps_is_within(at->iteration, at->effort.tol)) return at->pass == FIND_FORCES;
  const bool worse_than_zero =
      report->sweeps == 0 && !at->iteration->guess_is_zero && report->residual > 1;
  return report->sweeps >= at->effort.last_sweep || isnan(report->residual) || worse_than_zero;
}

static polsphere_status make_room(ps_convergence *convergence, const ps_operator *H, int depth) {
  if (ps_prefers_changes(H)) {
    PS_RESERVE(&H->runtime->pool, convergence->change, ps_numbers(&H->spheres));
    PS_RESERVE(&H->runtime->pool, convergence->known_update, ps_numbers(&H->spheres));
  }
  return ps_restart_anderson(&convergence->mixer, H->runtime, &H->spheres, depth);
}

polsphere_status ps_iterate(ps_convergence *convergence, ps_iteration *iteration,
                            ps_effort effort) {
  const polsphere_report *report = &iteration->answer->report;
  if (effort.depth > 0) PS_TRY(make_room(convergence, iteration->H, effort.depth));
  if (!(convergence->rate > 0)) convergence->rate = 1;
  stage at = {convergence, iteration, effort,
              .pass = report->sweeps < effort.last_sweep ? SWEEP_GUESS : FIND_FORCES};
  pass_purpose sweep =
      effort.depth > 0 && ps_prefers_changes(iteration->H) ? SWEEP_CHANGE : SWEEP_GUESS;
  for (double mixed = 0;;) {
    PS_TRY(run_pass(&at));
    if (is_fixed(effort) && at.pass != FIND_FORCES) {
      plan_fixed_sweeps(&at);
    } else {
      PS_TRY(measure_residual(&at));
      if (mixed > 0) convergence->rate = fmin(report->residual / mixed, 1);
      if (is_fixed(effort) || is_over(&at)) return POLSPHERE_OK;
      /* A force pass was in vain, perhaps for the rounding of the changes. */
      if (at.pass == FIND_FORCES) sweep = SWEEP_GUESS;
      mixed = plan_sweep(&at, sweep);
    }
    PS_TRY(move_guess(&at));
  }
}
