#include "planner/families.h"

#include "contact/split.h"
#include "math/vector3.h"
#include "planner/caps.h"
#include "planner/degrees.h"

/* Up to this many radii, each gets tables of its own and needs no interpolation. */
enum { FEW_NODES = 8 };

/* Linear lookups are four times as fast as cubic ones, but need more tables. */
static const double linear_bytes = 1.5e8;

/* What the tables may take at an accuracy of 1e-2, before the degree is lowered for them. */
static const double usual_bytes = 6e8;

bool ps_has_few_surfaces(const ps_plan *plan) {
  ps_boundary seen[PS_MAX_NODES];
  int count = 0;
  for (int k = 0; k < plan->material_count; k++) {
    const ps_boundary boundary = ps_boundary_in(plan, k);
    int known = 0;
    while (known < count && !ps_same_boundary(seen[known], boundary)) known++;
    if (known == PS_MAX_NODES) return false;
    if (known == count) seen[count++] = boundary;
  }
  return true;
}

/* How much finer than at an accuracy of 1e-2 the tables must be, for an error of this order. */
static double refinement(const ps_plan *plan, double order) {
  return pow(1e-2 / fmax(fmin(ps_aim(&plan->settings), 1e-2), 1e-5), 1 / order);
}

/* Both ends of the radii become nodes, unless they are too close for that. */
static void place_nodes(const ps_plan *plan, ps_radii radii, ps_family *family) {
  const double widest = 0.35 / refinement(plan, 6);
  const double span = log(radii.largest / radii.smallest_sphere);
  const double steps = ceil(span / widest);
  family->anchor = radii.largest;
  family->smallest = plan->summary.solved_caps ? radii.smallest_sphere : 0;
  family->spacing = span > widest / 3 ? span / steps : widest;
  family->planned_nodes = span > 0 ? (int)steps + 3 : 1;
}

typedef struct {
  int size_class;
  ps_radii radii;
} membership;

static bool belongs(const ps_role *role, ps_boundary boundary, int patchwork,
                    const ps_family *family, membership members, bool by_radii) {
  const bool same_radii = role->radii.largest == members.radii.largest &&
                          role->radii.smallest_sphere == members.radii.smallest_sphere;
  return ps_same_boundary(boundary, family->boundary) && patchwork == family->patchwork &&
         role->size_class == members.size_class && role->degree == family->degree &&
         role->fixed_degree == family->fixed_degree &&
         role->collective == (family->collective_degree >= 0) && (same_radii || !by_radii);
}

/* Returns the number of nodes, or more than the limit. */
static int sort_by(ps_plan *plan, bool by_radii) {
  ps_contact_design *design = &plan->design;
  membership members[PS_MAX_FAMILIES];
  *design = (ps_contact_design){.kappa = design->kappa, .family_count = 1};
  design->families[PS_ION_FAMILY].collective_degree = -1;
  for (int material = 0; material < plan->material_count; material++) {
    ps_role *role = &plan->roles[material];
    if (role->radii.largest == 0) continue;
    const ps_boundary boundary = ps_boundary_in(plan, material);
    const int patchwork = ps_enter_patchwork(plan, material);
    size_t k = 1;
    while (k < design->family_count &&
           !belongs(role, boundary, patchwork, &design->families[k], members[k], by_radii))
      k++;
    if (k == PS_MAX_FAMILIES || patchwork > PS_MAX_PATCHWORKS) return PS_MAX_NODES + 1;
    if (k == design->family_count) {
      design->families[design->family_count++] =
          (ps_family){boundary,
                      role->degree,
                      role->collective ? role->degree : -1,
                      .table_degree = (int)fmax(plan->classes[role->size_class].degree, 1),
                      .patchwork = patchwork,
                      .fixed_degree = role->fixed_degree};
      members[k] = (membership){role->size_class, role->radii};
    }
    members[k].radii = ps_joint_radii(members[k].radii, role->radii);
    role->family = (int)k;
  }
  int nodes = 0;
  for (size_t k = 1; k < design->family_count; k++) {
    place_nodes(plan, members[k].radii, &design->families[k]);
    nodes += design->families[k].planned_nodes;
  }
  return nodes;
}

bool ps_sort_into_families(ps_plan *plan) {
  const int merged = sort_by(plan, false);
  const int apart = sort_by(plan, true);
  const int nodes = apart <= FEW_NODES || apart <= merged ? apart : sort_by(plan, false);
  return nodes <= (plan->summary.solved_caps ? PS_MOST_NODES_WITH_CAPS : PS_MAX_NODES);
}

static double slots_of(const ps_family *family, int subdivisions) {
  if (subdivisions == 0) return family->planned_nodes;
  return fmax(family->planned_nodes - 3, 0) * subdivisions + 1;
}

/* Those of caps are not known before their modes are, but are mostly near this many. */
static double numbers_of_caps(const ps_contact_design *design, int first, int second) {
  const double usual_blocks = 300;
  const bool has_caps = ps_patchwork_of(design, first) || ps_patchwork_of(design, second);
  return has_caps ? usual_blocks * PS_CUBIC * design->caps.intervals : 0;
}

/* Of the tables in both precisions, if the radii fill their ranges. */
static double table_bytes(const ps_contact_design *design, int subdivisions, bool with_caps) {
  double numbers = 0;
  for (int i = 1; i < (int)design->family_count; i++)
    for (int j = 1; j < (int)design->family_count; j++)
      numbers +=
          (2 * (double)ps_pair_numbers(design, i, j) + with_caps * numbers_of_caps(design, i, j)) *
          slots_of(&design->families[i], subdivisions) *
          slots_of(&design->families[j], subdivisions);
  return numbers * (sizeof(double) + sizeof(float));
}

static void choose_resolution(ps_plan *plan) {
  ps_contact_design *design = &plan->design;
  const int level = (int)fmax(plan->levels.of[PS_DEGREES], 0);
  const double fineness = refinement(plan, 4) * exp2(level / 8.0);
  design->finest_gap = 1e-3 / pow(fineness, 4);
  design->most_waves = (int)fmin(128 * fineness, PS_MOST_EVEN_WAVES);
  design->intervals = (int)fmin(48 * fineness, PS_MOST_INTERVALS);
  /* A uniform sphere has orders above 0 only by way of third spheres, and in a liquid hardly. */
  design->orders = (ps_is_for_liquid(plan) ? -1 : 1) + (int)ceil(sqrt(level / 2.0)) +
                   (int)refinement(plan, 5) +
                   (plan->summary.oriented || ps_has_uniform_field(plan) ? 3 : 0);
  if (plan->summary.solved_caps) ps_design_caps(plan);
  const int subdivisions = (int)ceil(4 * refinement(plan, 3) - 1e-9);
  design->subdivisions = table_bytes(design, subdivisions, true) <= linear_bytes ? subdivisions : 0;
}

int ps_affordable_degree(ps_plan *plan) {
  choose_resolution(plan);
  const double budget = fmin(usual_bytes * refinement(plan, 1.5), PS_MOST_TABLE_BYTES / 1.5);
  const double share = budget / table_bytes(&plan->design, plan->design.subdivisions, false);
  return (int)fmin((plan->summary.nmax + 1) * sqrt(share) - 1, POLSPHERE_MAX_NMAX);
}

static polsphere_status choose_reach(ps_runtime *runtime, ps_plan *plan) {
  ps_contact_design *design = &plan->design;
  const double faintest = (ps_is_for_liquid(plan) ? 0.3 : 0.1) * ps_aim(&plan->settings);
  for (const ps_family *family = design->families + 1;
       family < design->families + design->family_count; family++) {
    const ps_surroundings around = ps_surroundings_of(plan, family->boundary, family->anchor);
    double reach = 0;
    PS_TRY(ps_reach_of_split(runtime->fault, &around, family->collective_degree, faintest, &reach));
    design->reach = fmax(design->reach, reach);
  }
  /* The laws end the tables, so that another level of the ranges needs no new ones. */
  plan->table_reach = design->reach;
  if (ps_is_for_liquid(plan)) design->reach = fmin(4 * design->reach, PS_LONGEST_REACH);
  /* An image that is faint beside the force between two charges is all that a neutral sphere feels.
   * That of a pattern needs every degree. */
  design->image_reach = ps_has_ranges(plan) ? design->reach : PS_LONGEST_REACH;
  if (plan->summary.oriented) design->reach = design->image_reach;
  return POLSPHERE_OK;
}

polsphere_status ps_design_tables(ps_runtime *runtime, ps_plan *plan) {
  ps_contact_design *design = &plan->design;
  const ps_surroundings around = ps_surroundings_of(plan, (ps_boundary){0}, 0);
  design->kappa_step = 0.2 * design->kappa / refinement(plan, 3);
  design->cutoff = around.cutoff;
  design->smallest_neighbour = around.smallest;
  design->largest_neighbour = around.largest;
  design->packed = around.packed;
  design->bessel_scale = ps_bessel_scale(plan->summary.nmax);
  design->wall_count = (size_t)ps_wall_count(plan);
  for (int k = 0; k < ps_wall_count(plan); k++) design->walls[k] = plan->surfaces.walls[k].boundary;
  choose_resolution(plan);
  return choose_reach(runtime, plan);
}
