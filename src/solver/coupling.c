#include "solver/coupling.h"

#include "solver/reals.h"

#include <math.h>

static size_t row_bytes(const ps_coupling *coupling, size_t width) {
  return width * ps_real_size(coupling->single);
}

static char *row_of(const ps_coupling *coupling, ps_accumulator sums, int thread, size_t i) {
  return sums.data + ((size_t)thread * coupling->rows + i) * row_bytes(coupling, sums.width);
}

static size_t scratch_bytes(const ps_coupling *coupling) {
  return (size_t)ps_scratch_lanes(coupling->law.degree) * PS_WIDEST_VECTOR;
}

static void scale_law(ps_coupling *coupling, const ps_law *law) {
  const double unit = coupling->length_unit;
  ps_law *scaled = &coupling->law;
  *scaled = *law;
  scaled->degree = coupling->spheres->degree;
  if (scaled->unlimited_degree > scaled->degree) scaled->unlimited_degree = scaled->degree;
  scaled->kappa *= unit;
  scaled->cutoff /= unit;
  scaled->smooth /= unit;
  scaled->near_gap /= unit;
  scaled->largest_depth /= unit;
  for (int n = 0; n <= scaled->degree; n++) {
    scaled->range[n] /= unit;
    scaled->width[n] /= unit;
  }
}

static inline void put_site(bool single, char *sites, size_t i, double scale, const double x[3],
                            double radius) {
  const double site[PS_QUAD] = {scale * x[0], scale * x[1], scale * x[2], scale * radius};
  for (size_t k = 0; k < PS_QUAD; k++) {
    if (single)
      ((float *)sites)[PS_QUAD * i + k] = (float)site[k];
    else
      ((double *)sites)[PS_QUAD * i + k] = site[k];
  }
}

static void fill_sites(void *job, ps_share share) {
  const ps_coupling *coupling = job;
  const ps_spheres *spheres = coupling->spheres;
  const double scale = 1 / coupling->length_unit;
  for (size_t i = share.begin; i < share.end; i++)
    put_site(coupling->single, coupling->sites, i, scale, spheres->position + 3 * i,
             fabs(spheres->radius[i]));
}

static void fill_padding_site(const ps_coupling *coupling, double cutoff) {
  if (coupling->pairs->chunks == 0) return;
  const size_t partner = coupling->pairs->arrays.first[0] / PS_QUAD;
  const double *x = coupling->spheres->position + 3 * partner;
  const double beyond = 2 * (fabs(x[0]) + cutoff + fabs(coupling->spheres->radius[partner]));
  put_site(coupling->single, coupling->sites, ps_padding_site(coupling->spheres),
           1 / coupling->length_unit, (double[]){beyond, x[1], x[2]}, 0);
}

/* Room is always made for doubles, so that a change of precision allocates nothing. */
static char *reserve_rows(const ps_coupling *coupling, char *rows, size_t count, size_t width) {
  return ps_reserve(&coupling->runtime->pool, rows, count * width, sizeof(double));
}

static void reserve_sums(const ps_coupling *coupling, ps_accumulator *sums, size_t width) {
  const size_t rows = (size_t)coupling->runtime->threads * coupling->rows;
  *sums = (ps_accumulator){reserve_rows(coupling, sums->data, rows, width), width};
}

polsphere_status ps_bind_coupling(ps_coupling *coupling, const ps_plan *plan,
                                  const polsphere_output *output, double typical_moment) {
  const ps_spheres *spheres = coupling->spheres;
  ps_runtime *runtime = coupling->runtime;
  ps_drop_forces(coupling);
  coupling->single = typical_moment > 0;
  coupling->length_unit = coupling->single ? plan->summary.largest_radius : 1;
  coupling->charge_unit = coupling->single ? typical_moment : 1;
  coupling->kernel = ps_kernel_for(plan->summary.isa, coupling->single);
  coupling->tables = coupling->single ? (const void *)plan->single_tables : plan->tables;
  coupling->rows = ps_is_alone(runtime) ? spheres->owned : spheres->all;
  coupling->stride = ps_row_stride((size_t)spheres->size, ps_real_size(coupling->single));
  coupling->wants_virial = output->virial;
  coupling->wants_sphere_virial = output->sphere_virial;
  scale_law(coupling, &plan->law);

  coupling->sites = reserve_rows(coupling, coupling->sites, spheres->all + 1, PS_QUAD);
  coupling->moments[0] =
      reserve_rows(coupling, coupling->moments[0], coupling->rows, coupling->stride);
  coupling->monopoles = reserve_rows(coupling, coupling->monopoles, coupling->rows, PS_QUAD);
  coupling->holds_monopoles = false;
  reserve_sums(coupling, &coupling->incident, coupling->stride);
  reserve_sums(coupling, &coupling->force, PS_QUAD);
  if (output->sphere_virial) reserve_sums(coupling, &coupling->sphere_virial, PS_VIRIAL_WIDTH);
  PS_RESERVE(&runtime->pool, coupling->scratch, (size_t)runtime->threads * scratch_bytes(coupling));
  PS_RESERVE(&runtime->pool, coupling->thread_gaps, (size_t)runtime->threads);
  PS_RESERVE(&runtime->pool, coupling->proximity, coupling->pairs->chunks);
  PS_TRY(ps_check_memory(runtime));

  ps_for_each(runtime, spheres->all, fill_sites, coupling);
  fill_padding_site(coupling, plan->law.cutoff);
  return POLSPHERE_OK;
}

polsphere_status ps_add_second_slot(ps_coupling *coupling) {
  coupling->moments[1] =
      reserve_rows(coupling, coupling->moments[1], coupling->rows, coupling->stride);
  return ps_check_memory(coupling->runtime);
}

void ps_put_moments(const ps_coupling *coupling, int slot, size_t i, double source_share,
                    const double *induced) {
  const ps_spheres *spheres = coupling->spheres;
  const double scale = 1 / coupling->charge_unit;
  char *row = coupling->moments[slot] + i * row_bytes(coupling, coupling->stride);
  if (induced)
    ps_store_reals(coupling->single, row, (size_t)spheres->size, scale, induced);
  else
    memset(row, 0, row_bytes(coupling, coupling->stride));
  const double *source = ps_source(spheres, i);
  for (size_t k = 0; k < (size_t)spheres->source_size && source_share != 0; k++) {
    const double sum = source_share * source[k] + (induced ? induced[k] : 0);
    ps_store_reals(coupling->single, row + row_bytes(coupling, k), 1, scale, &sum);
  }
}

void ps_share_moments(const ps_coupling *coupling, int slot) {
  ps_fill_ghosts(coupling->runtime, (polsphere_rows){coupling->moments[slot], (int)coupling->stride,
                                                     coupling->single});
}

static void put_monopoles(void *job, ps_share share) {
  const ps_coupling *coupling = job;
  for (size_t i = share.begin; i < share.end; i++)
    ps_store_reals(coupling->single, coupling->monopoles + i * row_bytes(coupling, PS_QUAD), 1,
                   1 / coupling->charge_unit, ps_source(coupling->spheres, i));
}

static void provide_monopoles(ps_coupling *coupling) {
  if (coupling->holds_monopoles) return;
  ps_for_each(coupling->runtime, coupling->spheres->owned, put_monopoles, coupling);
  ps_fill_ghosts(coupling->runtime,
                 (polsphere_rows){coupling->monopoles, PS_QUAD, coupling->single});
  coupling->holds_monopoles = true;
}

typedef struct {
  ps_coupling *coupling;
  ps_accumulator sums;
} merging;

static void merge_threads(void *job, ps_share share) {
  const merging *merge = job;
  const ps_coupling *coupling = merge->coupling;
  for (int thread = 1; thread < coupling->runtime->threads; thread++)
    ps_move_reals(coupling->single, row_of(coupling, merge->sums, 0, share.begin),
                  row_of(coupling, merge->sums, thread, share.begin),
                  (share.end - share.begin) * merge->sums.width);
}

/* Leaves everything in the first thread's rows of the owned spheres. */
static void collect(ps_coupling *coupling, ps_accumulator sums) {
  if (coupling->runtime->threads > 1)
    ps_for_each(coupling->runtime, coupling->rows, merge_threads, &(merging){coupling, sums});
  ps_fold_ghosts(coupling->runtime, (polsphere_rows){sums.data, (int)sums.width, coupling->single});
  const size_t owned = coupling->spheres->owned;
  memset(row_of(coupling, sums, 0, owned), 0,
         (coupling->rows - owned) * row_bytes(coupling, sums.width));
}

static void take_row(const ps_coupling *coupling, ps_accumulator sums, size_t i, size_t count,
                     double scale, double *values) {
  char *row = row_of(coupling, sums, 0, i);
  if (values) ps_load_reals(coupling->single, row, count, scale, values);
  memset(row, 0, row_bytes(coupling, sums.width));
}

void ps_take_field(const ps_coupling *coupling, size_t i, double *field) {
  take_row(coupling, coupling->incident, i, (size_t)coupling->spheres->size,
           coupling->charge_unit / coupling->length_unit, field);
}

typedef struct {
  ps_coupling *coupling;
  ps_pass_request request;
} passing;

static bool yields_field(ps_pass_request request) {
  return request.kind != PS_MONOPOLE_FORCE && !request.without_field;
}

static void run_share(void *job, ps_share share) {
  ps_coupling *coupling = ((passing *)job)->coupling;
  const ps_pass_request request = ((passing *)job)->request;
  ps_pass pass = {
      .kind = request.kind,
      .law = &coupling->law,
      .pairs = coupling->pairs->arrays,
      .tables = coupling->tables,
      .sites = coupling->sites,
      .stride = (unsigned)coupling->stride,
      .moments = {coupling->moments[request.slot[0]], coupling->moments[request.slot[1]]},
      .monopoles = coupling->monopoles,
      .scratch = coupling->scratch + (size_t)share.thread * scratch_bytes(coupling),
      .force = row_of(coupling, coupling->force, share.thread, 0),
      .virial = coupling->wants_virial ? share.sums : NULL,
      .proximity = coupling->proximity,
      .near_only = request.near_only,
  };
  if (yields_field(request)) pass.incident = row_of(coupling, coupling->incident, share.thread, 0);
  if (coupling->wants_sphere_virial)
    pass.sphere_virial = row_of(coupling, coupling->sphere_virial, share.thread, 0);
  coupling->kernel(&pass, share.begin, share.end);
  coupling->thread_gaps[share.thread] = pass.smallest_gap;
}

static double smallest_gap(const ps_coupling *coupling) {
  double gap = INFINITY;
  for (int thread = 0; thread < coupling->runtime->threads; thread++)
    gap = fmin(gap, coupling->thread_gaps[thread]);
  return coupling->length_unit * gap;
}

void ps_run_pass(ps_coupling *coupling, ps_pass_request request) {
  if (ps_is_from_monopoles(request.kind)) provide_monopoles(coupling);
  ps_sum_over(coupling->runtime, coupling->pairs->chunks, run_share, &(passing){coupling, request},
              coupling->virial, 6);
  coupling->holds_forces |= ps_yields_force(request.kind);
  if (!request.near_only) coupling->smallest_gap = smallest_gap(coupling);
  if (yields_field(request)) collect(coupling, coupling->incident);
}

static void add_to_row(const ps_coupling *coupling, ps_accumulator sums, size_t i, double scale,
                       const double *values) {
  double reals[PS_VIRIAL_WIDTH];
  ps_load_reals(coupling->single, row_of(coupling, sums, 0, i), sums.width, 1, reals);
  for (size_t k = 0; k < sums.width; k++) reals[k] += scale * values[k];
  ps_store_reals(coupling->single, row_of(coupling, sums, 0, i), sums.width, 1, reals);
}

static double virial_unit(const ps_coupling *coupling) {
  return coupling->charge_unit * coupling->charge_unit / coupling->length_unit;
}

void ps_add_pair_force(ps_coupling *coupling, size_t pair, const double on_first[3]) {
  const ps_pair_arrays *arrays = &coupling->pairs->arrays;
  const size_t sphere[2] = {arrays->first[pair] / PS_QUAD, arrays->second_row[pair] / PS_QUAD};
  const double *first = coupling->spheres->position + 3 * sphere[0];
  const double *second = coupling->spheres->position + 3 * (size_t)(arrays->second[pair] / PS_QUAD);
  const double force[PS_QUAD] = {on_first[0], on_first[1], on_first[2], 0};
  double virial[PS_VIRIAL_WIDTH] = {0};
  for (int k = 0; k < 6; k++) {
    const int d = ps_virial_row(k);
    virial[k] = (first[d] - second[d]) * force[ps_virial_column(k)] / virial_unit(coupling);
    coupling->virial[k] += virial[k];
  }
  for (int side = 0; side < 2; side++) {
    add_to_row(coupling, coupling->force, sphere[side],
               (side == 0 ? 1 : -1) * coupling->length_unit / virial_unit(coupling), force);
    if (coupling->wants_sphere_virial)
      add_to_row(coupling, coupling->sphere_virial, sphere[side], 0.5, virial);
  }
}

void ps_drop_forces(ps_coupling *coupling) {
  if (!coupling->holds_forces) return;
  memset(coupling->force.data, 0, ps_capacity(coupling->force.data));
  if (coupling->wants_sphere_virial)
    memset(coupling->sphere_virial.data, 0, ps_capacity(coupling->sphere_virial.data));
  memset(coupling->virial, 0, sizeof coupling->virial);
  coupling->holds_forces = false;
}

static void take_all(ps_coupling *coupling, ps_accumulator sums, size_t count, double scale,
                     double *values) {
  collect(coupling, sums);
  const size_t owned = coupling->spheres->owned;
  for (size_t i = 0; i < owned && values; i++)
    ps_load_reals(coupling->single, row_of(coupling, sums, 0, i), count, scale, values + i * count);
  memset(sums.data, 0, owned * row_bytes(coupling, sums.width));
}

void ps_take_forces(ps_coupling *coupling, double energy_unit, const polsphere_output *output) {
  const double unit = energy_unit * virial_unit(coupling);
  take_all(coupling, coupling->force, 3, unit / coupling->length_unit, output->force);
  if (coupling->wants_sphere_virial)
    take_all(coupling, coupling->sphere_virial, 6, unit, output->sphere_virial);
  for (int k = 0; k < 6 && output->virial; k++) output->virial[k] = unit * coupling->virial[k];
  memset(coupling->virial, 0, sizeof coupling->virial);
  coupling->holds_forces = false;
}
