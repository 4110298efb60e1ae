#include "terms/mesh/transform.h"

#include <string.h>

#ifdef POLSPHERE_HAVE_FFT
#include <kiss_fftr.h>

static const bool has_own = true;

static size_t wrap(int index, int size) { return (size_t)((index % size + size) % size); }

/* Adds a block to the whole mesh, or fills it from that. */
static void exchange(const polsphere_block *block, bool adding, double *whole) {
  const int *size = block->size;
  double *value = block->values;
  for (int z = block->first[2]; z < block->first[2] + block->count[2]; z++)
    for (int y = block->first[1]; y < block->first[1] + block->count[1]; y++) {
      double *row =
          whole + (wrap(z, size[2]) * (size_t)size[1] + wrap(y, size[1])) * (size_t)size[0];
      size_t x = wrap(block->first[0], size[0]);
      for (const double *end = value + block->count[0]; value < end; value++) {
        if (adding)
          row[x] += *value;
        else
          *value = row[x];
        if (++x == (size_t)size[0]) x = 0;
      }
    }
}

/* KISS FFT's own transform in three dimensions refuses ordinary meshes in some versions. */
static char *plan_edge(ps_pool *pool, char *plan, int axis, int size, int inverse) {
  size_t bytes = 0;
  for (int round = 0; round < 2; round++) { /* the first only tells the size */
    char *memory = round == 0 ? NULL : PS_RESERVE(pool, plan, bytes);
    if (axis == 0)
      kiss_fftr_alloc(size, inverse, memory, &bytes);
    else
      kiss_fft_alloc(size, inverse, memory, &bytes);
  }
  return plan;
}

static polsphere_status make_plans(ps_runtime *runtime, const int size[3], ps_transform *own) {
  if (memcmp(size, own->size, sizeof own->size) == 0) return POLSPHERE_OK;
  const size_t rows = (size_t)size[1] * (size_t)size[2];
  own->size[0] = 0;
  PS_RESERVE(&runtime->pool, own->whole_points, rows * (size_t)size[0]);
  PS_RESERVE(&runtime->pool, own->whole_waves, rows * (size_t)(size[0] + 2));
  PS_RESERVE(&runtime->pool, own->line, 2 * (size_t)(size[1] + size[2]));
  for (int inverse = 0; inverse < 2; inverse++)
    for (int axis = 0; axis < 3; axis++)
      own->plans[inverse][axis] =
          plan_edge(&runtime->pool, own->plans[inverse][axis], axis, size[axis], inverse);
  PS_TRY(ps_check_memory(runtime));
  memcpy(own->size, size, sizeof own->size);
  return POLSPHERE_OK;
}

/* Between the real points of one plane and half of its waves. */
static void transform_rows(const ps_transform *own, bool inverse, size_t plane) {
  kiss_fftr_cfg plan = (kiss_fftr_cfg)own->plans[inverse][0];
  const size_t rows = (size_t)own->size[1];
  for (size_t row = plane * rows; row < (plane + 1) * rows; row++) {
    double *points = own->whole_points + row * (size_t)own->size[0];
    kiss_fft_cpx *waves = (kiss_fft_cpx *)own->whole_waves + row * (size_t)own->waves.count[0];
    if (inverse)
      kiss_fftri(plan, waves, points);
    else
      kiss_fftr(plan, points, waves);
  }
}

static size_t waves_a_plane(const ps_transform *own) {
  return (size_t)own->waves.count[0] * (size_t)own->size[1];
}

/* Those along an axis that start in the first row or plane from a given plane on. */
static void transform_columns(const ps_transform *own, bool inverse, int axis, size_t plane) {
  const size_t length = (size_t)own->size[axis];
  const size_t stride = axis == 2 ? waves_a_plane(own) : (size_t)own->waves.count[0];
  kiss_fft_cpx *waves = (kiss_fft_cpx *)own->whole_waves + plane * waves_a_plane(own);
  kiss_fft_cpx *line = (kiss_fft_cpx *)own->line;
  for (size_t start = 0; start < stride; start++) {
    kiss_fft_stride((kiss_fft_cfg)own->plans[inverse][axis], waves + start, line, (int)stride);
    for (size_t k = 0; k < length; k++) waves[start + k * stride] = line[k];
  }
}

/* The padding of a slab is empty, and nobody reads it. */
static bool is_used(const polsphere_block *points, size_t plane) {
  return wrap((int)plane - points->first[2], points->size[2]) < (size_t)points->count[2];
}

static polsphere_status transform_here(ps_runtime *runtime, const polsphere_block *points,
                                       ps_transform *own) {
  const int *size = points->size;
  PS_TRY(make_plans(runtime, size, own));
  own->waves = (polsphere_block){
      {size[0], size[1], size[2]}, {0}, {size[0] / 2 + 1, size[1], size[2]}, own->whole_waves};
  memset(own->whole_points, 0,
         (size_t)size[0] * (size_t)size[1] * (size_t)size[2] * sizeof(double));
  exchange(points, true, own->whole_points);
  for (size_t plane = 0; plane < (size_t)size[2]; plane++) {
    if (is_used(points, plane)) {
      transform_rows(own, false, plane);
      transform_columns(own, false, 1, plane);
    } else {
      memset(own->whole_waves + 2 * plane * waves_a_plane(own), 0,
             waves_a_plane(own) * sizeof(kiss_fft_cpx));
    }
  }
  transform_columns(own, false, 2, 0);
  return POLSPHERE_OK;
}

static void transform_back_here(const ps_transform *own, const polsphere_block *points) {
  transform_columns(own, true, 2, 0);
  for (size_t plane = 0; plane < (size_t)own->size[2]; plane++) {
    if (!is_used(points, plane)) continue;
    transform_columns(own, true, 1, plane);
    transform_rows(own, true, plane);
  }
  exchange(points, false, own->whole_points);
}
#else
static const bool has_own = false;
#endif

static bool is_lent(const ps_runtime *runtime) {
  return runtime->host->points_to_waves && runtime->host->waves_to_points;
}

polsphere_status ps_check_transform(const ps_runtime *runtime) {
  if (is_lent(runtime) || (has_own && ps_is_alone(runtime))) return POLSPHERE_OK;
  return ps_refuse(runtime->fault,
                   "longrange needs a Fourier transform, and %s; set the host's points_to_waves "
                   "and waves_to_points%s",
                   ps_is_alone(runtime) ? "this build has none" : "there are several processes",
                   ps_is_alone(runtime) ? ", or build with -DPOLSPHERE_KISSFFT=fetch" : "");
}

polsphere_status ps_points_to_waves(ps_runtime *runtime, const polsphere_block *points,
                                    ps_transform *transform) {
  transform->halved = !is_lent(runtime);
#ifdef POLSPHERE_HAVE_FFT
  if (transform->halved) return transform_here(runtime, points, transform);
#endif
  PS_TRY(ps_check_transform(runtime));
  if (runtime->host->points_to_waves(runtime->host->context, points, &transform->waves))
    return POLSPHERE_OK;
  return ps_refuse(runtime->fault,
                   "the host could not transform a mesh of %d by %d by %d points; use a longer "
                   "cutoff or a looser accuracy",
                   points->size[0], points->size[1], points->size[2]);
}

int ps_edge_of_whole_rows(const ps_runtime *runtime) { return is_lent(runtime) ? 0 : 2; }

/* From the waves of one point beside the origin. */
polsphere_status ps_find_sign_of_transform(ps_runtime *runtime, const int size[3], double *sign) {
  *sign = -1;
  if (!is_lent(runtime)) return POLSPHERE_OK;
  const polsphere_block point = {{size[0], size[1], size[2]}, {1, 0, 0}, {1, 1, 1}, &(double){1}};
  ps_transform transform = {0};
  PS_TRY(ps_points_to_waves(runtime, &point, &transform));
  const polsphere_block *waves = &transform.waves;
  if (ps_block_count(waves) > 0 && (waves->first[0] != 0 || waves->count[0] != size[0]))
    ps_refuse(runtime->fault,
              "a slab needs whole rows of waves along the first edge, and the host's "
              "points_to_waves leaves %d of %d; divide the waves along the other two edges",
              waves->count[0], size[0]);
  else if (ps_block_count(waves) > 0)
    *sign = copysign(1, waves->values[3]);
  ps_waves_to_points(runtime, &transform, &point);
  const polsphere_status status = ps_reduce(runtime, (double[1]){0}, 0, POLSPHERE_MAX);
  if (status != POLSPHERE_OK) *sign = 0;
  return status;
}

void ps_waves_to_points(const ps_runtime *runtime, const ps_transform *transform,
                        const polsphere_block *points) {
#ifdef POLSPHERE_HAVE_FFT
  if (transform->halved) transform_back_here(transform, points);
#endif
  if (!transform->halved) runtime->host->waves_to_points(runtime->host->context, points);
}
