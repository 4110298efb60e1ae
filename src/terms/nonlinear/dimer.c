/* Newton's method on both halves. Each is solved alone, for its own equations and for a unit flux
 * through each node of the meeting, and the fluxes are then chosen so that the two agree there. */
#include "terms/nonlinear/dimer.h"

#include "math/dense.h"
#include "math/rows.h"
#include "terms/nonlinear/half.h"

#include <string.h>

enum { MOST_STEPS = 200 };

typedef struct {
  ps_runtime *runtime;
  ps_solved_body body[2];
  ps_grid grid;
  ps_half half[2];
  double *matrix;
  double *answers[2]; /* [1 + arcs][size] the change of the rest, and that for each flux */
} workspace;

static double *meeting_of(const workspace *work, int side, int column) {
  const ps_half *half = &work->half[side];
  return work->answers[side] + (column + 1) * half->size - half->arcs;
}

static bool solve_half(workspace *work, int side) {
  const ps_half *half = &work->half[side];
  double *answers = work->answers[side];
  memset(answers, 0, (size_t)((1 + half->arcs) * half->size) * sizeof *answers);
  ps_linearize_half(half, work->matrix, answers);
  for (int j = 0; j < half->arcs; j++) meeting_of(work, side, 1 + j)[j] = 1;
  return ps_solve_positive(half->size, 1 + half->arcs, work->matrix, answers);
}

static bool join_halves(workspace *work) {
  const int arcs = work->grid.arcs.count;
  double flux[PS_MOST_NODES];
  ps_subtract((size_t)arcs, meeting_of(work, 1, 0), meeting_of(work, 0, 0), flux);
  for (int j = 0; j < arcs; j++)
    for (int l = 0; l < arcs; l++)
      work->matrix[j * arcs + l] = meeting_of(work, 0, 1 + j)[l] + meeting_of(work, 1, 1 + j)[l];
  if (!ps_solve_positive(arcs, 1, work->matrix, flux)) return false;
  for (int side = 0; side < 2; side++) {
    const int size = work->half[side].size;
    ps_multiply(size, 1, arcs, side == 0 ? 1 : -1, work->answers[side] + size, flux, 1,
                work->answers[side]);
  }
  return true;
}

/* Returns the largest change in the exponent of an ion's density, or NaN. A step that is shortened
 * to the logarithm of that always lowers the free energy. */
static double take_step(workspace *work) {
  if (!solve_half(work, 0) || !solve_half(work, 1) || !join_halves(work)) return NAN;
  double largest = 0;
  for (int side = 0; side < 2; side++)
    for (int k = 0; k < work->half[side].size; k++)
      if (!(fabs(work->answers[side][k]) <= largest)) largest = fabs(work->answers[side][k]);
  largest *= work->half[0].is_linear ? 0 : ps_highest_valence(work->body[0].body.charging.valence);
  const double share = largest > 1 ? (1 + log(largest)) / largest : 1;
  for (int side = 0; side < 2; side++)
    ps_add_scaled((size_t)work->half[side].size, share, work->answers[side], work->half[side].rest);
  return largest;
}

/* The last gap's rest, on this gap's arcs. The levels stay the same. */
static void carry_over(const ps_nodes *before, const ps_nodes *now, ps_half *half) {
  double kept[PS_MOST_UNKNOWNS];
  memcpy(kept, half->rest, sizeof kept);
  for (int j = 0; j < now->count; j++) {
    double share[PS_MOST_NODES];
    ps_shares_of_nodes(before, now->place[j], share);
    for (int row = 0; row < half->size / now->count; row++)
      half->rest[row * now->count + j] =
          ps_dot_rows((size_t)before->count, share, kept + row * before->count);
  }
}

static ps_grid_body outline(const ps_solved_body *of) {
  const ps_boundary boundary = of->body.boundary;
  const double valence = ps_counterion_valence(of->body.charging.valence, of->lone.zeta);
  const double core = isinf(of->lone.regulation) ? 0 : boundary.permittivity;
  return (ps_grid_body){of->lone.radius, valence * fabs(of->lone.density) / 2,
                        fmax(core, boundary.shell_permittivity)};
}

static polsphere_status set_up(workspace *work, double gap) {
  const ps_nodes before = work->grid.arcs;
  ps_lay_grid((ps_grid_body[]){outline(&work->body[0]), outline(&work->body[1])}, gap, &work->grid);
  for (int side = 0; side < 2; side++) {
    ps_half *half = &work->half[side];
    PS_TRY(ps_set_up_half(work->runtime, &work->body[1 - side], half));
    carry_over(&before, &work->grid.arcs, half);
    PS_RESERVE(&work->runtime->pool, work->matrix, (size_t)(half->size * half->size));
    PS_RESERVE(&work->runtime->pool, work->answers[side], (size_t)((1 + half->arcs) * half->size));
  }
  return ps_check_memory(work->runtime);
}

/* The error after a change is about its square, which the stress of a steep layer magnifies. */
static double last_change_for(const workspace *work) {
  const double steepness =
      fmax(outline(&work->body[0]).steepness, outline(&work->body[1]).steepness);
  return fmax(3e-3 / (1 + steepness / 10), 1e-5);
}

static polsphere_status solve_at(workspace *work, double gap, double *force) {
  PS_TRY(set_up(work, gap));
  const double last_change = last_change_for(work);
  double change = INFINITY;
  for (int step = 0; step < MOST_STEPS && change > last_change; step++) change = take_step(work);
  if (!(change <= last_change)) return POLSPHERE_NOT_CONVERGED;
  *force = (ps_force_in_half(&work->half[0]) + ps_force_in_half(&work->half[1])) / 2;
  return POLSPHERE_OK;
}

static polsphere_status solve_gaps(workspace *work, int count, const double *gaps, double *forces) {
  ps_fault *fault = work->runtime->fault;
  for (int k = 0; k < count && !ps_has_failed(fault); k++) {
    const polsphere_status status = solve_at(work, gaps[k], &forces[k]);
    if (status == POLSPHERE_OUT_OF_MEMORY) return status;
    if (status != POLSPHERE_OK)
      ps_fail(fault, status,
              "the nonlinear equation found no solution for two surfaces at %.3g and %.3g kT/e, "
              "%.3g Debye lengths apart; use nonlinear no",
              work->body[0].lone.zeta, work->body[1].lone.zeta, gaps[k]);
  }
  return POLSPHERE_OK;
}

polsphere_status ps_solve_dimer(ps_fault *fault, const ps_real_body bodies[2], ps_equation equation,
                                int count, const double *gaps, double *forces) {
  memset(forces, 0, (size_t)count * sizeof *forces);
  ps_runtime runtime = {.fault = fault};
  workspace *work = ps_reserve(&runtime.pool, NULL, 1, sizeof *work);
  PS_TRY(ps_check_memory(&runtime));
  work->runtime = &runtime;
  for (int side = 0; side < 2; side++) {
    work->body[side].body = bodies[side];
    ps_solve_lone_body(&bodies[side], &work->body[side].lone);
    work->half[side].grid = &work->grid;
    work->half[side].side = side;
    work->half[side].own = &work->body[side];
    work->half[side].is_linear = equation == PS_LINEAR;
  }
  const polsphere_status status = solve_gaps(work, count, gaps, forces);
  ps_pool_free(&runtime.pool);
  return status;
}
