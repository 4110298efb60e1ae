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
  PS_RESERVE(&runtime->pool, own->line, 4 * (size_t)(size[1] + size[2]));
  for (int inverse = 0; inverse < 2; inverse++)
    for (int axis = 0; axis < 3; axis++)
      own->plans[inverse][axis] =
          plan_edge(&runtime->pool, own->plans[inverse][axis], axis, size[axis], inverse);
  PS_TRY(ps_check_memory(runtime));
  memcpy(own->size, size, sizeof own->size);
  return POLSPHERE_OK;
}

/* Between the real points and half of the waves. */
static void transform_rows(const ps_transform *own, bool inverse) {
  kiss_fftr_cfg plan = (kiss_fftr_cfg)own->plans[inverse][0];
  for (size_t row = 0; row < (size_t)own->size[1] * (size_t)own->size[2]; row++) {
    double *points = own->whole_points + row * (size_t)own->size[0];
    kiss_fft_cpx *waves = (kiss_fft_cpx *)own->whole_waves + row * (size_t)own->waves.count[0];
    if (inverse)
      kiss_fftri(plan, waves, points);
    else
      kiss_fftr(plan, points, waves);
  }
}

static void transform_columns(const ps_transform *own, bool inverse, int axis) {
  const size_t length = (size_t)own->size[axis];
  const size_t stride = (size_t)own->waves.count[0] * (size_t)(axis == 2 ? own->size[1] : 1);
  kiss_fft_cpx *waves = (kiss_fft_cpx *)own->whole_waves;
  kiss_fft_cpx *line = (kiss_fft_cpx *)own->line;
  for (size_t block = 0; block < ps_block_count(&own->waves); block += length * stride)
    for (size_t start = block; start < block + stride; start++) {
      for (size_t k = 0; k < length; k++) line[k] = waves[start + k * stride];
      kiss_fft((kiss_fft_cfg)own->plans[inverse][axis], line, line + length);
      for (size_t k = 0; k < length; k++) waves[start + k * stride] = line[length + k];
    }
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
  transform_rows(own, false);
  for (int axis = 1; axis < 3; axis++) transform_columns(own, false, axis);
  return POLSPHERE_OK;
}

static void transform_back_here(const ps_transform *own, const polsphere_block *points) {
  for (int axis = 1; axis < 3; axis++) transform_columns(own, true, axis);
  transform_rows(own, true);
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

void ps_waves_to_points(const ps_runtime *runtime, const ps_transform *transform,
                        const polsphere_block *points) {
#ifdef POLSPHERE_HAVE_FFT
  if (transform->halved) transform_back_here(transform, points);
#endif
  if (!transform->halved) runtime->host->waves_to_points(runtime->host->context, points);
}
