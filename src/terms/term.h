/* One term of H. New physics is a new term, and a line in operator.c that lists it. */
#ifndef PS_TERM_H
#define PS_TERM_H

#include "terms/buffers.h"

/* What a term works on. */
typedef struct {
  ps_runtime *runtime;
  const ps_plan *plan;
  const ps_spheres *spheres;
  const polsphere_system *system;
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

/* Every function is collective, and gets `state` first. */
typedef struct {
  void *state;
  /* Takes up a configuration, which lasts until the next call. */
  polsphere_status (*load)(void *state, const ps_configuration *configuration);
  /* Adds the term's fields or forces to the buffers. */
  polsphere_status (*apply)(void *state, ps_buffers *buffers, ps_pass_request request);
} ps_term;

#endif
