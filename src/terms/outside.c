#include "terms/outside.h"

polsphere_status ps_open_outside_field(ps_outside_field *outside, ps_configuration *configuration) {
  ps_spheres *spheres = outside->spheres = configuration->spheres;
  ps_pool *pool = &configuration->runtime->pool;
  const size_t sources = spheres->owned * spheres->source_size;
  outside->before = configuration->outside;
  configuration->outside = outside;
  configuration->needs_fields |= outside->needs_fields;
  PS_RESERVE(pool, outside->incident, spheres->owned * outside->size);
  PS_RESERVE(pool, outside->fixed, sources);
  if (!outside->before) spheres->fixed = outside->fixed;
  PS_TRY(ps_check_memory(configuration->runtime));
  memset(outside->incident, 0, spheres->owned * outside->size * sizeof *outside->incident);
  memcpy(outside->fixed, spheres->source, sources * sizeof *outside->fixed);
  return POLSPHERE_OK;
}

/* The moments that the field acts on. */
static size_t size_in_field(const ps_outside_field *outside, size_t i) {
  if (outside->response) return outside->size;
  if (outside->is_plane_wave && ps_outside_incident(outside, i)[0] == 0) return 0;
  return ps_source_size_of(outside->spheres, i);
}

static const double *fixed_of(const ps_outside_field *outside, size_t i) {
  return outside->fixed + i * outside->spheres->source_size;
}

static void polarize(void *job, ps_slice slice) {
  const ps_outside_field *outside = job;
  const ps_spheres *spheres = outside->spheres;
  for (size_t i = slice.begin; i < slice.end; i++) {
    double *source = spheres->source + i * spheres->source_size;
    const double *response = ps_outside_response(outside, i);
    const double *incident = ps_outside_incident(outside, i);
    const size_t size = size_in_field(outside, i);
    slice.sums[0] -= ps_weighted_dot(size, ps_weight(spheres, i), source, source);
    for (size_t k = 0; k < size; k++)
      source[k] = fixed_of(outside, i)[k] + response[k] * incident[k];
    slice.sums[0] += ps_weighted_dot(size, ps_weight(spheres, i), source, source);
  }
}

void ps_polarize(ps_outside_field *outside, ps_runtime *runtime) {
  ps_sum_over(runtime, outside->spheres->owned, polarize, outside, &outside->spheres->source_norm,
              1);
}

void ps_find_moments(const ps_outside_field *outside, const double *fields, size_t i, size_t size,
                     double *moments) {
  memcpy(moments, ps_source(outside->spheres, i), size * sizeof *moments);
  for (size_t k = 0; k < size && outside->needs_fields; k++)
    moments[k] += ps_outside_response(outside, i)[k] * fields[ps_start_of(outside->spheres, i) + k];
}

void ps_add_outside_energies(const ps_outside_field *outside, const ps_plan *plan,
                             const ps_results *results) {
  for (size_t i = 0; results->energy && i < outside->spheres->owned; i++) {
    const double *incident = ps_outside_incident(outside, i);
    const size_t size = size_in_field(outside, i);
    ps_add_own_energy(
        plan, results, i,
        ps_dot_rows(size, fixed_of(outside, i), incident) +
            0.5 * ps_weighted_dot(size, ps_outside_response(outside, i), incident, incident));
  }
}
