#include "solve/answer.h"

#include "math/scalar.h"

polsphere_status ps_open_answer(ps_answer *answer, const ps_operator *H, bool keep_fields) {
  const polsphere_output *wanted = &H->wanted;
  ps_pool *pool = &H->runtime->pool;
  answer->report = (polsphere_report){0};
  answer->wants_fields = keep_fields || H->configuration.needs_fields ||
                         (wanted->torque && H->spheres.source_size > 1);
  answer->wants_energy = wanted->energy || wanted->order_energy || wanted->sphere_energy;
  if (answer->wants_fields) PS_RESERVE(pool, answer->fields, ps_numbers(&H->spheres));
  PS_RESERVE(pool, answer->energy, H->spheres.owned);
  PS_RESERVE(pool, answer->polarization, H->spheres.owned);
  return ps_check_memory(H->runtime);
}

typedef struct {
  const ps_answer *answer;
  const ps_operator *H;
} writing;

/* That of the whole incident field on the fixed charges. */
static void write_torques(void *job, ps_slice slice) {
  const ps_answer *answer = ((writing *)job)->answer;
  const ps_operator *H = ((writing *)job)->H;
  for (size_t i = slice.begin; i < slice.end; i++) {
    const double *fixed = ps_fixed_moments(&H->spheres, i);
    double rate[3] = {0};
    for (int n = 1; (size_t)ps_size(n) <= ps_source_size_of(&H->spheres, i); n++)
      add_spin_rate(n, H->plan->tables, fixed + ps_index(n, 0),
                    answer->fields + ps_start_of(&H->spheres, i) + ps_index(n, 0), rate);
    for (const ps_outside_field *outside = H->configuration.outside; outside;
         outside = outside->before)
      for (int n = 1;
           (size_t)ps_size(n) <= outside->size && (size_t)ps_size(n) <= H->spheres.source_size; n++)
        add_spin_rate(n, H->plan->tables, fixed + ps_index(n, 0),
                      ps_outside_incident(outside, i) + ps_index(n, 0), rate);
    for (size_t d = 0; d < 3; d++) H->wanted.torque[3 * i + d] = -ps_energy_unit(H->plan) * rate[d];
  }
}

static void write_energy(const ps_answer *answer, const ps_operator *H) {
  const double unit = ps_energy_unit(H->plan);
  double total = 0;
  for (size_t i = 0; i < H->spheres.owned; i++) {
    total += unit * answer->energy[i];
    if (H->wanted.sphere_energy) H->wanted.sphere_energy[i] = unit * answer->energy[i];
  }
  if (H->wanted.energy) *H->wanted.energy = total;
}

void ps_write_outputs(ps_answer *answer, ps_operator *H) {
  if (H->wanted.torque)
    ps_for_each(H->runtime, H->spheres.owned, write_torques, &(writing){answer, H});
  ps_finish_terms(H, (ps_results){.fields = answer->fields,
                                  .polarization = answer->polarization,
                                  .energy = answer->wants_energy ? answer->energy : NULL,
                                  .report = &answer->report});
  if (answer->wants_energy) write_energy(answer, H);
}
