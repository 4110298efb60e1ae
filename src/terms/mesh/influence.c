#include "terms/mesh/influence.h"

#include "math/vector3.h"
#include "plan/ewald.h"
#include "terms/mesh/splines.h"

#include <string.h>

/* One of a block's waves. */
typedef struct {
  size_t number;
  int index[3];
} wave;

static wave first_wave(const polsphere_block *waves) {
  return (wave){0, {waves->first[0], waves->first[1], waves->first[2]}};
}

static void advance(const polsphere_block *waves, wave *at) {
  at->number++;
  for (int d = 0; d < 3 && ++at->index[d] == waves->first[d] + waves->count[d]; d++)
    at->index[d] = waves->first[d];
}

#define EACH_WAVE(at, waves)                                                                       \
  for (wave at = first_wave(waves); (at).number < ps_block_count(waves); advance(waves, &(at)))

/* Returns k^2 + kappa^2. */
static double find_wave_vector(const ps_wave_space *space, const polsphere_block *waves, wave at,
                               double k[3]) {
  k[0] = k[1] = k[2] = 0;
  for (int d = 0; d < 3; d++)
    for (int a = 0; a < 3; a++)
      k[a] += 2 * PS_PI * ps_periods_of(at.index[d], waves->size[d]) * space->reciprocal[d][a];
  return ps_dot(k, k) + ps_square(space->kappa);
}

/* The shortest wave has no direction along its edge, and is left out. */
static void fill_sharpening(int order, int size, double *sharpening) {
  for (int index = 0; index < size; index++)
    sharpening[index] =
        2 * index == size ? 0 : ps_sharpening(order, 2 * PS_PI * ps_periods_of(index, size) / size);
}

/* Without salt a uniform background cancels the infinite part of the mean. What is left of it keeps
 * the sum independent of the splitting. */
static double smooth_transform(const ps_wave_space *space, double square, bool is_mean) {
  if (is_mean && space->has_mean == 0) return -PS_PI;
  return square < 2000 ? 4 * PS_PI * exp(-square / 4) / square : 0;
}

static void fill_factors(const polsphere_block *waves, ps_influence *influence) {
  const ps_wave_space *space = &influence->space;
  const int *size = waves->size;
  const double *along[3] = {influence->sharpening, influence->sharpening + size[0],
                            influence->sharpening + size[0] + size[1]};
  EACH_WAVE(at, waves) {
    double k[3];
    const double square = find_wave_vector(space, waves, at, k);
    const bool is_mean = at.index[0] + at.index[1] + at.index[2] == 0;
    influence->factors[at.number] = smooth_transform(space, square, is_mean) / space->volume *
                                    along[0][at.index[0]] * along[1][at.index[1]] *
                                    along[2][at.index[2]];
  }
}

polsphere_status ps_update_influence(ps_runtime *runtime, const ps_wave_space *space,
                                     const polsphere_block *waves, ps_influence *influence) {
  const int *size = waves->size;
  const bool same_mesh = memcmp(waves, influence->shape, sizeof influence->shape) == 0 &&
                         space->order == influence->space.order;
  /* NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): a space has no padding. */
  if (same_mesh && memcmp(space, &influence->space, sizeof *space) == 0) return POLSPHERE_OK;
  influence->shape[0] = 0;
  PS_RESERVE(&runtime->pool, influence->factors, ps_block_count(waves));
  PS_RESERVE(&runtime->pool, influence->sharpening, (size_t)(size[0] + size[1] + size[2]));
  PS_TRY(ps_check_memory(runtime));
  for (int d = 0, start = 0; d < 3 && !same_mesh; start += size[d++])
    fill_sharpening((int)space->order, size[d], influence->sharpening + start);
  influence->space = *space;
  memcpy(influence->shape, waves, sizeof influence->shape);
  fill_factors(waves, influence);
  return POLSPHERE_OK;
}

/* The rate at which the logarithm of a factor falls with each strain. */
static void find_strain_rates(const ps_influence *influence, const polsphere_block *waves, wave at,
                              double rates[6]) {
  double k[3];
  const double square = find_wave_vector(&influence->space, waves, at, k);
  const double fall = ps_dot(k, k) > 0 ? ps_fall_of_factor(square) : 0;
  for (int part = 0; part < 6; part++)
    rates[part] = (part < 3) - fall * k[ps_virial_row(part)] * k[ps_virial_column(part)];
}

void ps_add_wave_virial(const ps_influence *influence, const ps_transform *transform,
                        double virial[6]) {
  const polsphere_block *waves = &transform->waves;
  EACH_WAVE(at, waves) {
    const double *value = waves->values + 2 * at.number;
    const double energy = (transform->halved && at.index[0] > 0 ? 1 : 0.5) *
                          influence->factors[at.number] *
                          (value[0] * value[0] + value[1] * value[1]);
    double rates[6];
    find_strain_rates(influence, waves, at, rates);
    for (int part = 0; part < 6; part++) virial[part] += energy * rates[part];
  }
}

void ps_apply_influence(const ps_influence *influence, int part, const polsphere_block *waves) {
  for (size_t k = 0; k < 2 * ps_block_count(waves); k++)
    waves->values[k] *= influence->factors[k / 2];
  if (part == PS_POTENTIAL_WAVES) return;
  EACH_WAVE(at, waves) {
    double rates[6];
    find_strain_rates(influence, waves, at, rates);
    for (size_t k = 2 * at.number; k < 2 * at.number + 2; k++) waves->values[k] *= rates[part];
  }
}
