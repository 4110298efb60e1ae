#include "accuracy/cutoff.h"

#include "accuracy/lost_force.h"
#include "accuracy/widest_gap.h"
#include "model/box.h"
#include "model/material.h"
#include "planner/planner.h"
#include "terms/mesh/planning.h"
#include "terms/nonlinear/planning.h"

/* ---- The cutoff ---- */

/* In Debye lengths. A narrower switch adds more force of its own, and a wider one takes more. */
static const double best_smooth = 2;

/* Room for an open system to spread, as a multiple of its size. All its pairs are listed anyway. */
static const double room_in_a_box = 1.05;
static const double room_to_grow = 4;

typedef struct {
  const polsphere_settings *settings;
  ps_cutoff_wishes wishes;
  ps_monopoles pair; /* its origin is the widest gap */
  double size;       /* of the whole system; infinite if it is periodic */
  double room;
  double sensitivity; /* of the force to the mean potential among like charges */
} demands;

/* The next length above this one, on a ladder of round numbers 5% apart. */
static double next_rung(double length) {
  enum { RUNGS_A_DECADE = 48 };
  const double rung = floor(RUNGS_A_DECADE * log10(fmax(length, PS_SMALLEST_LENGTH)) + 0.2) + 1;
  const double last_digit = pow(10, floor(rung / RUNGS_A_DECADE) - 2);
  return rint(pow(10, rung / RUNGS_A_DECADE) / last_digit) * last_digit;
}

/* Like charges lose the part of their mean potential that comes from beyond, and answer that. */
static bool loses_little(const demands *of, double cutoff, double smooth) {
  if (!ps_has_salt(of->settings) || cutoff < of->wishes.least) return false;
  const double allowed = ps_tolerance_at(of->settings, PS_CUTOFF, 0);
  const double lost_potential =
      ps_potential_beyond(of->pair, cutoff - 0.6 * smooth) / ps_potential_beyond(of->pair, 0);
  /* Among unlike charges, near neighbours cancel a part of the mean potential's energy. */
  if (of->wishes.for_energy && lost_potential > allowed / 2) return false;
  const double of_pairs =
      ps_lost_force(of->pair, cutoff, smooth) / ps_force_beyond(of->pair, of->pair.origin);
  return of_pairs + ps_square(of->sensitivity * lost_potential) <= ps_square(allowed);
}

static polsphere_cutoff covering_cutoff(const demands *of) {
  const double reach = of->room * of->size;
  const double smooth = of->wishes.keep_smooth ? of->settings->smooth : next_rung(reach / 4);
  return (polsphere_cutoff){next_rung(reach + smooth), smooth, .covers_all = true};
}

static polsphere_cutoff shortest_cutoff(const demands *of) {
  const polsphere_cutoff whole =
      isinf(of->size) ? (polsphere_cutoff){.cutoff = INFINITY} : covering_cutoff(of);
  if (!ps_has_salt(of->settings)) return whole;
  const double typed = of->wishes.keep_smooth ? of->settings->smooth : 0;
  double cutoff = next_rung(fmax(of->pair.origin, typed));
  while (cutoff < whole.cutoff) {
    const double smooth =
        of->wishes.keep_smooth ? typed : fmin(best_smooth / of->pair.kappa, cutoff / 2);
    if (loses_little(of, cutoff, smooth))
      return (polsphere_cutoff){cutoff, smooth, .gap = of->pair.origin};
    cutoff = next_rung(cutoff);
  }
  return whole;
}

/* Another cutoff means new tables and a step in the energy, which a small gain is not worth. */
static polsphere_cutoff settle(const demands *of, polsphere_cutoff shortest) {
  const double leeway = 1.3;
  polsphere_cutoff kept = shortest;
  kept.cutoff = of->settings->cutoff;
  kept.smooth = of->settings->smooth;
  if (kept.cutoff > leeway * shortest.cutoff) return shortest;
  const bool serves = shortest.covers_all ? kept.cutoff - kept.smooth >= sqrt(of->room) * of->size
                                          : loses_little(of, kept.cutoff, kept.smooth);
  return serves ? kept : shortest;
}

/* Of a pair's force, whose two charges each change by the share that the others induce in them. */
static double sensitivity_of(const ps_census *census, double kappa, const polsphere_box *box) {
  const double spacing = ps_mean_spacing(box, 1);
  const double volume = pow(isfinite(spacing) ? spacing : census->span, 3);
  const double feedback =
      census->response / volume * ps_potential_beyond((ps_monopoles){kappa, census->contact, 0}, 0);
  return feedback > 0 ? 2 * census->imbalance / (1 + 1 / feedback) : 0;
}

static demands demands_of(const ps_plan *given, const ps_census *census, const polsphere_box *box,
                          ps_cutoff_wishes wishes) {
  const polsphere_settings *settings = &given->settings;
  const double diagonal = ps_longest_diagonal(box);
  return (demands){.settings = settings,
                   .wishes = wishes,
                   .pair = {settings->kappa, census->contact,
                            ps_has_salt(settings) ? ps_widest_gap(given, census, box) : 0},
                   .size = ps_is_periodic(box) ? INFINITY : census->span,
                   .sensitivity =
                       settings->order == 1 ? 0 : sensitivity_of(census, settings->kappa, box),
                   .room = box->grows || diagonal == 0 ? room_to_grow : room_in_a_box};
}

/* ---- The cutoff beside a mesh ---- */

typedef struct {
  polsphere_cutoff cut;
  double cost;
} candidate;

/* Without a mesh, only what the salt alone allows will do. */
static candidate try_cutoff(ps_mesh_demands mesh, polsphere_cutoff cut, double plain_cutoff) {
  mesh.model.cutoff = cut.cutoff;
  mesh.model.smooth = cut.smooth;
  const ps_mesh_choice chosen = ps_choose_mesh(&mesh);
  const bool serves =
      chosen.ewald.splitting > 0 ? chosen.error <= 1.01 * mesh.allowed : cut.cutoff >= plain_cutoff;
  return (candidate){cut, serves ? chosen.cost : INFINITY};
}

/* The mesh carries none of the nonlinear equation's pair energy. That falls off twice as fast as
 * the force, and from the gap of the layers' fit on it is under a tenth of it. */
static double cutoff_for_corrections(demands of, const ps_plan *plan, const ps_plan *given) {
  if (!ps_wants_corrections(given) || !ps_is_wide_enough(of.pair.kappa * plan->radii.largest))
    return 0;
  polsphere_settings looser = *of.settings;
  looser.accuracy = 10 * ps_aim(&looser);
  of.settings = &looser;
  of.pair.origin = fmax(of.pair.origin, 2 / of.pair.kappa);
  of.pair.kappa *= 2;
  of.sensitivity = 0;
  return shortest_cutoff(&of).cutoff;
}

/* A longer cutoff has more pairs and a coarser mesh. */
static polsphere_cutoff fastest_cutoff(const demands *of, const ps_plan *plan, double least) {
  const double smooth_share = 0.3;
  const double leeway = 1.2;
  const ps_mesh_demands mesh = ps_demands_of_plan(plan);
  const polsphere_cutoff plain = shortest_cutoff(of);
  const double typed = of->wishes.keep_smooth ? of->settings->smooth : 0;
  const double scale = fmax(mesh.model.unit, plan->radii.largest);
  candidate best = {plain, INFINITY};
  if (isfinite(plain.cutoff)) best = try_cutoff(mesh, plain, plain.cutoff);
  double cutoff = next_rung(fmax(fmax(0.5 * scale, 1.1 * typed), least));
  while (cutoff < fmin(plain.cutoff, 100 * scale + 2 * typed + 2 * least)) {
    const polsphere_cutoff cut = {cutoff, of->wishes.keep_smooth ? typed : smooth_share * cutoff, 0,
                                  false};
    const candidate next = try_cutoff(mesh, cut, plain.cutoff);
    if (isfinite(next.cost) && next.cost > 4 * best.cost && cutoff > best.cut.cutoff) break;
    if (next.cost < best.cost) best = next;
    cutoff = next_rung(next_rung(cutoff));
  }
  const polsphere_cutoff last = {of->settings->cutoff, of->settings->smooth, best.cut.gap, false};
  const bool keeps = isfinite(last.cutoff) && last.cutoff >= least &&
                     try_cutoff(mesh, last, plain.cutoff).cost < leeway * best.cost;
  return keeps ? last : best.cut;
}

/* ---- The spheres' own fields ---- */

/* The far field needs low degrees of the fixed charges alone, so this plan has no tables and no
 * walls. */
static ps_plan plan_for_sources(const ps_plan *given) {
  ps_plan plan = {.settings = given->settings,
                  .material_count = given->material_count,
                  .materials = given->materials,
                  .materials_edition = given->materials_edition};
  plan.settings.order = 1;
  plan.settings.nmax = 3;
  if (plan.settings.longrange)
    plan.settings.nmax = ps_within(given->settings.nmax, 0, PS_MODEL_DEGREES - 1)
                             ? given->settings.nmax
                             : PS_MODEL_DEGREES - 1;
  plan.settings.longrange = false;
  plan.settings.contact = POLSPHERE_CONTACT_NO;
  plan.settings.accuracy = 0;
  plan.settings.nonlinear = POLSPHERE_NONLINEAR_NO;
  plan.settings.sweeps = 0;
  return plan;
}

/* The strength of a pattern does not depend on which way it points. */
static polsphere_status align_patterns(ps_runtime *runtime, polsphere_system *system) {
  double(*unturned)[4] = ps_reserve(&runtime->pool, NULL, (size_t)system->owned, sizeof *unturned);
  PS_TRY(ps_check_memory(runtime));
  for (int i = 0; i < system->owned; i++) unturned[i][0] = 1;
  system->quaternion = (const double *)unturned;
  return POLSPHERE_OK;
}

static polsphere_status survey(ps_runtime *scratch, ps_plan *plan, polsphere_system system,
                               const ps_walls *walls, ps_census *census) {
  system.ghosts = 0;
  system.pairs = NULL;
  PS_TRY(ps_set_threads(scratch, plan->settings.threads));
  PS_TRY(ps_make_plan(scratch, &system, plan));
  if (plan->summary.oriented) PS_TRY(align_patterns(scratch, &system));
  ps_spheres spheres = {.degree = plan->source_degree};
  PS_TRY(ps_load_spheres(scratch, plan, &system, &spheres));
  plan->walls = walls;
  return ps_take_census(scratch, plan, &spheres, &system, census);
}

static polsphere_status choose(ps_runtime *scratch, const ps_plan *given,
                               const polsphere_system *system, ps_cutoff_wishes wishes,
                               polsphere_cutoff *chosen) {
  ps_plan plan = plan_for_sources(given);
  ps_census census = {0};
  PS_TRY(survey(scratch, &plan, *system, given->walls, &census));
  demands wanted = demands_of(given, &census, system->box, wishes);
  plan.settings = given->settings;
  plan.is_screened = ps_is_screened(&plan.settings, plan.walls, system->box);
  PS_TRY(ps_survey_box(scratch, system, &plan));
  *chosen = plan.settings.longrange
                ? fastest_cutoff(&wanted, &plan, cutoff_for_corrections(wanted, &plan, given))
                : settle(&wanted, shortest_cutoff(&wanted));
  if (isfinite(chosen->cutoff)) return POLSPHERE_OK;
  return ps_refuse(scratch->fault, "no cutoff lets longrange keep an accuracy of %g; loosen it",
                   2 * ps_tolerance(&plan, PS_MESH));
}

static polsphere_status check_sum(const ps_plan *given, const polsphere_box *box, ps_fault *fault) {
  const polsphere_settings *settings = &given->settings;
  if (given->walls) PS_TRY(ps_check_walls_beside(given->walls, settings, box, fault));
  if (!ps_is_periodic(box) || ps_has_salt(settings) || settings->longrange) return POLSPHERE_OK;
  return ps_refuse(fault,
                   "kappa is %g in a periodic box, where no cutoff keeps the accuracy without "
                   "salt; %s",
                   settings->kappa, ps_cure_for_reach(given, box));
}

polsphere_status ps_choose_cutoff(const ps_runtime *runtime, const ps_plan *given,
                                  const polsphere_system *system, const polsphere_box *box,
                                  ps_cutoff_wishes wishes, polsphere_cutoff *chosen) {
  PS_TRY(ps_check_box(box, runtime->fault));
  PS_TRY(check_sum(given, box, runtime->fault));
  polsphere_system in_box = *system;
  in_box.box = box;
  ps_runtime scratch = {.fault = runtime->fault, .host = runtime->host};
  const polsphere_status status = choose(&scratch, given, &in_box, wishes, chosen);
  ps_pool_free(&scratch.pool);
  return status;
}
