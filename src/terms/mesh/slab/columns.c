#include "terms/mesh/slab/columns.h"

#include "base/hash.h"
#include "math/rows.h"
#include "math/vector3.h"

/* ---- Complex numbers, without the checks for infinities that slow C's own ---- */

static ps_complex plus(ps_complex a, ps_complex b) {
  return (ps_complex){a.re + b.re, a.im + b.im};
}
static ps_complex scaled(double by, ps_complex a) { return (ps_complex){by * a.re, by * a.im}; }
static ps_complex conjugate(ps_complex a) { return (ps_complex){a.re, -a.im}; }
static ps_complex polar(double angle) { return (ps_complex){cos(angle), sin(angle)}; }
static double real_dot(ps_complex a, ps_complex b) { return a.re * b.re + a.im * b.im; }

static ps_complex times(ps_complex a, ps_complex b) {
  return (ps_complex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

static ps_complex inverse(ps_complex a) { return scaled(1 / real_dot(a, a), conjugate(a)); }

/* ---- What is kept from step to step ---- */

enum { SOLUTIONS = 3, EVEN = 0, ODD = 1 };

/* Of a central difference, as a share of the wavenumber or of the planes' spacing. */
static const double nudge = 1e-3;

typedef struct ps_normal_wave {
  double square;                         /* of its wavenumber */
  ps_complex step;                       /* its phase from one plane to the next */
  ps_complex start[2];                   /* and at the first plane of each solution */
  ps_complex images[2];                  /* the factors on itself, and on its opposite */
  ps_complex with_wall[PS_MAX_WALLS][2]; /* their slopes with the walls' positions */
  ps_complex sums[2];                    /* what those multiply in the energy of all columns */
} normal_wave;

/* What is lacking at one wavenumber. A solution loses the share `loss` from plane to plane. */
typedef struct {
  double loss;
  ps_products products;
} lack;

typedef struct ps_column {
  size_t first; /* of its waves */
  double k[3], wavenumber;
  double scale;        /* of the products */
  double multiplicity; /* 2 if it stands for its opposite too */
  bool is_parabola;
  lack lacking;
  ps_products with_wall[PS_MAX_WALLS];
} column;

typedef struct ps_wave_at_work {
  ps_complex charge, potential, slope;
  ps_complex solution[SOLUTIONS];
} wave_at_work;

static double angle_of(const ps_planes *planes, int index) {
  return planes->sign * 2 * PS_PI * ps_periods_of(index, planes->count) / planes->count;
}

static double plane_at(const ps_planes *planes, double height) {
  return (height - planes->origin) / planes->spacing;
}

static void add_image(const ps_slab *slab, const ps_wall_image *image, double angle,
                      normal_wave *wave) {
  const ps_planes *planes = &slab->planes;
  const double sign = image->mirroring.sign;
  const double offset = ps_image_offset(&slab->walls, image->mirroring, image->setback);
  const ps_complex factor = scaled(image->weight * exp(slab->kappa * image->setback),
                                   polar(angle * plane_at(planes, sign * planes->origin + offset)));
  const int parity = sign > 0 ? EVEN : ODD;
  wave->images[parity] = plus(wave->images[parity], factor);
  for (int k = 0; k < slab->walls.count; k++) {
    const ps_complex rate = {0, angle * image->mirroring.per_wall[k] / planes->spacing};
    wave->with_wall[k][parity] = plus(wave->with_wall[k][parity], times(rate, factor));
  }
}

/* Each solution starts at the outermost plane that a footprint can touch, and falls from there. */
static void describe_normal_waves(ps_columns *columns) {
  const ps_slab *slab = &columns->slab;
  const ps_planes *planes = &slab->planes;
  const double half_width = columns->influence->space.order / 2;
  const double first[2] = {floor(plane_at(planes, slab->window.low) - half_width) + 1,
                           ceil(plane_at(planes, slab->window.high) + half_width) - 1};
  for (int end = 0; end < 2; end++)
    columns->first_plane[end] = planes->origin + first[end] * planes->spacing;
  for (int index = 0; index < planes->count; index++) {
    const double angle = angle_of(planes, index);
    normal_wave *wave = &columns->normal[index];
    *wave = (normal_wave){.square = ps_square(angle / planes->spacing),
                          .step = polar(angle),
                          .images = {[EVEN] = {1, 0}}};
    for (int end = 0; end < 2; end++)
      wave->start[end] = polar(angle * fmod(first[end], planes->count));
    for (size_t k = 0; k < slab->image_count && slab->has_copies; k++)
      add_image(slab, &slab->images[k], angle, wave);
  }
}

/* In terms of solutions that are 1 at their first planes and are summed without end. A footprint
 * makes each too large by a constant factor. */
static lack find_lack(const ps_columns *columns, const ps_slab *slab, const column *of,
                      double wavenumber) {
  lack found = {0};
  if (of->is_parabola) {
    found.products = ps_lack_of_mean(slab);
  } else {
    const double decay = hypot(wavenumber, slab->kappa);
    const double half = decay * slab->planes.spacing / 2;
    const double both = -expm1(-2 * half * slab->planes.count) *
                        pow(half / sinh(half), columns->influence->space.order);
    const double low = both * exp(decay * (slab->window.low - columns->first_plane[0]));
    const double high = both * exp(decay * (columns->first_plane[1] - slab->window.high));
    const double sizes[3] = {low * low, low * high, high * high};
    found = (lack){-expm1(-2 * half), ps_lack_of_wave(slab, wavenumber)};
    for (int k = 0; k < 3; k++) found.products.of[k] *= sizes[k];
  }
  ps_scale(4, of->scale, found.products.of, found.products.of);
  return found;
}

static void find_slopes_with_wall(ps_columns *columns, int wall) {
  const double step = nudge * columns->slab.planes.spacing;
  for (int sign = -1; sign <= 1; sign += 2) {
    ps_slab moved = columns->slab;
    moved.walls.wall[wall].position += sign * step;
    for (column *at = columns->list; at < columns->list + columns->count; at++)
      ps_add_scaled(4, sign / (2 * step),
                    find_lack(columns, &moved, at, at->wavenumber).products.of,
                    at->with_wall[wall].of);
  }
}

static column describe_column(const ps_columns *columns, const int index[3]) {
  const ps_slab *slab = &columns->slab;
  const polsphere_block *waves = &columns->transform->waves;
  const double *sharpening = columns->influence->sharpening;
  column found = {.scale = 1 / (slab->area * slab->splitting * ps_square(slab->planes.count)),
                  .multiplicity = columns->transform->halved && index[0] > 0 ? 2 : 1};
  size_t stride = 1;
  for (int d = 0; d < 3; sharpening += waves->size[d], stride *= (size_t)waves->count[d++]) {
    found.first += stride * (size_t)(index[d] - waves->first[d]);
    found.scale *= sharpening[index[d]];
    ps_add_scaled(3, 2 * PS_PI * slab->splitting * ps_periods_of(index[d], waves->size[d]),
                  columns->influence->space.reciprocal[d], found.k);
  }
  found.wavenumber = ps_length(found.k);
  found.is_parabola = found.wavenumber == 0 && !ps_mean_decays(slab);
  found.lacking = find_lack(columns, slab, &found, found.wavenumber);
  return found;
}

static void describe_columns(ps_columns *columns) {
  const polsphere_block *waves = &columns->transform->waves;
  const int fast = columns->slab.planes.edge == 0;
  for (size_t k = 0; k < columns->count; k++) {
    int index[3] = {0};
    index[fast] = waves->first[fast] + (int)(k % (size_t)waves->count[fast]);
    index[fast + 1] = waves->first[fast + 1] + (int)(k / (size_t)waves->count[fast]);
    columns->list[k] = describe_column(columns, index);
  }
  for (int wall = 0; wall < columns->slab.walls.count; wall++) find_slopes_with_wall(columns, wall);
}

static uint64_t key_of(const ps_slab *slab, const ps_influence *influence) {
  const double numbers[] = {slab->is_screened, slab->has_copies,    slab->window.low,
                            slab->window.high, slab->planes.origin, slab->planes.spacing,
                            slab->splitting};
  uint64_t key = ps_hash_in(PS_FIRST_HASH, numbers, sizeof numbers);
  key = ps_hash_in(key, &influence->space, sizeof influence->space);
  key = ps_hash_in(key, influence->shape, sizeof influence->shape);
  for (int k = 0; k < slab->walls.count; k++) {
    key = ps_hash_in(key, &slab->walls.wall[k].position, sizeof(double));
    key = ps_hash_in(key, &slab->boundary[k], sizeof(ps_boundary));
  }
  return ps_hash_in(key, slab->images, slab->image_count * sizeof *slab->images);
}

polsphere_status ps_update_columns(ps_runtime *runtime, const ps_slab *slab,
                                   const ps_influence *influence, const ps_transform *transform,
                                   ps_columns *columns) {
  const uint64_t key = key_of(slab, influence);
  const size_t planes = (size_t)slab->planes.count;
  columns->slab = *slab;
  columns->influence = influence;
  columns->transform = transform;
  if (key == columns->key) return POLSPHERE_OK;
  columns->key = 0;
  columns->count = ps_block_count(&transform->waves) / planes;
  columns->stride = slab->planes.edge == 0 ? 1 : columns->count;
  PS_RESERVE(&runtime->pool, columns->list, columns->count);
  PS_RESERVE(&runtime->pool, columns->normal, planes);
  PS_RESERVE(&runtime->pool, columns->work, planes);
  PS_TRY(ps_check_memory(runtime));
  describe_normal_waves(columns);
  describe_columns(columns);
  columns->key = key;
  return POLSPHERE_OK;
}

/* ---- The part of low rank ---- */

static void lay_out_exponentials(const ps_columns *columns, double loss) {
  for (int index = 0; index < columns->slab.planes.count; index++) {
    const normal_wave *wave = &columns->normal[index];
    const ps_complex sum =
        inverse((ps_complex){1 - wave->step.re + loss * wave->step.re, (loss - 1) * wave->step.im});
    columns->work[index].solution[0] = times(wave->start[0], sum);
    columns->work[index].solution[1] = times(wave->start[1], conjugate(sum));
  }
}

/* From the sums of 1, n and n^2 over the planes. A footprint adds its variance to the square. */
static void lay_out_powers(const ps_columns *columns) {
  const double planes = columns->slab.planes.count;
  const double spacing = columns->slab.planes.spacing;
  const double y = columns->first_plane[0] - ps_middle_of(columns->slab.window);
  const double variance = columns->influence->space.order * ps_square(spacing) / 12;
  for (int index = 0; index < planes; index++) {
    const normal_wave *wave = &columns->normal[index];
    ps_complex sums[3] = {{planes, 0},
                          {planes * (planes - 1) / 2, 0},
                          {planes * (planes - 1) * (2 * planes - 1) / 6, 0}};
    if (index > 0) {
      const ps_complex pole = inverse((ps_complex){wave->step.re - 1, wave->step.im});
      sums[0] = (ps_complex){0, 0};
      sums[1] = scaled(planes, pole);
      sums[2] = times(sums[1], plus((ps_complex){planes - 2, 0}, scaled(-2, pole)));
    }
    const double weights[SOLUTIONS][3] = {
        {1}, {y, spacing}, {y * y - variance, 2 * y * spacing, ps_square(spacing)}};
    for (int k = 0; k < SOLUTIONS; k++) {
      ps_complex sum = {0, 0};
      for (int power = 0; power <= k; power++)
        sum = plus(sum, scaled(weights[k][power], sums[power]));
      columns->work[index].solution[k] = times(wave->start[0], sum);
    }
  }
}

typedef struct {
  ps_complex of[SOLUTIONS];
} amplitudes;

/* How much of each solution the column's charge sees. */
static amplitudes find_amplitudes(const ps_columns *columns, const column *of, double loss) {
  if (of->is_parabola)
    lay_out_powers(columns);
  else
    lay_out_exponentials(columns, loss);
  amplitudes found = {0};
  for (int k = 0; k < 2 + of->is_parabola; k++)
    for (const wave_at_work *at = columns->work; at < columns->work + columns->slab.planes.count;
         at++)
      found.of[k] = plus(found.of[k], times(at->charge, conjugate(at->solution[k])));
  return found;
}

static amplitudes answer(ps_products by, amplitudes to) {
  return (amplitudes){{plus(plus(scaled(by.of[0], to.of[0]), scaled(by.of[1], to.of[1])),
                            scaled(by.of[3], to.of[2])),
                       plus(scaled(by.of[1], to.of[0]), scaled(by.of[2], to.of[1])),
                       scaled(by.of[3], to.of[0])}};
}

static double energy_of(ps_products by, amplitudes charge) {
  const amplitudes potential = answer(by, charge);
  double sum = 0;
  for (int k = 0; k < SOLUTIONS; k++) sum += real_dot(charge.of[k], potential.of[k]);
  return sum / 2;
}

static ps_complex value_of(const column *of, amplitudes potential, const wave_at_work *at) {
  const ps_complex two =
      plus(times(potential.of[0], at->solution[0]), times(potential.of[1], at->solution[1]));
  return of->is_parabola ? plus(two, times(potential.of[2], at->solution[2])) : two;
}

/* ---- A column ---- */

static void add_near_part(const ps_columns *columns, const column *of, bool with_sums) {
  const int planes = columns->slab.planes.count;
  const double *factors = columns->influence->factors + of->first;
  for (int index = 0; index < planes; index++) {
    normal_wave *wave = &columns->normal[index];
    wave_at_work *at = &columns->work[index];
    const double factor = factors[(size_t)index * columns->stride];
    const ps_complex opposite = columns->work[index > 0 ? planes - index : 0].charge;
    at->potential = scaled(
        factor, plus(times(wave->images[EVEN], at->charge), times(wave->images[ODD], opposite)));
    if (!with_sums) continue;
    const ps_complex weighted = scaled(of->multiplicity * factor / 2, conjugate(at->charge));
    wave->sums[EVEN] = plus(wave->sums[EVEN], times(weighted, at->charge));
    wave->sums[ODD] = plus(wave->sums[ODD], times(weighted, opposite));
  }
}

/* That of the potential with k^2 / 2. The potential must be the near part alone. */
static void find_slope(const ps_columns *columns, const column *of) {
  const ps_slab *slab = &columns->slab;
  const double per_splitting = 1 / ps_square(slab->splitting);
  const double square = ps_square(of->wavenumber) + ps_square(slab->kappa);
  for (int index = 0; index < slab->planes.count; index++) {
    const double fall =
        square > 0 ? ps_fall_of_factor(per_splitting * (square + columns->normal[index].square))
                   : 0;
    columns->work[index].slope = scaled(-per_splitting * fall, columns->work[index].potential);
  }
  for (int sign = -1; sign <= 1 && of->wavenumber > 0; sign += 2) {
    lack nudged = find_lack(columns, slab, of, (1 + sign * nudge) * of->wavenumber);
    ps_scale(4, sign / (2 * nudge * ps_square(of->wavenumber)), nudged.products.of,
             nudged.products.of);
    const amplitudes potential = answer(nudged.products, find_amplitudes(columns, of, nudged.loss));
    for (wave_at_work *at = columns->work; at < columns->work + slab->planes.count; at++)
      at->slope = plus(at->slope, value_of(of, potential, at));
  }
}

static void add_far_part(const ps_columns *columns, const column *of, double *wall_force) {
  const amplitudes charge = find_amplitudes(columns, of, of->lacking.loss);
  const amplitudes potential = answer(of->lacking.products, charge);
  for (wave_at_work *at = columns->work; at < columns->work + columns->slab.planes.count; at++)
    at->potential = plus(at->potential, value_of(of, potential, at));
  for (int k = 0; wall_force && k < columns->slab.walls.count; k++)
    wall_force[k] -= of->multiplicity * energy_of(of->with_wall[k], charge);
}

/* A strain along the plane widens the area, and lengthens the wave. */
static ps_complex share_in(const column *of, int part, const wave_at_work *at) {
  return plus(scaled(part < 3, at->potential),
              scaled(of->k[ps_virial_row(part)] * of->k[ps_virial_column(part)], at->slope));
}

static void add_virial(const ps_columns *columns, const column *of, double *virial) {
  wave_at_work energy = {0};
  for (const wave_at_work *at = columns->work; at < columns->work + columns->slab.planes.count;
       at++) {
    energy.potential.re += of->multiplicity * real_dot(at->charge, at->potential) / 2;
    energy.slope.re += of->multiplicity * real_dot(at->charge, at->slope) / 2;
  }
  for (int part = 0; part < 6; part++)
    if (ps_lies_along_plane(part, columns->slab.axis))
      virial[part] += share_in(of, part, &energy).re;
}

static void add_near_forces(const ps_columns *columns, double *wall_force) {
  for (normal_wave *wave = columns->normal; wave < columns->normal + columns->slab.planes.count;
       wave++)
    for (int parity = EVEN; parity <= ODD; parity++) {
      for (int k = 0; k < columns->slab.walls.count; k++)
        wall_force[k] -= times(wave->with_wall[k][parity], wave->sums[parity]).re;
      wave->sums[parity] = (ps_complex){0, 0};
    }
}

void ps_convolve_columns(ps_columns *columns, int part, double *virial, double *wall_force) {
  const size_t planes = (size_t)columns->slab.planes.count;
  const bool moves_walls = wall_force && columns->slab.image_count > 0;
  for (const column *of = columns->list; of < columns->list + columns->count; of++) {
    ps_complex *waves = (ps_complex *)columns->transform->waves.values + of->first;
    for (size_t k = 0; k < planes; k++) columns->work[k].charge = waves[k * columns->stride];
    add_near_part(columns, of, moves_walls);
    if (virial || part != PS_POTENTIAL_WAVES) find_slope(columns, of);
    add_far_part(columns, of, wall_force);
    if (virial) add_virial(columns, of, virial);
    for (size_t k = 0; k < planes; k++)
      waves[k * columns->stride] = part == PS_POTENTIAL_WAVES
                                       ? columns->work[k].potential
                                       : share_in(of, part, &columns->work[k]);
  }
  if (moves_walls) add_near_forces(columns, wall_force);
}
