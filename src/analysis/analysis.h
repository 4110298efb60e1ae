/* A solve for analysis, with memory of its own, that keeps the fields to degree nmax + 1. */
#ifndef PS_ANALYSIS_H
#define PS_ANALYSIS_H

#include "model/surface.h"
#include "solve/solver.h"

typedef struct {
  const polsphere_system *system;
  const ps_plan *plan;
  /* The same without contacts, once that has been needed. Single orders are the linear equation's,
   * and so have no fitted layers either. The last has every order, where the plan does not. */
  ps_plan plain, of_orders, dipolar, converged;
  ps_side_solver side;
  int order;     /* what was last solved; negative if nothing */
  double *force; /* [owned][3] through that order */
} ps_analysis;

/* Takes the host, the threads and the place for faults from the given runtime. */
polsphere_status ps_open_analysis(ps_analysis *analysis, const ps_runtime *runtime,
                                  const ps_plan *plan, const polsphere_system *system);

/* Frees it, and hands on the status of the work. */
polsphere_status ps_close_analysis(ps_analysis *analysis, polsphere_status status);

/* Contacts give the whole force and the lowest degrees of the fields. Single orders, and fields
 * near a surface, need a plain solve at a high degree. The parts of DLVO need only the induced
 * dipoles. */
typedef enum { PS_AS_PLANNED, PS_BY_ORDERS, PS_TO_EVERY_DEGREE, PS_TO_DIPOLES } ps_detail;

/* Whether the limit on the degree leaves such a solve meaningful. */
static inline bool ps_can_resolve_surfaces(const ps_plan *plan) {
  return !plan->summary.contact || ps_series_degree(plan) <= POLSPHERE_MAX_NMAX;
}

/* Collective. Refuses what would need that where it cannot be had. */
polsphere_status ps_check_surfaces(ps_analysis *analysis, const char *wanted);

/* Collective. */
polsphere_status ps_solve_through(ps_analysis *analysis, int order, ps_detail detail);

enum { PS_ALL_TERMS = -1, PS_ALONE = -2 };

/* What goes out of and comes into one sphere. */
typedef struct {
  ps_identity identity;
  double moments[PS_MAX_SIZE];
  double outgoing[PS_MAX_SIZE], incident[PS_MAX_SIZE]; /* on the surface, over the energy unit */
  ps_surface surface[PS_MAX_DEGREE + 1];
} ps_sphere_state;

/* For one term of a series, for the whole solution, or as if there were nothing but this sphere.
 * False if it takes no part. */
bool ps_inspect_sphere(const ps_analysis *analysis, size_t i, int term, ps_sphere_state *state);

/* Collective. The work of the public functions, each in a file of its own. */
polsphere_status ps_fill_columns(ps_analysis *analysis, int count, const polsphere_column *columns,
                                 double *table);
polsphere_status ps_fill_potential(ps_analysis *analysis, size_t count, const double *points,
                                   double *potential);

#endif
