/* Everything that is fixed for a run: the degree, the law of a pair, tables and patterns. */
#ifndef PS_PLAN_H
#define PS_PLAN_H

#include "base/runtime.h"
#include "kernels/kernels.h"
#include "model/pattern.h"

#define PS_LARGEST_KAPPA_A 1e6

/* Above this degree the recurrences leave the range of a float. */
enum { PS_MAX_SINGLE_DEGREE = 12 };

typedef struct {
  polsphere_settings settings;
  int material_count;
  const polsphere_material *materials;

  polsphere_plan summary;
  int source_degree;   /* of the fixed charges: 0 if all spheres are uniform */
  ps_law law;          /* to degree nmax + 1 */
  unsigned generation; /* counts the plans, so that caches know when they are stale */

  double *tables;
  float *single_tables;
  ps_pattern *patterns; /* [materials] */
  double *pattern_values;
  int expanded_nmax; /* one more than the nmax that tables and patterns were made for; 0: none */
  double *radii;     /* [materials][2] minus the smallest, and the largest */
} ps_plan;

/* Collective. The settings and materials must be in place. */
polsphere_status ps_make_plan(ps_runtime *runtime, const polsphere_system *system, ps_plan *plan);

/* Turns the library's sums of moment x field into energies. */
static inline double ps_energy_unit(const ps_plan *plan) {
  return plan->settings.coulomb / plan->settings.dielectric;
}

/* A sphere's material and radius. A negative material takes no part; so does a faulty sphere, which
 * is blamed. */
typedef struct {
  int material;
  double radius;
} ps_identity;

ps_identity ps_identify(ps_runtime *runtime, const ps_plan *plan, const polsphere_system *system,
                        int sphere);

#endif
