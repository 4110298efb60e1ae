/* One term of the energy. New physics is a new term, in a folder here, and a line in list.c. */
#ifndef PS_TERM_H
#define PS_TERM_H

#include "terms/buffers.h"

/* What a term works on. */
typedef struct {
  ps_runtime *runtime;
  const ps_plan *plan;
  ps_spheres *spheres;
  const polsphere_system *system;
  const polsphere_output *wanted;

  /* What terms lend to later ones, and to the solver. Each is NULL without its term. */
  const struct ps_pair_term *pairs;
  const ps_contact_lookup *contacts; /* [groups] */
  const ps_correction_lookup *corrections;
  struct ps_near_walls *near_walls;
  const ps_wall_image *images; /* [image_count] those that are coupled pair by pair */
  size_t image_count;
  struct ps_smooth_part *smooth_part;
  const struct ps_outside_field *outside; /* the last of them */
  bool needs_fields;                      /* some term's results rest on the induced moments */
  const double *damping;                  /* [owned] of each response; known after the first pass */
} ps_configuration;

typedef struct {
  ps_pass_kind kind;
  int slot[2];        /* of the moments that the two sides of a force are taken from */
  bool without_field; /* for PS_FORCE */
  bool near_only;     /* for PS_SWEEP, after a full pass: what reaches far may be left out */
} ps_pass_request;

static inline bool ps_yields_field(ps_pass_request request) {
  return request.kind != PS_MONOPOLE_FORCE && !request.without_field;
}

/* What all processes learn of the spheres with each reduction. All doubles, to be summed. */
typedef struct {
  double processes, spheres, source_norm, overlaps, outgrown;
  double too_far_for_floats;
  double net_charge, squared_charges; /* under longrange without salt */
} ps_totals;

/* A solved configuration, and the results that the terms add to. Energies lack their unit. */
typedef struct {
  const ps_totals *totals;
  const double *fields;       /* of the other spheres, if a term needs them */
  const double *polarization; /* [owned] field . T field, where the response is damped */
  ps_buffers *buffers;        /* for forces that have a virial */
  const polsphere_output *output;
  double *energy; /* [owned] or NULL */
  polsphere_report *report;
} ps_results;

/* Each function is collective and gets the term's state, which starts as zeros. All but the first
 * two may be NULL. */
typedef struct {
  size_t state_size;
  bool (*is_used)(const ps_plan *plan);
  /* Takes up a configuration, which lasts until the next call. */
  polsphere_status (*load)(void *state, ps_configuration *configuration);
  /* Comes before the passes, and again if they start anew. It may add to the sources. */
  polsphere_status (*begin)(void *state, ps_buffers *buffers);
  /* Adds its part of H: fields or forces, to the buffers. */
  polsphere_status (*apply)(void *state, ps_buffers *buffers, ps_pass_request request);
  void (*count)(const void *state, ps_totals *totals);
  /* Adds what is not in H: energies and forces of its own, and its part of the report. */
  void (*finish)(void *state, const ps_results *results);
} ps_term;

static inline bool ps_is_always_used(const ps_plan *plan) {
  (void)plan;
  return true;
}

#endif
