#include "moves/records.h"

void ps_add_to_record(const ps_operator *H, size_t i, const double *field, double sign,
                      ps_record_view record) {
  const ps_spheres *spheres = &H->spheres;
  ps_add_scaled(ps_size_of(spheres, i), sign, field, record.field);
  for (size_t k = 0; k < ps_source_size_of(spheres, i); k++) {
    record.source[k] += sign * ps_source(spheres, i)[k];
    record.outside[k] += sign * ps_all_outside_fields(H->configuration.outside, i, k);
  }
  if (ps_response_varies(H, i)) *record.crowding += sign * (1 / ps_damping(H, i) - 1);
}

void ps_update_energy(const ps_records *records, const ps_spheres *spheres, size_t i,
                      ps_record_view record) {
  const size_t size = ps_size_of(spheres, i);
  *record.energy = (ps_dot_rows(ps_source_size_of(spheres, i), record.source, record.field) +
                    ps_damping_of(records, record) *
                        ps_weighted_dot(size, ps_response(spheres, i), record.field, record.field) -
                    ps_dot_rows(size, record.induced, record.field)) /
                   2;
}

polsphere_status ps_take_records(ps_operator *H, const double *induced, ps_pool *pool,
                                 ps_records *records) {
  const ps_spheres *spheres = &H->spheres;
  *records = (ps_records){spheres->size, spheres->source_size, induced, records->rows};
  PS_EXTEND(pool, records->rows, (spheres->owned + 1) * ps_record_width(records));
  PS_TRY(ps_check_pool(pool, H->runtime->fault));
  PS_TRY(ps_begin_passes(H, PS_EXACT_PASSES));
  for (size_t i = 0; i <= spheres->owned; i++) ps_clear_record(records, i);
  for (size_t i = 0; i < spheres->owned; i++) {
    double *own = ps_view_record(records, i).induced;
    if (induced)
      memcpy(own, induced + ps_start_of(spheres, i), ps_size_of(spheres, i) * sizeof *own);
    ps_put_moments(H, i, 1, own);
  }
  PS_TRY(ps_apply(H, (ps_pass_request){.kind = PS_SWEEP}));
  double field[PS_MAX_SIZE];
  for (size_t i = 0; i < spheres->owned; i++) {
    ps_drain_field(H, i, field);
    ps_add_to_record(H, i, field, 1, ps_view_record(records, i));
    ps_update_energy(records, spheres, i, ps_view_record(records, i));
  }
  return POLSPHERE_OK;
}
