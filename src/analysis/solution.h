/* A solve for analysis, with memory of its own, that keeps the fields to degree nmax + 1. */
#ifndef PS_SOLUTION_H
#define PS_SOLUTION_H

#include "handle.h"
#include "model/surface.h"

typedef struct {
  const polsphere_system *system;
  ps_runtime runtime;
  ps_engine engine;
  int order;      /* what was last solved; negative if nothing */
  double *force;  /* [owned][3] through that order */
  double *fields; /* [owned][size] for order inf */
} ps_solution;

typedef polsphere_status ps_analysis(ps_solution *solution, void *request);

/* Collective. Checks the system, lends an empty solution to the analysis, and frees it. */
polsphere_status ps_run_analysis(polsphere *handle, const polsphere_system *system,
                                 bool needs_pairs, ps_analysis *analysis, void *request);

/* Collective. */
polsphere_status ps_solve_through(ps_solution *solution, int order);

enum { PS_ALL_TERMS = -1 };

/* What goes out of and comes into one sphere. */
typedef struct {
  ps_identity identity;
  double moments[PS_MAX_SIZE];
  double outgoing[PS_MAX_SIZE], incident[PS_MAX_SIZE]; /* on the surface, over the energy unit */
  ps_surface surface[PS_MAX_DEGREE + 1];
} ps_sphere_state;

/* For one term of a series, or for the whole solution. False if the sphere takes no part. */
bool ps_inspect_sphere(const ps_solution *solution, size_t i, int term, ps_sphere_state *state);

#endif
