/* Both equations are solved at the ends of the table's intervals, and on the same grids. The
 * difference of their forces is then integrated from far away. */
#include "terms/nonlinear/difference.h"

#include "base/hash.h"
#include "contact/gap_samples.h"
#include "math/nodes.h"
#include "math/rows.h"
#include "math/scalar.h"
#include "math/vector3.h"
#include "model/lone_sphere.h"
#include "terms/nonlinear/dimer.h"

/* Below the narrowest gap, 0.001 Debye lengths, the difference of the forces stays as it is. */
enum { NARROWEST_PLACE = 5, SOLVED_GAPS = PS_CORRECTION_INTERVALS + 1 - NARROWEST_PLACE };

/* Of the polynomial that stands for an interval, and of the rule that integrates it. */
enum { GAPS_AROUND = 8, POINTS_AN_INTERVAL = 4 };

/* In Debye lengths. Over the last part of the reach, where it is about a thousandth of the force,
 * the difference fades. */
static const double reach = 14;
static const double fading = 4;

ps_gap_axis ps_correction_axis(void) {
  return ps_make_gap_axis(PS_CORRECTION_INTERVALS, reach, reach);
}

typedef struct {
  ps_memo *memo;
  ps_fault *fault;
  ps_real_body real[2], linear[2];
  double potential[2];
  ps_gap_axis axis;
  ps_nodes around;
  double gaps[SOLVED_GAPS], scaled_forces[SOLVED_GAPS]; /* from the reach inward */
} pair;

/* a1 a2 / R */
static double derjaguin_factor(const pair *of, double gap) {
  const double first = of->real[0].charging.radius;
  const double second = of->real[1].charging.radius;
  return first * second / (first + second + gap);
}

static double squared_potentials(const pair *of) {
  return ps_square(of->potential[0]) + ps_square(of->potential[1]);
}

/* About the size of the force itself, whose share the polynomial's error should be. */
static double envelope(const pair *of, double gap) {
  const double direct = fabs(of->potential[0] * of->potential[1]) / squared_potentials(of);
  return derjaguin_factor(of, gap) * exp(-gap) * (direct + exp(-gap));
}

static polsphere_status solve_nonlinear(void *context, double *forces) {
  const pair *of = context;
  return ps_solve_dimer(of->fault, of->real, PS_NONLINEAR, SOLVED_GAPS, of->gaps, forces);
}

static polsphere_status solve_gaps(pair *of) {
  for (int k = 0; k < SOLVED_GAPS; k++)
    of->gaps[k] = ps_scaled_gap_at(of->axis, of->axis.intervals - k);
  double real[SOLVED_GAPS];
  double linear[SOLVED_GAPS];
  const uint64_t key = ps_hash_in(PS_FIRST_HASH, of->real, sizeof of->real);
  PS_TRY(
      ps_recall(of->memo, of->fault, (ps_question){key, SOLVED_GAPS, solve_nonlinear, of}, real));
  PS_TRY(ps_solve_dimer(of->fault, of->linear, PS_LINEAR, SOLVED_GAPS, of->gaps, linear));
  for (int k = 0; k < SOLVED_GAPS; k++)
    of->scaled_forces[k] =
        (real[k] - linear[k]) / squared_potentials(of) / envelope(of, of->gaps[k]);
  return POLSPHERE_OK;
}

static double force_at(const pair *of, double place) {
  place = fmax(place, NARROWEST_PLACE);
  const double inward = of->axis.intervals - place;
  const int first =
      (int)fmax(0, fmin(floor(inward) + 1 - GAPS_AROUND / 2.0, SOLVED_GAPS - GAPS_AROUND));
  double share[PS_MOST_NODES];
  ps_shares_of_nodes(&of->around, (inward - first) / (GAPS_AROUND - 1), share);
  const double gap = ps_scaled_gap_at(of->axis, place);
  return ps_dot_rows(GAPS_AROUND, share, of->scaled_forces + first) * envelope(of, gap) *
         smoothstep(fmin((reach - gap) / fading, 1));
}

static void integrate(const pair *of, ps_difference *difference) {
  const ps_gap_axis axis = of->axis;
  const double contact = of->real[0].charging.radius + of->real[1].charging.radius;
  ps_nodes rule;
  ps_gauss_nodes(POINTS_AN_INTERVAL, &rule);
  double energy = 0;
  for (int k = axis.intervals - 1; k >= 0; k--) {
    for (int point = 0; point < rule.count; point++) {
      const double place = k + rule.place[point];
      energy += rule.weight[point] * ps_gap_per_place(axis, place) * force_at(of, place);
    }
    const double gap = ps_scaled_gap_at(axis, k);
    const double unit = derjaguin_factor(of, gap) * exp(-2 * gap);
    difference->numbers[k] = energy / unit;
    difference->numbers[axis.intervals + 1 + k] =
        ps_gap_per_place(axis, k) * (energy * (2 + 1 / (contact + gap)) - force_at(of, k)) / unit;
  }
}

static polsphere_status find_difference(void *context, double *numbers) {
  pair *of = context;
  ps_difference *difference = (ps_difference *)numbers;
  *difference = (ps_difference){0};
  for (int side = 0; side < 2; side++)
    difference->potential[side] = of->potential[side] =
        ps_effective_potential(&of->real[side].charging);
  const double faintest = 1e-12; /* potential, whose correction is still its share of the force */
  if (squared_potentials(of) < ps_square(faintest)) return POLSPHERE_OK;
  of->axis = ps_correction_axis();
  ps_even_nodes(GAPS_AROUND, &of->around);
  PS_TRY(solve_gaps(of));
  integrate(of, difference);
  return POLSPHERE_OK;
}

polsphere_status ps_find_difference(ps_memo *memo, ps_fault *fault, const ps_real_body bodies[2],
                                    const ps_boundary stand_ins[2], ps_difference *difference) {
  pair of = {.memo = memo, .fault = fault};
  for (int side = 0; side < 2; side++) {
    of.real[side] = bodies[side];
    of.linear[side] = (ps_real_body){bodies[side].charging, stand_ins[side], .p = 1};
  }
  const uint64_t key = ps_hash_in(ps_hash_in(PS_FIRST_HASH, of.real, sizeof of.real), stand_ins,
                                  2 * sizeof *stand_ins);
  const ps_question question = {key, sizeof *difference / sizeof(double), find_difference, &of};
  return ps_recall(memo, fault, question, (double *)difference);
}
