#include "terms/wall/images.h"

#include "math/vector3.h"

static const ps_walls *walls_of(const ps_image_sites *images) { return images->real->plan->walls; }

static int axis_of(const ps_image_sites *images) { return walls_of(images)->wall[0].axis; }

/* ---- The members ---- */

/* The other sphere of a pair may be sunk into the wall as far as its centre. */
static bool is_within_reach(const ps_image_sites *images, size_t i, double margin) {
  const ps_spheres *spheres = images->real->spheres;
  const double reach =
      images->real->plan->law.cutoff + spheres->widest + spheres->radius[i] + margin;
  bool within = false;
  for (int k = 0; k < walls_of(images)->count; k++)
    within |= ps_height_above(&walls_of(images)->wall[k], spheres->position + 3 * i) < reach;
  return within && spheres->radius[i] >= 0;
}

static bool members_serve(const ps_image_sites *images) {
  const ps_spheres *spheres = images->real->spheres;
  if (!spheres->listed_as_before) return false;
  for (int k = 0; k < walls_of(images)->count; k++)
    if (walls_of(images)->wall[k].position != images->wall_anchor[k]) return false;
  for (size_t i = 0; i < spheres->all; i++) {
    if (images->member[i] < 0) {
      if (is_within_reach(images, i, 0)) return false;
      continue;
    }
    const double *anchor = images->anchor[images->member[i]];
    const double leeway = images->skin / 2 - fabs(spheres->radius[i] - anchor[3]);
    if (leeway < 0 || ps_square_distance(spheres->position + 3 * i, anchor) > leeway * leeway)
      return false;
  }
  return true;
}

static polsphere_status reserve_members(ps_image_sites *images) {
  ps_pool *pool = &images->real->runtime->pool;
  const size_t sites = images->owned + images->members;
  PS_RESERVE(pool, images->site, images->members);
  PS_RESERVE(pool, images->anchor, images->members);
  PS_RESERVE(pool, images->position, 3 * sites);
  PS_RESERVE(pool, images->spheres.radius, sites);
  PS_RESERVE(pool, images->spheres.size_class, sites);
  PS_RESERVE(pool, images->spheres.owner, sites);
  return ps_check_memory(images->real->runtime);
}

/* In a lone process the image of a ghost has the rows of its owner's image. */
static void enrol(ps_image_sites *images, size_t i) {
  const ps_spheres *spheres = images->real->spheres;
  const size_t k = (size_t)images->member[i];
  const size_t image = ps_image_site(images, k);
  images->site[k] = i;
  memcpy(images->anchor[k], spheres->position + 3 * i, sizeof(double[3]));
  images->anchor[k][3] = spheres->radius[i];
  if (k < images->owned) images->spheres.size_class[k] = spheres->size_class[i];
  images->spheres.size_class[image] = spheres->size_class[i];
  if (ps_is_alone(images->real->runtime))
    images->spheres.owner[image] =
        (double)ps_image_site(images, (size_t)images->member[(size_t)spheres->owner[i]]);
}

static polsphere_status choose_members(ps_image_sites *images) {
  const ps_spheres *spheres = images->real->spheres;
  images->skin = 0.1 * (images->real->plan->law.cutoff + spheres->widest);
  for (int k = 0; k < walls_of(images)->count; k++)
    images->wall_anchor[k] = walls_of(images)->wall[k].position;
  PS_RESERVE(&images->real->runtime->pool, images->member, spheres->all);
  PS_TRY(ps_check_memory(images->real->runtime));
  images->members = images->owned = 0;
  for (size_t i = 0; i < spheres->all; i++) {
    images->member[i] = is_within_reach(images, i, images->skin) ? (int)images->members++ : -1;
    if (i < spheres->owned) images->owned = images->members;
  }
  PS_TRY(reserve_members(images));
  for (size_t i = 0; i < spheres->all; i++)
    if (images->member[i] >= 0) enrol(images, i);
  return POLSPHERE_OK;
}

static void fill_parity(int axis, int degree, double *parity) {
  for (int n = 0; n <= degree; n++)
    for (int m = -n; m <= n; m++) {
      const int flips = axis == 2 ? n + m : axis == 1 ? m < 0 : m + (m < 0);
      parity[ps_index(n, m)] = flips % 2 == 0 ? 1 : -1;
    }
}

polsphere_status ps_load_image_sites(const ps_configuration *real, ps_image_sites *images) {
  const ps_spheres *spheres = real->spheres;
  images->real = real;
  images->opened_for = NULL;
  images->buffers.runtime = real->runtime;
  images->buffers.spheres = &images->spheres;
  images->spheres.listed_as_before = members_serve(images);
  if (!images->spheres.listed_as_before) PS_TRY(choose_members(images));
  PS_RESERVE(&real->runtime->pool, images->parity, spheres->size);
  PS_TRY(ps_check_memory(real->runtime));
  fill_parity(axis_of(images), spheres->degree, images->parity);

  images->spheres.degree = spheres->degree;
  images->spheres.size = spheres->size;
  images->spheres.owned = 2 * images->owned;
  images->spheres.all = images->owned + images->members;
  images->spheres.position = images->position;
  images->spheres.widest = spheres->widest;
  images->spheres.farthest = spheres->farthest;
  for (size_t k = 0; k < images->spheres.all; k++) {
    const size_t i = images->site[k < images->owned ? k : k - images->owned];
    memcpy(images->position + 3 * k, spheres->position + 3 * i, sizeof(double[3]));
    images->spheres.radius[k] = spheres->radius[i];
  }
  return POLSPHERE_OK;
}

/* ---- The images ---- */

static double across_walls(const ps_image_sites *images, size_t member) {
  return images->real->spheres->position[3 * images->site[member] + (size_t)axis_of(images)];
}

void ps_place_images(ps_image_sites *images, ps_mirroring mirroring) {
  const double offset = ps_image_offset(walls_of(images), mirroring, 0);
  double *across = images->position + axis_of(images);
  for (size_t k = 0; k < images->members; k++)
    across[3 * ps_image_site(images, k)] = mirroring.sign * across_walls(images, k) + offset;
}

void ps_set_back_images(ps_image_sites *images, ps_mirroring mirroring, double setback) {
  const double offset = ps_image_offset(walls_of(images), mirroring, setback);
  const ps_format format = images->buffers.format;
  const double scale = 1 / format.length_unit;
  const size_t axis = (size_t)axis_of(images);
  for (size_t k = 0; k < images->members; k++)
    ps_store_real(format.single, images->buffers.sites, PS_QUAD * ps_image_site(images, k) + axis,
                  scale * (mirroring.sign * across_walls(images, k) + offset));
}

/* The members whose images have rows of their own. */
static size_t members_with_rows(const ps_image_sites *images) {
  return images->buffers.rows - images->owned;
}

/* What multiplies each number of an image's row, in the buffers' format. */
typedef struct {
  double room[PS_MAX_SIZE + PS_WIDEST_VECTOR];
} row_factors;

static void fill_factors(bool single, size_t width, size_t count, const double *given,
                         row_factors *factors) {
  for (size_t k = 0; k < width; k++)
    ps_store_real(single, factors->room, k, k < count ? given[k] : 1);
}

/* The first `count` numbers of an image's row get these factors. */
static void copy_rows(const ps_image_sites *images, const double *given, size_t count,
                      size_t stride, const char *from, char *to) {
  const bool single = images->buffers.format.single;
  const size_t bytes = ps_row_bytes(&images->buffers, stride);
  row_factors factors;
  fill_factors(single, stride, count, given, &factors);
  for (size_t k = 0; k < members_with_rows(images); k++) {
    const char *row = from + images->site[k] * bytes;
    if (k < images->owned) ps_copy_quads(single, to + k * bytes, row, stride, NULL);
    ps_copy_quads(single, to + ps_image_site(images, k) * bytes, row, stride, factors.room);
  }
}

static size_t flipped_moments(const ps_image_sites *images, ps_mirroring mirroring) {
  return mirroring.sign < 0 ? images->spheres.size : 0;
}

static polsphere_status follow_format(ps_image_sites *images, const ps_buffers *real) {
  ps_buffers *own = &images->buffers;
  if (images->opened_for == real && own->format.single == real->format.single) return POLSPHERE_OK;
  const polsphere_output wanted = {.virial = real->wants_virial ? own->virial : NULL,
                                   .sphere_virial = real->wants_sphere_virial ? own->virial : NULL};
  PS_TRY(ps_open_buffers(own, real->format, &wanted));
  images->opened_for = real;
  return POLSPHERE_OK;
}

polsphere_status ps_reflect_moments(ps_image_sites *images, ps_mirroring mirroring,
                                    const ps_buffers *real, ps_pass_request request) {
  ps_buffers *own = &images->buffers;
  const int slots =
      request.kind == PS_MONOPOLE_SWEEP ? 0 : 1 + (request.slot[0] != request.slot[1]);
  PS_TRY(follow_format(images, real));
  if (slots > 1) PS_TRY(ps_open_second_slot(own));
  for (int slot = 0; slot < slots; slot++)
    copy_rows(images, images->parity, flipped_moments(images, mirroring), own->stride,
              real->moments[slot], own->moments[slot]);
  if (ps_is_from_monopoles(request.kind))
    copy_rows(images, NULL, 0, PS_QUAD, real->monopoles, own->monopoles);
  return POLSPHERE_OK;
}

/* What befalls an image befalls its sphere, times the same kind of factors. */
static void move_rows(const ps_image_sites *images, const double *given, size_t count,
                      ps_accumulator from, const ps_buffers *real, ps_accumulator to) {
  const bool single = real->format.single;
  const size_t bytes = ps_row_bytes(real, from.width);
  row_factors factors;
  fill_factors(single, from.width, count, given, &factors);
  for (int thread = 0; thread < real->runtime->threads; thread++) {
    char *rows = ps_thread_row(&images->buffers, from, thread, 0);
    for (size_t k = 0; k < members_with_rows(images); k++) {
      char *sum = to.data + images->site[k] * bytes;
      if (k < images->owned) ps_sum_quads(single, sum, rows + k * bytes, from.width, NULL);
      ps_sum_quads(single, sum, rows + ps_image_site(images, k) * bytes, from.width, factors.room);
    }
  }
  ps_clear_sums(&images->buffers, from);
}

static double force_on_images(const ps_image_sites *images) {
  double sum = 0;
  for (int thread = 0; thread < images->real->runtime->threads; thread++)
    for (size_t k = images->owned; k < images->buffers.rows; k++)
      sum += ps_load_real(images->buffers.format.single,
                          ps_thread_row(&images->buffers, images->buffers.force, thread, k),
                          (size_t)axis_of(images));
  return sum;
}

/* Across the walls the pressure is the force on them, so only the parts along them are kept. */
static void move_virials(ps_image_sites *images, ps_buffers *real) {
  ps_buffers *own = &images->buffers;
  double along[6];
  for (int part = 0; part < 6; part++) {
    along[part] = ps_lies_along_plane(part, axis_of(images));
    real->virial[part] += along[part] * own->virial[part];
    own->virial[part] = 0;
  }
  if (!real->wants_sphere_virial) return;
  for (int thread = 0; thread < real->runtime->threads; thread++)
    for (size_t k = 0; k < images->owned; k++)
      ps_multiply_reals(own->format.single, ps_thread_row(own, own->sphere_virial, thread, k), 6,
                        along);
  move_rows(images, along, 6, own->sphere_virial, real, real->sphere_virial);
}

void ps_reflect_results(ps_image_sites *images, ps_mirroring mirroring, ps_buffers *real,
                        ps_pass_request request) {
  if (ps_yields_field(request))
    move_rows(images, images->parity, flipped_moments(images, mirroring), images->buffers.incident,
              real, real->incident);
  if (!ps_yields_force(request.kind)) return;
  const double on_images = force_on_images(images);
  for (int k = 0; k < PS_MAX_WALLS; k++) real->wall_force[k] += mirroring.per_wall[k] * on_images;
  double turned[3] = {1, 1, 1};
  turned[axis_of(images)] = mirroring.sign;
  move_rows(images, turned, 3, images->buffers.force, real, real->force);
  move_virials(images, real);
}
