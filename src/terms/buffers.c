#include "terms/buffers.h"

static inline void store_site(bool single, char *sites, size_t i, double scale, const double x[3],
                              double radius) {
  const double site[PS_QUAD] = {scale * x[0], scale * x[1], scale * x[2], scale * radius};
  for (size_t k = 0; k < PS_QUAD; k++) ps_store_real(single, sites, PS_QUAD * i + k, site[k]);
}

void ps_store_site(ps_buffers *buffers, size_t i, const double position[3], double radius) {
  store_site(buffers->format.single, buffers->sites, i, 1 / buffers->format.length_unit, position,
             radius);
}

static void fill_sites(void *job, ps_slice slice) {
  const ps_buffers *buffers = job;
  const ps_spheres *spheres = buffers->spheres;
  const double scale = 1 / buffers->format.length_unit;
  for (size_t i = slice.begin; i < slice.end; i++)
    store_site(buffers->format.single, buffers->sites, i, scale, spheres->position + 3 * i,
               fabs(spheres->radius[i]));
}

/* Room is always made for doubles, so that a change of format allocates nothing. */
static char *reserve_rows(const ps_buffers *buffers, char *rows, size_t count, size_t width) {
  return ps_reserve(&buffers->runtime->pool, rows, count * width, sizeof(double));
}

void ps_reserve_sums(const ps_buffers *buffers, ps_accumulator *sums, size_t width) {
  const size_t rows = (size_t)buffers->runtime->threads * buffers->rows;
  *sums = (ps_accumulator){reserve_rows(buffers, sums->data, rows, width), width};
}

polsphere_status ps_open_buffers(ps_buffers *buffers, ps_format format,
                                 const polsphere_output *wanted) {
  const ps_spheres *spheres = buffers->spheres;
  ps_clear_forces(buffers);
  buffers->format = format;
  buffers->per_charge = 1 / format.charge_unit;
  buffers->field_unit = format.charge_unit / format.length_unit;
  buffers->rows = ps_row_count(buffers->runtime, spheres);
  buffers->stride = ps_row_stride(spheres->size, ps_real_size(format.single));
  buffers->wants_virial = wanted->virial;
  buffers->wants_sphere_virial = wanted->sphere_virial;
  buffers->holds_monopoles = buffers->holds_energies = false;

  buffers->sites = reserve_rows(buffers, buffers->sites, spheres->all + 1, PS_QUAD);
  buffers->moments[0] = reserve_rows(buffers, buffers->moments[0], buffers->rows, buffers->stride);
  buffers->monopoles = reserve_rows(buffers, buffers->monopoles, buffers->rows, PS_QUAD);
  ps_reserve_sums(buffers, &buffers->incident, buffers->stride);
  ps_reserve_sums(buffers, &buffers->force, PS_QUAD);
  if (wanted->sphere_virial) ps_reserve_sums(buffers, &buffers->sphere_virial, PS_VIRIAL_WIDTH);
  PS_TRY(ps_check_memory(buffers->runtime));
  ps_for_each(buffers->runtime, spheres->all, fill_sites, buffers);
  return POLSPHERE_OK;
}

polsphere_status ps_open_second_slot(ps_buffers *buffers) {
  buffers->moments[1] = reserve_rows(buffers, buffers->moments[1], buffers->rows, buffers->stride);
  return ps_check_memory(buffers->runtime);
}

void ps_send_moments(ps_buffers *buffers, int slot) {
  ps_fill_ghosts(buffers->runtime, (polsphere_rows){buffers->moments[slot], (int)buffers->stride,
                                                    buffers->format.single});
}

static void store_monopoles(void *job, ps_slice slice) {
  const ps_buffers *buffers = job;
  for (size_t i = slice.begin; i < slice.end; i++)
    ps_store_reals(buffers->format.single, buffers->monopoles + i * ps_row_bytes(buffers, PS_QUAD),
                   1, buffers->per_charge, ps_source(buffers->spheres, i));
}

void ps_send_monopoles(ps_buffers *buffers) {
  if (buffers->holds_monopoles) return;
  ps_for_each(buffers->runtime, buffers->spheres->owned, store_monopoles, buffers);
  ps_fill_ghosts(buffers->runtime,
                 (polsphere_rows){buffers->monopoles, PS_QUAD, buffers->format.single});
  buffers->holds_monopoles = true;
}

typedef struct {
  ps_buffers *buffers;
  ps_accumulator sums;
} merging;

static void merge_threads(void *job, ps_slice slice) {
  const merging *merge = job;
  const ps_buffers *buffers = merge->buffers;
  for (int thread = 1; thread < buffers->runtime->threads; thread++)
    ps_move_reals(buffers->format.single, ps_thread_row(buffers, merge->sums, 0, slice.begin),
                  ps_thread_row(buffers, merge->sums, thread, slice.begin),
                  (slice.end - slice.begin) * merge->sums.width);
}

void ps_clear_sums(const ps_buffers *buffers, ps_accumulator sums) {
  memset(sums.data, 0,
         (size_t)buffers->runtime->threads * buffers->rows * ps_row_bytes(buffers, sums.width));
}

void ps_collect_sums(ps_buffers *buffers, ps_accumulator sums) {
  if (buffers->runtime->threads > 1)
    ps_for_each(buffers->runtime, buffers->rows, merge_threads, &(merging){buffers, sums});
  ps_fold_ghosts(buffers->runtime,
                 (polsphere_rows){sums.data, (int)sums.width, buffers->format.single});
  const size_t owned = buffers->spheres->owned;
  memset(ps_thread_row(buffers, sums, 0, owned), 0,
         (buffers->rows - owned) * ps_row_bytes(buffers, sums.width));
}

void ps_collect_fields(ps_buffers *buffers) { ps_collect_sums(buffers, buffers->incident); }

static double virial_unit(ps_format format) {
  return format.charge_unit * format.charge_unit / format.length_unit;
}

void ps_add_pair_force(ps_buffers *buffers, const size_t row[2], const double apart[3],
                       const double on_first[3]) {
  const double unit = virial_unit(buffers->format);
  const double force[PS_QUAD] = {on_first[0], on_first[1], on_first[2], 0};
  double virial[PS_VIRIAL_WIDTH] = {0};
  for (int k = 0; k < 6; k++) {
    virial[k] = -apart[ps_virial_row(k)] * force[ps_virial_column(k)] / unit;
    buffers->virial[k] += virial[k];
  }
  for (int side = 0; side < 2; side++) {
    ps_add_to_row(buffers, buffers->force, row[side],
                  (side == 0 ? 1 : -1) * buffers->format.length_unit / unit, force);
    if (buffers->wants_sphere_virial)
      ps_add_to_row(buffers, buffers->sphere_virial, row[side], 0.5, virial);
  }
}

void ps_clear_forces(ps_buffers *buffers) {
  if (!buffers->holds_forces) return;
  memset(buffers->force.data, 0, ps_capacity(buffers->force.data));
  if (buffers->wants_sphere_virial)
    memset(buffers->sphere_virial.data, 0, ps_capacity(buffers->sphere_virial.data));
  memset(buffers->virial, 0, sizeof buffers->virial);
  memset(buffers->wall_force, 0, sizeof buffers->wall_force);
  buffers->holds_forces = false;
}

static void negate(const ps_buffers *buffers, ps_accumulator sums) {
  const double signs[PS_VIRIAL_WIDTH] = {-1, -1, -1, -1, -1, -1, -1, -1};
  for (size_t i = 0; i < (size_t)buffers->runtime->threads * buffers->rows; i++)
    ps_multiply_reals(buffers->format.single, ps_thread_row(buffers, sums, 0, i), sums.width,
                      signs);
}

void ps_negate_sums(ps_buffers *buffers) {
  if (!buffers->holds_forces) return;
  negate(buffers, buffers->force);
  if (buffers->wants_sphere_virial) negate(buffers, buffers->sphere_virial);
  ps_scale(6, -1, buffers->virial, buffers->virial);
  ps_scale(PS_MAX_WALLS, -1, buffers->wall_force, buffers->wall_force);
}

static inline void drain_all(ps_buffers *buffers, ps_accumulator sums, size_t count, double scale,
                             double *values) {
  const size_t owned = buffers->spheres->owned;
  for (size_t i = 0; i < owned && values; i++) {
    double row[PS_VIRIAL_WIDTH];
    ps_load_reals(buffers->format.single, ps_thread_row(buffers, sums, 0, i), count, scale, row);
    for (size_t k = 0; k < count; k++) values[i * count + k] += row[k];
  }
  memset(sums.data, 0, owned * ps_row_bytes(buffers, sums.width));
}

static void add_energies(const ps_buffers *buffers, double *energy) {
  for (size_t i = 0; i < buffers->spheres->owned; i++) {
    double row[PS_QUAD];
    ps_load_reals(buffers->format.single, ps_thread_row(buffers, buffers->force, 0, i), PS_QUAD,
                  virial_unit(buffers->format), row);
    energy[i] += row[PS_QUAD - 1];
  }
}

void ps_drain_forces(ps_buffers *buffers, double energy_unit, int walls,
                     const polsphere_output *output, double *energy) {
  const double unit = energy_unit * virial_unit(buffers->format);
  ps_collect_sums(buffers, buffers->force);
  if (energy && buffers->holds_energies) add_energies(buffers, energy);
  drain_all(buffers, buffers->force, 3, unit / buffers->format.length_unit, output->force);
  if (buffers->wants_sphere_virial) {
    ps_collect_sums(buffers, buffers->sphere_virial);
    drain_all(buffers, buffers->sphere_virial, 6, unit, output->sphere_virial);
  }
  for (int k = 0; k < 6 && output->virial; k++) output->virial[k] += unit * buffers->virial[k];
  for (int k = 0; k < walls && output->wall_force; k++)
    output->wall_force[k] += unit / buffers->format.length_unit * buffers->wall_force[k];
  memset(buffers->virial, 0, sizeof buffers->virial);
  memset(buffers->wall_force, 0, sizeof buffers->wall_force);
  buffers->holds_forces = false;
}
