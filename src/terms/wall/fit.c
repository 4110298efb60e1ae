#include "terms/wall/fit.h"

#include "math/dense.h"
#include "math/rows.h"

#include <string.h>

enum { WAVES = 72 };

/* Waves that decay more slowly than the farthest length count for less, since there are fewer. */
typedef struct {
  double excess[WAVES], importance[WAVES], reflection[WAVES];
  double strongest;
} spectrum;

static double reflection_of(const ps_reflections *of, double excess) {
  double product = 1;
  for (int k = 0; k < PS_MAX_WALLS; k++)
    if (of->bounces[k] > 0)
      product *= pow(ps_wall_reflection(of->boundary[k], of->kappa, excess), of->bounces[k]);
  return product;
}

static void sample_waves(const ps_reflections *of, spectrum *waves) {
  const double slowest = 0.003 / of->farthest;
  waves->strongest = 0;
  for (int k = 0; k < WAVES; k++) {
    const double excess = slowest * pow(1 / (of->nearest * slowest), k / (WAVES - 1.0));
    waves->excess[k] = excess;
    waves->importance[k] = fmin(excess * of->farthest, 1);
    waves->reflection[k] = waves->importance[k] * reflection_of(of, excess);
    waves->strongest = fmax(waves->strongest, fabs(waves->reflection[k]));
  }
}

/* By least squares. Large weights that cancel count as an error, since rounding grows with them. */
static void fit_weights(const spectrum *waves, ps_images *images) {
  double columns[PS_MAX_IMAGES][WAVES];
  double gram[PS_MAX_IMAGES][PS_MAX_IMAGES];
  for (int j = 0; j < images->count; j++) {
    for (int k = 0; k < WAVES; k++)
      columns[j][k] = waves->importance[k] * exp(-fmin(waves->excess[k] * images->setback[j], 100));
    for (int i = 0; i <= j; i++) gram[j][i] = ps_dot_rows(WAVES, columns[j], columns[i]);
    images->weight[j] = ps_dot_rows(WAVES, columns[j], waves->reflection);
  }
  images->error = INFINITY;
  if (!ps_solve_normal_equations(images->count, gram[0], PS_MAX_IMAGES, images->weight)) return;
  double miss[WAVES];
  memcpy(miss, waves->reflection, sizeof miss);
  double weights = 0;
  for (int j = 0; j < images->count; j++) {
    ps_add_scaled(WAVES, -images->weight[j], columns[j], miss);
    weights += fabs(images->weight[j]);
  }
  double worst = 0;
  for (int k = 0; k < WAVES; k++) worst = fmax(worst, fabs(miss[k]));
  images->error = worst > 0 ? worst / waves->strongest * (1 + weights / 100) : 0;
}

/* Behind the mirror image, the setbacks grow geometrically from the first to the last. */
static ps_images try_setbacks(const spectrum *waves, int count, double first, double last) {
  ps_images images = {.count = count};
  for (int j = 1; j < count; j++)
    images.setback[j] = count > 2 ? first * pow(last / first, (j - 1.0) / (count - 2)) : first;
  fit_weights(waves, &images);
  return images;
}

static ps_images best_single_setback(const ps_reflections *of, const spectrum *waves) {
  ps_images best = {.error = INFINITY};
  const int rungs = (int)(2 * log2(4 * of->farthest / of->nearest));
  for (int rung = 0; rung <= rungs; rung++) {
    const ps_images tried = try_setbacks(waves, 2, of->nearest * exp2(rung / 2.0), 0);
    if (rung == 0 || tried.error < best.error) best = tried;
  }
  return best;
}

/* Looks for the two ends near those of one image fewer. */
static ps_images add_image(const spectrum *waves, const ps_images *fewer) {
  ps_images best = {.error = INFINITY};
  for (int inward = -1; inward <= 4; inward++)
    for (int outward = -1; outward <= 4; outward++) {
      const double first = fewer->setback[1] * exp2(-inward / 2.0);
      const double last = fewer->setback[fewer->count - 1] * exp2(outward / 2.0);
      if (last < 1.2 * first) continue;
      const ps_images tried = try_setbacks(waves, fewer->count + 1, first, last);
      if (best.count == 0 || tried.error < best.error) best = tried;
    }
  return best;
}

static ps_images search(const ps_reflections *of, const spectrum *waves, double allowed) {
  ps_images best = try_setbacks(waves, 1, 0, 0);
  for (ps_images latest = best; best.error > allowed && latest.count < PS_MAX_IMAGES;) {
    latest = latest.count == 1 ? best_single_setback(of, waves) : add_image(waves, &latest);
    if (latest.error < best.error) best = latest;
  }
  return best;
}

void ps_fit_images(const ps_reflections *wanted, double allowed, ps_images *images) {
  const double finest = 1e-6; /* where the normal equations give out */
  allowed = fmax(allowed, finest);
  /* NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): it has no padding. */
  if (memcmp(wanted, &images->of, sizeof *wanted) == 0 && images->error <= allowed) return;
  const double constant = reflection_of(wanted, INFINITY);
  if (reflection_of(wanted, 1 / wanted->farthest) == constant) {
    *images = (ps_images){*wanted, constant != 0, {0}, {constant}, 0};
    return;
  }
  spectrum waves;
  sample_waves(wanted, &waves);
  const bool only_salt_differs = images->count > 0 && wanted->kappa != images->of.kappa;
  if (only_salt_differs) fit_weights(&waves, images);
  if (!only_salt_differs || images->error > allowed) *images = search(wanted, &waves, allowed);
  images->of = *wanted;
  images->error = fmin(images->error, allowed); /* the best there is must not be sought again */
}
