/* The spheres that moves change. They are the caller's input, and outlast any failure. */
#ifndef PS_POPULATION_H
#define PS_POPULATION_H

#include "moves/arrays.h"
#include "plan/survey.h"

/* It starts as all zeros. */
typedef struct {
  ps_pool pool;
  bool is_started;
  size_t count;
  polsphere_sphere *spheres; /* [count + 1] the last is absent, but while an insertion is tried */
  polsphere_box box;
  bool has_box;
  double efield[3];
  double hard_core;

  size_t strays;           /* spheres that were tried, and had outgrown the plan */
  polsphere_sphere *stray; /* it goes on covering them */

  double energy;
  long long solves;
  ps_sphere_arrays arrays; /* for the whole system */
} ps_population;

static inline polsphere_sphere ps_absent_sphere(void) { return (polsphere_sphere){.material = -1}; }

/* Negative for one that takes no part. Its material must exist. */
static inline double ps_radius_of(const ps_plan *plan, const polsphere_sphere *sphere) {
  if (sphere->material < 0) return -1;
  const polsphere_material *material = &plan->materials[sphere->material];
  return material->has_radius ? material->radius : sphere->radius;
}

polsphere_status ps_populate(ps_population *population, const polsphere_system *system,
                             double hard_core, ps_fault *fault);
void ps_free_population(ps_population *population);

/* A system without spheres, in the population's box and field. */
polsphere_system ps_empty_system(const ps_population *population);

/* All of it, until the next call. The strays follow if they are wanted, for a plan. */
polsphere_status ps_whole_system(ps_population *population, bool with_strays, ps_fault *fault,
                                 polsphere_system *system);

polsphere_status ps_add_stray(ps_population *population, const polsphere_sphere *sphere,
                              ps_fault *fault);

#endif
