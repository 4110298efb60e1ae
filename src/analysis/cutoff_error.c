/* Probes are owned spheres whose force is summed over their real neighbours, with and without the
 * cutoff. A shell of neighbours inside the switch shows in no other way. */
#include "analysis/cutoff_error.h"

#include "analysis/lost_force.h"
#include "math/vector3.h"
#include "terms/wall/reach.h"

/* Each probe is copied to the end of the sample, so that it has pairs and a force of its own. */
typedef struct {
  int count;
  int original[PS_MAX_PROBES];
  double unseen_miss, nearest_gap; /* summed over the probes */
  size_t pair_count;
  int *first, *second;
} probes;

/* The gap up to which a sphere's neighbours are known, and worth summing. */
static double reach_of(const ps_study *study, int i) {
  enum { DEBYE_LENGTHS_PAST_CUTOFF = 5 };
  const ps_law *law = &study->plan->law;
  return fmin(study->sample.horizon[i], law->cutoff + DEBYE_LENGTHS_PAST_CUTOFF / law->kappa);
}

static int count_reaching(const ps_study *study, double least) {
  int count = 0;
  for (int i = 0; i < study->sample.known; i++) count += study->sample.horizon[i] >= least;
  return count;
}

/* Of the spheres that have at least the given reach. Rounding must not lift it above them all. */
static double mean_reach(const ps_study *study, double least) {
  double sum = 0;
  double widest = 0;
  for (int i = 0; i < study->sample.known; i++) {
    if (study->sample.horizon[i] < least) continue;
    sum += reach_of(study, i);
    widest = fmax(widest, reach_of(study, i));
  }
  return fmin(sum / count_reaching(study, least), widest);
}

/* Spheres near the end of the ghosts see too little, and may see half of a crystal's shell. About
 * the better quarter qualifies, or the better half if that would be too few. */
static double least_horizon(const ps_study *study) {
  enum { ENOUGH = 24 };
  const double half = mean_reach(study, 0);
  const double quarter = mean_reach(study, half);
  return count_reaching(study, quarter) >= ENOUGH ? quarter : half;
}

static size_t count_neighbours(const ps_study *study, int i) {
  const double reach = reach_of(study, i);
  size_t count = 0;
  for (int j = 0; j < study->sample.known; j++)
    count += j != i && ps_sample_gap(&study->sample, i, j) < reach;
  return count;
}

/* Evenly spread over those that qualify, and fewer where each has many neighbours. */
static void choose_probes(const ps_study *study, probes *chosen) {
  enum { FEWEST = 48, AFFORDABLE_PAIRS = 50000 };
  const ps_sample *sample = &study->sample;
  const double least = least_horizon(study);
  const double affordable = AFFORDABLE_PAIRS / (1.0 + (double)count_neighbours(study, 0));
  const int64_t wanted = (int64_t)fmax(FEWEST, fmin(affordable, PS_MAX_PROBES));
  const int64_t qualified = count_reaching(study, least);
  int64_t passed = 0;
  for (int i = 0; i < sample->known; i++)
    if (sample->horizon[i] >= least && passed++ * wanted >= chosen->count * qualified)
      chosen->original[chosen->count++] = i;
}

/* The spheres out of reach are taken as placed at random, and as dense as those within it. */
static double unseen_miss(const ps_study *study, int i, double reach, double power_within) {
  const double contact = 2 * study->sample.radius[i];
  if (isinf(study->sample.horizon[i]) || reach + contact == 0) return 0;
  const ps_law *law = &study->plan->law;
  const double power_density = power_within / (4 * PS_PI / 3 * pow(reach + contact, 3));
  return ps_square(ps_energy_unit(study->plan)) * study->sample.far_power[i] * power_density *
         ps_lost_force((ps_monopoles){law->kappa, contact, 0}, reach, law->cutoff, law->smooth);
}

/* A neutral wall acts only through the image behind it. */
static double gap_to_wall_or_image(const ps_sample *sample, int i) {
  const bool charged = sample->walls && ps_any_is_charged(sample->walls);
  return (charged ? 1 : 2) * ps_sample_wall_gap(sample, i);
}

static void list_neighbours(ps_study *study, probes *chosen, int k) {
  ps_sample *sample = &study->sample;
  const int i = chosen->original[k];
  const double reach = reach_of(study, i);
  double power = 0;
  double nearest = gap_to_wall_or_image(sample, i);
  ps_copy_in_sample(sample, i, sample->known + k);
  for (int j = 0; j < sample->known; j++) {
    const double gap = j == i ? INFINITY : ps_sample_gap(sample, i, j);
    if (gap < nearest) nearest = gap;
    if (gap >= reach) continue;
    power += sample->far_power[j];
    chosen->first[chosen->pair_count] = sample->known + k;
    chosen->second[chosen->pair_count++] = j;
  }
  chosen->unseen_miss += unseen_miss(study, i, reach, power);
  chosen->nearest_gap += isinf(nearest) ? 0 : nearest;
}

static bool list_pairs(ps_study *study, probes *chosen) {
  enum { TO_TRY_A_PAIR = 8 };
  size_t pairs = 0;
  for (int k = 0; k < chosen->count; k++) pairs += count_neighbours(study, chosen->original[k]);
  PS_RESERVE(study->pool, chosen->first, pairs + 1);
  PS_RESERVE(study->pool, chosen->second, pairs + 1);
  if (!chosen->first || !chosen->second) return false;
  for (int k = 0; k < chosen->count; k++) list_neighbours(study, chosen, k);
  study->work += TO_TRY_A_PAIR * (double)chosen->count * study->sample.known;
  return true;
}

/* The images in a slit have no end, so they are cut off where nothing is left of them. */
static double endless_cutoff(const ps_plan *plan) {
  enum { DEBYE_LENGTHS = 10 };
  if (!plan->walls || plan->walls->count < 2) return INFINITY;
  return fmax(plan->law.cutoff, 2 * ps_slit_width(plan->walls)) + DEBYE_LENGTHS / plan->law.kappa;
}

static bool solve_probes(ps_study *study, const probes *chosen, double (*cut)[3],
                         double (*uncut)[3]) {
  polsphere_system system = ps_sample_system(&study->sample, study->sample.known + chosen->count);
  const polsphere_pairs pairs = {
      .count = chosen->pair_count, .first = chosen->first, .second = chosen->second};
  system.pairs = &pairs;
  polsphere_settings settings = ps_first_order(study->plan);
  if (!ps_study_forces(study, &settings, &system, cut)) return false;
  settings.cutoff = endless_cutoff(study->plan);
  settings.smooth = 0;
  return ps_study_forces(study, &settings, &system, uncut);
}

static double median_height(const ps_sample *sample, int count, double (*force)[3]) {
  double height[PS_MAX_PROBES];
  for (int k = 0; k < count; k++)
    height[k] = ps_least_height(sample->walls, sample->position[sample->known + k]);
  double median = INFINITY;
  for (int k = 0; k < count; k++) {
    double excess = 0; /* of what acts up to this height over the rest */
    for (int j = 0; j < count; j++)
      excess += (height[j] <= height[k] ? 1 : -1) * ps_dot(force[j], force[j]);
    if (excess >= 0) median = fmin(median, height[k]);
  }
  return median;
}

bool ps_measure_cutoff_error(ps_study *study, ps_cutoff_error *error) {
  probes chosen = {0};
  choose_probes(study, &chosen);
  const int known = study->sample.known;
  const size_t all = (size_t)known + (size_t)chosen.count;
  double(*cut)[3] = ps_reserve(study->pool, NULL, all, sizeof *cut);
  double(*uncut)[3] = ps_reserve(study->pool, NULL, all, sizeof *uncut);
  if (!cut || !uncut || !list_pairs(study, &chosen) || !solve_probes(study, &chosen, cut, uncut))
    return false;
  double force = chosen.unseen_miss;
  double miss = chosen.unseen_miss;
  for (int i = known; i < known + chosen.count; i++) {
    force += ps_square(ps_length(uncut[i]));
    miss += ps_square_distance(cut[i], uncut[i]);
  }
  *error = (ps_cutoff_error){force / chosen.count, miss / chosen.count,
                             chosen.nearest_gap / chosen.count, INFINITY};
  if (study->sample.walls)
    error->height = median_height(&study->sample, chosen.count, uncut + known);
  return true;
}

/* The neighbours to blame may be anywhere up to the cutoff, or the nearest ones beyond it. The new
 * switch starts far enough past them for screening to hide it. */
double ps_better_cutoff(const ps_plan *plan, double share, double nearest_gap, double span) {
  const ps_law *law = &plan->law;
  const double aim = ps_aim(&plan->settings);
  if (share <= aim) return 0;
  const double screened = fmax(law->cutoff, nearest_gap) + log(fmin(share, 1) / aim) / law->kappa;
  const double start = fmin(screened, span);
  return isinf(start) ? 0 : start + fmax(law->smooth, start / 4);
}
