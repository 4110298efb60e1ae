#include "terms/nonlinear/sorting.h"

#include "base/hash.h"

/* Up to this many radii in all, each gets tables of its own and needs no interpolation. The slots
 * that are allowed take 45 MB. */
enum { FEW_NODES = 8, MOST_SLOTS = 136 };

typedef struct {
  uint64_t surface;
  ps_radii radii;
} membership;

/* The same for any two materials that differ only in their radius. */
static uint64_t hash_surface(const ps_plan *plan, const polsphere_material *material) {
  const ps_real_body body = ps_body_of_sphere(&plan->settings, material, plan->radii.largest);
  return ps_hash_in(PS_FIRST_HASH, &body, sizeof body);
}

static bool belongs(membership one, membership all, bool by_radii) {
  return one.surface == all.surface &&
         (!by_radii || (one.radii.largest == all.radii.largest &&
                        one.radii.smallest_sphere == all.radii.smallest_sphere));
}

typedef struct {
  double nodes, slots;
} demand;

/* The nodes of a spread lie at fixed kappa a, so that they serve again for other radii. The
 * potential of a given charge changes faster with the radius than any other. */
static demand place_nodes(double kappa, ps_radii radii, ps_species *species) {
  species->spacing = species->material.has_bare ? 0.2 : 0.55;
  species->slots_per_node = species->material.has_bare ? 6 : 11;
  species->typical_radius = radii.largest;
  species->anchor = ps_core_radius(&species->material, radii.largest);
  if (radii.smallest_sphere == radii.largest) return (demand){1, 1};
  species->anchor = 1 / kappa;
  const double first = ps_step_of_radius(species, radii.smallest_sphere);
  const double last = ps_step_of_radius(species, radii.largest);
  species->typical_radius = ps_radius_at_step(species, rint((first + last) / 2));
  return (demand){(last - first) / species->slots_per_node + 4, last - first + 2};
}

static demand sort_by(ps_plan *plan, bool by_radii) {
  ps_corrections *tables = plan->surfaces.corrections;
  membership members[PS_MAX_SPECIES];
  ps_restart_corrections(tables);
  for (int material = 0; material < plan->material_count; material++) {
    if (plan->surfaces.species[material] == PS_LEFT_LINEAR) continue;
    const membership one = {hash_surface(plan, &plan->materials[material]),
                            plan->roles[material].radii};
    int k = 0;
    while (k < tables->species_count && !belongs(one, members[k], by_radii)) k++;
    if (k == PS_MAX_SPECIES) return (demand){INFINITY, INFINITY};
    if (k == tables->species_count) {
      tables->species[tables->species_count++] =
          (ps_species){.material = plan->materials[material]};
      members[k] = one;
    }
    members[k].radii = ps_joint_radii(members[k].radii, one.radii);
    plan->surfaces.species[material] = k;
  }
  demand all = {0, 0};
  for (int k = 0; k < tables->species_count; k++) {
    const demand own = place_nodes(tables->first_kappa, members[k].radii, &tables->species[k]);
    all = (demand){all.nodes + own.nodes, all.slots + own.slots};
  }
  return all;
}

static bool add_walls(ps_plan *plan) {
  ps_corrections *tables = plan->surfaces.corrections;
  for (int k = 0; k < ps_wall_count(plan); k++) {
    if (plan->surfaces.wall_species[k] == PS_LEFT_LINEAR) continue;
    if (tables->species_count == PS_MAX_SPECIES) return false;
    const int species = plan->surfaces.wall_species[k] = tables->species_count++;
    tables->species[species] =
        (ps_species){.is_wall = true, .wall = plan->walls->wall[k], .slots_per_node = 1};
    ps_cover_step(tables, species, 0);
  }
  return true;
}

bool ps_sort_into_species(ps_plan *plan) {
  const demand merged = sort_by(plan, false);
  demand chosen = sort_by(plan, true);
  if (chosen.nodes > FEW_NODES && chosen.nodes > merged.nodes) chosen = sort_by(plan, false);
  plan->surfaces.reads_charges = false;
  for (int k = 0; k < plan->material_count; k++)
    plan->surfaces.reads_charges |=
        plan->surfaces.species[k] != PS_LEFT_LINEAR && ps_takes_sphere_charge(&plan->materials[k]);
  return chosen.nodes <= PS_MAX_SPECIES && chosen.slots <= MOST_SLOTS && add_walls(plan);
}

bool ps_has_pair_to_correct(const ps_corrections *tables) {
  bool has_charge = false;
  for (int k = 0; k < tables->species_count; k++)
    has_charge |= ps_is_charged_species(&tables->species[k]);
  return has_charge && !tables->species[0].is_wall;
}
