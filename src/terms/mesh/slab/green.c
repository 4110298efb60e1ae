#include "terms/mesh/slab/green.h"

#include "math/rows.h"
#include "math/vector3.h"

static double offset_of(const ps_slab *slab, const ps_wall_image *image) {
  return ps_image_offset(&slab->walls, image->mirroring, image->setback);
}

/* ---- A wave ---- */

enum { LOW_LOW, LOW_HIGH, HIGH_HIGH };

/* All reflections, with each wall's as it is seen from its end of the window. */
static ps_products reflections_of(const ps_slab *slab, double decay, double excess) {
  double at_end[2] = {0};
  for (int k = 0; k < slab->walls.count; k++) {
    const polsphere_wall *wall = &slab->walls.wall[k];
    const double end = wall->upper ? slab->window.high : slab->window.low;
    at_end[wall->upper] = ps_wall_reflection(slab->boundary[k], slab->kappa, excess) *
                          exp(-2 * decay * ps_facing(wall) * (end - wall->position));
  }
  const double crossing = exp(-decay * ps_thickness_of(slab->window));
  const double both = at_end[0] * at_end[1] * crossing;
  const double sum = 1 / (1 - both * crossing);
  return (ps_products){{sum * at_end[0], sum * both, sum * at_end[1]}};
}

/* An image has itself and half of its copies on one side, and the other half on the other. Those
 * of an even chain come in pairs, which share one product. */
static void take_image(const ps_slab *slab, const ps_wall_image *image, double decay, double copies,
                       ps_products *lack) {
  const double sign = image->mirroring.sign;
  const double offset = offset_of(slab, image);
  const double nearest = ps_image_distance(slab->window, sign, offset);
  const double opposite = ps_period_of(slab) - nearest - 2 * ps_thickness_of(slab->window);
  const double strength = slab->kappa * image->setback;
  const double own = copies * image->weight * exp(strength - decay * nearest);
  const double other = copies * image->weight * exp(strength - decay * opposite);
  const bool is_below = offset < 2 * ps_middle_of(slab->window);
  if (sign > 0) {
    lack->of[LOW_HIGH] -= (own + other) / 2;
  } else {
    lack->of[LOW_LOW] -= is_below ? own : other;
    lack->of[HIGH_HIGH] -= is_below ? other : own;
  }
}

ps_products ps_lack_of_wave(const ps_slab *slab, double wavenumber) {
  const double decay = hypot(wavenumber, slab->kappa);
  const double period = ps_period_of(slab);
  const double copies = -1 / expm1(-decay * period);
  ps_products lack = reflections_of(slab, decay, ps_square(wavenumber) / (decay + slab->kappa));
  lack.of[LOW_HIGH] -= copies * exp(-decay * (period - ps_thickness_of(slab->window)));
  for (size_t k = 0; k < slab->image_count; k++)
    take_image(slab, &slab->images[k], decay, copies, &lack);
  ps_scale(3, 2 * PS_PI / decay, lack.of, lack.of);
  return lack;
}

/* ---- The mean, with next to no salt ---- */

enum { ONE_ONE, ONE_Y, Y_Y, ONE_SQUARE };

/* The solution that suits one side, at the window's middle. Its slope is away from that side. */
typedef struct {
  double value, slope;
} solution;

static solution solution_at_wall(const ps_slab *slab, int k, double kappa) {
  const polsphere_wall *wall = &slab->walls.wall[k];
  const solution at_wall = ps_is_held(slab->boundary[k])
                               ? (solution){0, 1}
                               : (solution){1, ps_wall_regulation(slab->boundary[k], kappa)};
  const double height = ps_facing(wall) * (ps_middle_of(slab->window) - wall->position);
  const double way = kappa > 0 ? tanh(kappa * height) / kappa : height;
  return (solution){at_wall.value + way * at_wall.slope,
                    at_wall.slope + way * ps_square(kappa) * at_wall.value};
}

/* Beyond -2 pi |y - y'|, which is all where nothing can take a net charge. */
static ps_products reflections_of_mean(const ps_slab *slab) {
  const double kappa = slab->is_screened ? slab->kappa : 0;
  solution side[2] = {{1, kappa}, {1, kappa}};
  for (int k = 0; k < slab->walls.count; k++)
    side[slab->walls.wall[k].upper] = solution_at_wall(slab, k, kappa);
  const double rising = side[1].value * side[0].slope;
  const double falling = side[0].value * side[1].slope;
  const double scale = rising + falling > 0 ? 2 * PS_PI / (rising + falling) : 0;
  const double values = scale * side[0].value * side[1].value;
  return (ps_products){{[ONE_ONE] = 2 * values,
                        [ONE_Y] = scale * (rising - falling),
                        [Y_Y] = -2 * scale * side[0].slope * side[1].slope,
                        [ONE_SQUARE] = ps_square(kappa) * values}};
}

/* The mesh has 2 pi (d^2 / period - |d| + period / 6), with d = y - sign y' - offset. */
static void take_parabola(double period, double weight, double sign, double offset,
                          ps_products *lack) {
  const double scale = 2 * PS_PI * weight;
  lack->of[ONE_ONE] -= scale * (ps_square(offset) / period - fabs(offset) + period / 6);
  if (sign < 0) lack->of[ONE_Y] -= scale * (copysign(1, offset) - 2 * offset / period);
  lack->of[Y_Y] += scale * 2 * sign / period;
  lack->of[ONE_SQUARE] -= scale / period;
}

ps_products ps_lack_of_mean(const ps_slab *slab) {
  ps_products lack = reflections_of_mean(slab);
  take_parabola(ps_period_of(slab), 1, 1, 0, &lack);
  for (size_t k = 0; k < slab->image_count; k++) {
    const ps_wall_image *image = &slab->images[k];
    const double sign = image->mirroring.sign;
    take_parabola(ps_period_of(slab), image->weight * exp(slab->kappa * image->setback), sign,
                  offset_of(slab, image) + (sign - 1) * ps_middle_of(slab->window), &lack);
  }
  return lack;
}
