/* Everything that is fixed for a run: the degrees, the laws of the pairs, tables and patterns. */
#ifndef PS_PLAN_H
#define PS_PLAN_H

#include "contact/tables.h"
#include "kernels/kernels.h"
#include "math/vector3.h"
#include "model/body.h"
#include "model/enclosure.h"
#include "model/pattern.h"
#include "model/settings.h"
#include "plan/budget.h"
#include "plan/ewald.h"

#include <stdint.h>

#define PS_LARGEST_KAPPA_A 1e6

enum {
  PS_MAX_SINGLE_DEGREE = 12, /* above which the recurrences leave the range of a float */
  PS_MAX_CLASSES = 7,
  PS_ION_CLASS = 0,
};

/* The radii to plan for. Neutral point ions are left out. */
typedef struct {
  double smallest, largest;
  double smallest_sphere; /* that is no point ion; 0 if there is none */
} ps_radii;

/* Why the solved pairs do not take a material's caps, which then need a high degree. */
typedef enum {
  PS_NO_CAP_OBSTACLE,
  PS_THICK_LAYER, /* where that degree is low enough */
  PS_THIN_LAYER,
  PS_UNEQUAL_SIZES,
  PS_POINT_CHARGES,
  PS_NARROW_CAP,
  PS_MIXED_CAPS,
  PS_MANY_CAPS,
  PS_MANY_PATCHWORKS,
} ps_cap_obstacle;

enum {
  PS_LEAST_KAPPA_A_OF_CAPS = 3,
  PS_MOST_KAPPA_A_OF_CAPS = 2000,
  PS_MOST_SIZE_RATIO_OF_CAPS = 12,
  PS_NARROWEST_SOLVED_CAP = 1, /* degrees */
  PS_MOST_NODES_WITH_CAPS = 24,
};

/* What the plan holds for the spheres of one material. Its point ions are a class and a family of
 * their own. */
typedef struct {
  ps_radii radii;
  int degree;
  bool collective; /* some of its response is; if not, the contacts hold all of it */
  int size_class, family;
  int fixed_degree; /* up to which its moments hold its fixed charges; at most its own */
  bool solves_caps; /* the solved pairs take the degrees of its caps above that */
  double cap_power; /* their mean square surface potential, over coulomb / dielectric; or 0 */
  ps_cap_obstacle cap_obstacle;
} ps_role;

/* Spheres alike in size and degree. The pairs of two classes share a law. */
typedef struct {
  ps_radii radii;
  int degree;
  bool solves_caps; /* for some of its materials */
} ps_class;

/* Why surfaces with zeta, bare or groups stay linear, though the settings would correct them. */
typedef enum { PS_NO_OBSTACLE, PS_TOO_SMALL, PS_TOO_CHARGED, PS_TOO_MANY } ps_obstacle;

/* How the linear model stands in for the surfaces, and which pairs are corrected. */
typedef struct {
  ps_boundary *boundary; /* [materials] read only for those with an effective charge */
  ps_linear_wall walls[PS_MAX_WALLS];

  bool corrects;      /* if not, the rest is unset but for the obstacle */
  bool reads_charges; /* some spheres are corrected only while they have no charge */
  int *species;       /* [materials] */
  int wall_species[PS_MAX_WALLS];
  struct ps_corrections *corrections;
  uint64_t key; /* of all but kappa that the layers were fitted for */
  double fitted_kappa;

  ps_obstacle obstacle; /* the first; and whose, with walls counted after the materials */
  int hindered;
  double hindering_value;
} ps_surfaces;

/* What a mesh was chosen for. */
typedef struct {
  uint64_t choice_key;
  int axis; /* of a slab */
  double tolerance, smooth, kappa, spheres, volume;
} ps_mesh_basis;

typedef struct {
  polsphere_settings settings;
  int material_count;
  const polsphere_material *materials;
  const ps_walls *walls; /* NULL if there are none. They may move while the plan lasts */
  unsigned materials_edition, planned_edition; /* count how often materials were set */

  ps_levels levels;

  polsphere_plan summary;
  uint64_t generation; /* differs between any two plans, so that caches know when they are stale */
  ps_radii radii;
  double sphere_count; /* on all processes, and at least 1 */
  double few_until;    /* if there are few, the count at which to look again; else 0 */
  ps_role *roles;      /* [materials] */
  int *degrees;        /* [materials] theirs again, for the summary */
  int source_degree;   /* of the lone spheres: 0 if all are uniform, and in no field */

  int class_count;
  ps_class classes[PS_MAX_CLASSES];
  ps_law law;   /* what all pairs have in common, to degree nmax + 1 */
  ps_law *laws; /* [classes][classes] each to one more than its degree */

  uint64_t choice_key; /* of all but kappa that the degrees and the design were chosen for */
  ps_contact_design design;
  bool has_too_many_caps; /* for a design */
  double table_reach; /* the scaled gap to which the model wants them, at level 0 of the ranges */
  ps_contact_tables *contacts; /* filled as they are needed; unused without summary.contact */

  bool is_screened; /* if not, the walls' field is uniform, and a box has no mean potential */

  /* Under longrange. A derived plan keeps the sum of its base. */
  polsphere_box box; /* a slab's is as high as its spheres would fill at their own density */
  ps_window window;
  double mean_radius, volume_fraction;
  ps_ewald ewald;

  ps_mesh_basis mesh_basis;

  /* A derived plan borrows both. */
  struct ps_solved_sphere *solved_spheres;
  ps_surfaces surfaces;

  double *tables;
  float *single_tables;
  ps_pattern *patterns; /* [materials] */
  double *pattern_values;
  ps_sorted_caps *sorted_caps;
  uint64_t expansion_key; /* of what tables and patterns were made for; 0 if nothing */
  double *survey;         /* scratch */
} ps_plan;

/* Turns the library's sums of moment x field into energies. */
static inline double ps_energy_unit(const ps_plan *plan) {
  return plan->settings.coulomb / plan->settings.dielectric;
}

static inline bool ps_has_walls(const ps_plan *plan) { return plan->walls; }
static inline bool ps_has_mesh(const ps_plan *plan) { return plan->ewald.splitting > 0; }

static inline bool ps_has_smooth_part(const ps_plan *plan) {
  return ps_has_mesh(plan) && !plan->ewald.is_tail_only;
}

static inline int ps_wall_count(const ps_plan *plan) {
  return plan->walls ? plan->walls->count : 0;
}

static inline ps_boundary ps_boundary_in(const ps_plan *plan, int material) {
  return ps_has_effective_charge(&plan->materials[material])
             ? plan->surfaces.boundary[material]
             : ps_boundary_of(&plan->settings, &plan->materials[material]);
}

static inline ps_wall_potentials ps_wall_potentials_in(const ps_plan *plan) {
  return ps_find_wall_potentials(&plan->settings, plan->walls, plan->surfaces.walls);
}

/* Of a lone wall's far field, in kT / e. */
static inline double ps_wall_potential_in(const ps_plan *plan, int wall) {
  return ps_lone_wall_potential(&plan->settings, &plan->walls->wall[wall],
                                plan->surfaces.walls[wall]) *
         ps_energy_unit(plan) / ps_thermal_voltage(&plan->settings);
}

/* eps0 eps (kT / e)^2, over the unit of energy. */
static inline double ps_correction_unit(const ps_plan *plan) {
  return ps_square(ps_thermal_voltage(&plan->settings) / ps_energy_unit(plan)) / (4 * PS_PI);
}

/* The material may be negative, for a sphere that takes no part. */
static inline bool ps_has_solved_caps(const ps_plan *plan, int material) {
  return material >= 0 && plan->roles[material].solves_caps;
}

/* Whether the walls have a field that decays, and whether there is one that does not. */
static inline bool ps_has_screened_field(const ps_plan *plan) {
  return plan->walls && plan->is_screened && ps_any_is_charged(plan->walls);
}

static inline bool ps_has_uniform_field(const ps_plan *plan) {
  return plan->settings.efield ||
         (plan->walls && !plan->is_screened && ps_any_is_charged(plan->walls));
}

/* Whether a lone sphere may have a dipole and nothing else. */
static inline bool ps_is_dipolar(const ps_plan *plan, const polsphere_material *material) {
  return material->has_dipole || ps_has_uniform_field(plan);
}

static inline double ps_tolerance(const ps_plan *plan, ps_cause cause) {
  return ps_tolerance_at(&plan->settings, cause, plan->levels.of[cause]);
}

/* Whether each material gets the degree that the accuracy needs. */
static inline bool ps_chooses_degrees(const polsphere_settings *settings) {
  return settings->nmax == POLSPHERE_NMAX_AUTO &&
         (settings->order == POLSPHERE_ORDER_INF || settings->contact == POLSPHERE_CONTACT_YES);
}

/* Whether the accuracy is a bound against no truncation at all. */
static inline bool ps_aims_at_convergence(const polsphere_settings *settings) {
  return settings->order == POLSPHERE_ORDER_INF && settings->nmax == POLSPHERE_NMAX_AUTO;
}

/* Whether the levels follow the measured error. If not, they stay 0. */
static inline bool ps_is_controlled(const polsphere_settings *settings) {
  return ps_aims_at_convergence(settings) && !settings->accuracy_off;
}

/* Whether degrees, ranges or tables follow the materials' sizes. If not, all pairs are alike. */
static inline bool ps_is_by_size(const ps_plan *plan) {
  return plan->summary.contact || ps_chooses_degrees(&plan->settings);
}

/* Whether the plan starts from the model of a liquid, which is the cheaper one, or from that of an
 * aggregate. */
static inline bool ps_is_for_liquid(const ps_plan *plan) {
  return ps_chooses_degrees(&plan->settings) && !plan->settings.accuracy_off &&
         plan->few_until == 0;
}

/* Whether wide gaps get lower degrees and shorter tables than narrow ones. Among a few spheres,
 * what that drops may be the whole force. */
static inline bool ps_has_ranges(const ps_plan *plan) {
  return ps_is_for_liquid(plan) ||
         (plan->settings.accuracy > 0 && !(plan->few_until > 0 && ps_is_by_size(plan)));
}

/* Where the contacts leave nothing collective, the first order is the whole series. */
static inline int ps_order_to_sum(const ps_plan *plan) {
  return plan->summary.pairwise ? 1 : plan->settings.order;
}

/* Whether this order couples monopoles alone, and so needs no degree. */
static inline bool ps_is_dlvo(const ps_plan *plan, int order) {
  return order == 1 && plan->source_degree == 0 && !plan->summary.oriented &&
         !ps_has_screened_field(plan);
}

static inline bool ps_runs_dlvo(const ps_plan *plan) {
  return !plan->summary.contact && ps_is_dlvo(plan, plan->settings.order);
}

/* At order 1 nothing is induced, so the fixed moments set the degree. */
static inline int ps_degree_to_solve(const ps_plan *plan) {
  return ps_order_to_sum(plan) == 1 ? plan->source_degree : plan->summary.nmax;
}

static inline bool ps_allows_contacts(const polsphere_settings *settings) {
  if (settings->contact != POLSPHERE_CONTACT_AUTO)
    return settings->contact == POLSPHERE_CONTACT_YES;
  return ps_aims_at_convergence(settings) || settings->nonlinear == POLSPHERE_NONLINEAR_YES;
}

/* The plan has them unless there are too many kinds of sphere. */
static inline bool ps_wants_contacts(const ps_plan *plan) {
  return plan->radii.largest > 0 && ps_allows_contacts(&plan->settings);
}

/* The degree of `order L` under `nmax auto`, which may be past the limit. */
static inline int ps_series_degree(const ps_plan *plan) {
  /* The margin keeps a rounded kappa a = 4 from asking for degree 9. */
  return (int)fmax(4, ceil(4 * sqrt(plan->settings.kappa * plan->radii.largest) - 1e-9));
}

/* The degree to which a sphere or a pair of its own degree works, in passes of the given one.
 * Passes above nmax are for analysis, which needs a field one degree up, or with contacts the
 * dipole. */
static inline int ps_working_degree(const ps_plan *plan, int own, int of_passes) {
  if (of_passes <= plan->summary.nmax) return own < of_passes ? own : of_passes;
  return plan->summary.contact && own > 0 ? own : own + 1;
}

static inline const ps_law *ps_law_of(const ps_plan *plan, int first_class, int second_class) {
  return &plan->laws[first_class * plan->class_count + second_class];
}

#endif
