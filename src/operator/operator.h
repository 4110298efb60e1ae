/* The equations of one configuration, G = G0 + T H G, where H is a sum of terms.
 *
 * A strategy puts moments in, applies H, and drains the fields. It sees doubles and owned spheres,
 * and nothing of terms, threads, ghosts or precision.
 */
#ifndef PS_OPERATOR_H
#define PS_OPERATOR_H

#include "operator/precision.h"
#include "terms/list.h"
#include "terms/outside.h"

typedef struct {
  ps_runtime *runtime;
  const ps_plan *plan;
  ps_spheres spheres;
  ps_totals totals; /* as of the last reduction */

  ps_configuration configuration;
  polsphere_output wanted;
  uint64_t listed_generation; /* of the plan that the pairs are sorted for; 0 if none */

  int term_count;
  struct ps_used_term {
    const ps_term *term;
    void *state;
  } used[PS_TERMS];
  void *states[PS_TERMS]; /* each is made on first use */

  ps_buffers whole, coarse; /* the second only if changes have a format of their own */
  ps_buffers *change;       /* one of the two */
  ps_buffers *latest;       /* the one that holds the fields of the last pass */
} ps_operator;

void ps_init_operator(ps_operator *H, ps_runtime *runtime);

/* Collective. The degree may change only with the plan. Bad spheres fail the next reduction. */
polsphere_status ps_load_operator(ps_operator *H, const ps_plan *plan, int degree,
                                  const polsphere_system *system, const polsphere_output *wanted);

/* Makes the next load sort its pairs, whatever the host says of them. */
static inline void ps_forget_lists(ps_operator *H) { H->listed_generation = 0; }

/* Fast passes are for timesteps. They rest on the last step, so ps_passes_held() must agree. */
typedef enum { PS_FAST_PASSES, PS_EXACT_PASSES } ps_care;

/* Comes before moments are put. */
polsphere_status ps_begin_passes(ps_operator *H, ps_care care);

/* Whether the passes may yet turn out not to have held. */
static inline bool ps_passes_are_provisional(const ps_operator *H) {
  return H->change->format.single;
}

/* After a reduction. If not, the work must be done again with exact passes. */
bool ps_passes_held(const ps_operator *H);

/* ---- H ---- */

/* Sets a sphere's moments to `fixed` times G0, plus the induced ones unless NULL. */
static inline void ps_put_moments(ps_operator *H, size_t i, double fixed, const double *induced) {
  ps_store_moments(&H->whole, 0, i, fixed, induced);
}

/* The same for the other factor of ps_add_cross_forces(), once there is room for it. */
static inline polsphere_status ps_reserve_partners(ps_operator *H) {
  return ps_open_second_slot(&H->whole);
}

static inline void ps_put_partner(ps_operator *H, size_t i, double fixed, const double *induced) {
  ps_store_moments(&H->whole, 1, i, fixed, induced);
}

/* The same for a small change of the moments. It may overwrite those that were put. */
static inline void ps_put_change(ps_operator *H, size_t i, const double *change) {
  ps_store_moments(H->change, 0, i, 0, change);
}

/* Whether a sweep over a change is the cheaper one. */
static inline bool ps_prefers_changes(const ps_operator *H) { return H->change != &H->whole; }

/* Collective. Runs every term on the moments. Forces add up until they are cleared or drained. */
polsphere_status ps_apply(ps_operator *H, ps_pass_request request);

/* Collective. A near sweep crosses only the narrow gaps, where most of a change has its effect. */
polsphere_status ps_sweep_change(ps_operator *H, bool near_only);

static inline bool ps_has_near_sweeps(const ps_operator *H) { return H->plan->law.near_gap > 0; }

/* Collective. Adds the forces between the moments and their partners, both ways round. */
polsphere_status ps_add_cross_forces(ps_operator *H);

/* The kind of sweep for the fixed moments alone. */
static inline ps_pass_kind ps_first_sweep(const ps_operator *H) {
  return H->spheres.source_size == 1 && !H->plan->summary.contact ? PS_MONOPOLE_SWEEP : PS_SWEEP;
}

/* After a pass that yields fields, every sphere's must be drained, once. */
static inline void ps_drain_field(ps_operator *H, size_t i, double *field) {
  ps_drain_row(H->latest, i, field);
}

static inline void ps_negate_forces(ps_operator *H) { ps_negate_sums(&H->whole); }
static inline void ps_discard_forces(ps_operator *H) { ps_clear_forces(&H->whole); }

/* ---- T, which is known after the first pass ---- */

static inline double ps_damping(const ps_operator *H, size_t i) {
  return H->configuration.damping[i];
}

/* induced = T field, which may be in place. */
static inline void ps_respond(const ps_operator *H, size_t i, const double *field,
                              double *induced) {
  const double *response = ps_response(&H->spheres, i);
  const double damping = ps_damping(H, i);
  const size_t size = ps_size_of(&H->spheres, i);
#pragma omp simd
  for (size_t k = 0; k < size; k++) induced[k] = damping * response[k] * field[k];
}

/* Whether T depends on the sphere's position, so that its force needs field . T field. */
static inline bool ps_response_varies(const ps_operator *H, size_t i) {
  return ps_damping(H, i) < 1;
}

/* ---- Results ---- */

/* Collective. Sums up to PS_MAX_SUMS numbers over the processes, and the totals with them. */
polsphere_status ps_reduce_with_totals(ps_operator *H, double *sums, int count);

/* Collective, after a reduction. Writes forces and virials, and lets the terms add their own parts
 * to the rest. The totals, buffers and output of the results are filled in here. */
void ps_finish_terms(ps_operator *H, ps_results results);

#endif
