#include "accuracy/nonlinear_error.h"

#include "terms/nonlinear/planning.h"
#include "terms/wall/near.h"

#include <string.h>

/* The share of the many-body force that its linear model misses at a high potential. Against finite
 * elements it was 0.08 to 0.3, from dilute to crowded liquids. */
static const double missed_share = 0.17;

static double squared_force(ps_solved_cluster cluster) {
  return ps_dot_rows(3 * (size_t)cluster.inner, cluster.converged[0], cluster.converged[0]);
}

/* From 0, where the equation is linear, to 1. */
static double nonlinearity(const ps_study *study) {
  const ps_plan *plan = study->plan;
  double highest = 0;
  for (int i = 0; i < study->sample.count; i++)
    if (ps_species_in_sample(study, i) != PS_LEFT_LINEAR)
      highest = fmax(highest, fabs(study->sample.potential[i]));
  for (int k = 0; k < ps_wall_count(plan); k++)
    if (plan->surfaces.wall_species[k] != PS_LEFT_LINEAR)
      highest = fmax(highest, fabs(ps_wall_potential_in(plan, k)));
  return ps_square(highest) / (1 + ps_square(highest));
}

static double many_body_error(const ps_study *study, ps_solved_cluster cluster) {
  const ps_plan *plan = study->plan;
  if (study->sample.count + ps_wall_count(plan) < 3) return 0;
  polsphere_settings pairs_alone = plan->settings;
  pairs_alone.order = 1;
  pairs_alone.contact = POLSPHERE_CONTACT_YES;
  double(*pairs)[3] = plan->summary.pairwise ? cluster.given : cluster.scratch;
  if (!plan->summary.pairwise && !ps_study_forces(study, plan, &pairs_alone, pairs)) return 0;
  double square = 0;
  for (int i = 0; i < cluster.inner; i++)
    square += ps_square_distance(pairs[i], cluster.converged[i]);
  return missed_share * nonlinearity(study) * sqrt(square / squared_force(cluster));
}

/* ---- What a mesh does not carry ---- */

static double seat_in_sample(const ps_study *study, int i) {
  const ps_corrections *tables = study->plan->surfaces.corrections;
  const int species = ps_species_in_sample(study, i);
  if (species == PS_LEFT_LINEAR) return 0;
  return ps_seat_of(tables, species,
                    ps_step_of_radius(&tables->species[species], study->sample.radius[i]));
}

/* Away from the other sphere. */
static double lost_correction(const ps_study *study, int i, int j) {
  const ps_plan *plan = study->plan;
  const ps_sample *sample = &study->sample;
  const double gap = ps_sample_gap(sample, i, j);
  const ps_switch cut = ps_switch_at(&plan->law, gap);
  if (cut.value == 1) return 0;
  const double distance = gap + sample->radius[i] + sample->radius[j];
  const double seats[2] = {seat_in_sample(study, i), seat_in_sample(study, j)};
  const ps_correction found =
      ps_read_correction(plan->surfaces.corrections, seats, plan->law.kappa * gap);
  const double kept = ps_square(cut.value);
  return ps_energy_unit(plan) * ps_correction_unit(plan) * sample->radius[i] * sample->radius[j] /
         distance *
         ((1 - kept) * (found.value / distance - plan->law.kappa * found.slope) +
          2 * kept * cut.log_slope * found.value);
}

/* The cluster's own forces lack what the mesh adds, and may all be zero. DLVO's then stand in. */
static double cut_off_error(const ps_study *study, ps_solved_cluster cluster) {
  const ps_plan *plan = study->plan;
  const ps_sample *sample = &study->sample;
  const double kappa = plan->law.kappa;
  double lost_square = 0;
  double dlvo_square = 0;
  for (int i = 0; i < cluster.inner; i++) {
    double lost[3] = {0};
    double dlvo[3] = {0};
    for (int j = 0; j < sample->count; j++) {
      double away[3];
      ps_subtract(3, sample->position[i], sample->position[j], away);
      if (ps_direction(away, away) == 0) continue;
      ps_add_scaled(3, lost_correction(study, i, j), away, lost);
      ps_add_scaled(3,
                    sample->potential[i] * sample->potential[j] *
                        ps_dlvo_force(kappa * sample->radius[i], kappa * sample->radius[j],
                                      kappa * fmax(ps_sample_gap(sample, i, j), 0)),
                    away, dlvo);
    }
    lost_square += ps_dot(lost, lost);
    dlvo_square += ps_dot(dlvo, dlvo) * ps_square(ps_energy_unit(plan) * ps_correction_unit(plan));
  }
  return lost_square > 0
             ? sqrt(lost_square / fmax(fmax(squared_force(cluster), dlvo_square), lost_square))
             : 0;
}

/* ---- The potential between the spheres ---- */

/* At the edge of a spherical cell that no field leaves. The solvent's volume is in Debye lengths,
 * and lacks the factor 4 pi / 3. */
static double edge_potential(const ps_study *study, int i, double solvent) {
  const double kappa = study->plan->settings.kappa;
  const double a = kappa * study->sample.radius[i];
  const double edge = cbrt(pow(a, 3) + solvent);
  const double depth = fmin(edge - a, 50);
  const double value = (edge * cosh(depth) - sinh(depth)) / a;
  const double fall = value + edge * sinh(depth) - cosh(depth);
  const double stiffness = fmin(
      ps_stiffness(ps_boundary_in(study->plan, study->sample.material[i]), kappa, a / kappa, 0),
      1e30);
  return study->sample.potential[i] * (1 + a + stiffness) / (fall + stiffness * value);
}

/* From the density of the sample's innermost spheres, if they enclose some solvent. */
static double potential_between(const ps_study *study) {
  enum { FEWEST = 13, MOST = 40 };
  const ps_sample *sample = &study->sample;
  const int count = sample->count < MOST ? sample->count : MOST;
  if (count < FEWEST) return 0;
  const double kappa = study->plan->settings.kappa;
  const double whole =
      pow(kappa * ps_distance(sample->position[0], sample->position[count - 1]), 3);
  double solvent = whole;
  for (int i = 0; i < count; i++) solvent -= pow(kappa * sample->radius[i], 3);
  double sum = 0;
  for (int i = 0; i < count && whole > 0; i++)
    if (sample->radius[i] > 0) sum += edge_potential(study, i, fmax(solvent, whole / 4) / count);
  return fabs(sum) / count;
}

ps_nonlinear_error ps_study_nonlinear_error(const ps_study *study, ps_solved_cluster cluster) {
  const ps_plan *plan = study->plan;
  if (!ps_has_salt(&plan->settings)) return (ps_nonlinear_error){0};
  ps_nonlinear_error found = {.between = potential_between(study),
                              .pair = ps_judge_linear_pairs(study, cluster.inner)};
  if (plan->summary.nonlinear) {
    if (squared_force(cluster) > 0) found.many_body = many_body_error(study, cluster);
    if (plan->ewald.splitting > 0) found.cut_off = cut_off_error(study, cluster);
  }
  found.error = hypot(hypot(found.many_body, found.cut_off), found.pair.error);
  return found;
}

polsphere_status ps_share_nonlinear_error(ps_runtime *runtime, ps_nonlinear_error *found) {
  enum { COUNT = sizeof *found / sizeof(double) };
  double largest[3] = {found->error, found->between};
  PS_TRY(ps_reduce(runtime, largest, 2, POLSPHERE_MAX));
  double numbers[COUNT + 1];
  memcpy(numbers, found, sizeof *found);
  for (int k = 0; k < COUNT && found->error < largest[0]; k++) numbers[k] = -INFINITY;
  PS_TRY(ps_reduce(runtime, numbers, COUNT, POLSPHERE_MAX));
  memcpy(found, numbers, sizeof *found);
  found->between = largest[1];
  return POLSPHERE_OK;
}
