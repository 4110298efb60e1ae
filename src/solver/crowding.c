#include "solver/crowding.h"

#include "math/scalar.h"
#include "math/vector3.h"

#include <string.h>

/* The crowding of a sphere that another reaches to its centre. Shallow overlaps add next to none.
 */
static const double full_crowding = 8;

typedef struct {
  size_t index, row[2];
  double weight;
  double axis[3];               /* from the first to the second */
  double crowding[2], slope[2]; /* of each side, and with the distance */
} overlap;

/* Moves to the first overlapping pair from found->index on. Returns whether there is one. */
static bool find_overlap(const ps_coupling *coupling, overlap *found) {
  const ps_pair_arrays *arrays = &coupling->pairs->arrays;
  const ps_spheres *spheres = coupling->spheres;
  for (size_t k = found->index; k < coupling->pairs->chunks * PS_CHUNK; k++) {
    if (coupling->proximity[k / PS_CHUNK] != PS_OVERLAPPING) {
      k += PS_CHUNK - 1 - k % PS_CHUNK;
      continue;
    }
    const size_t sphere[2] = {arrays->first[k] / PS_QUAD, arrays->second[k] / PS_QUAD};
    if (sphere[1] == ps_padding_site(spheres)) break;
    double apart[3];
    for (size_t d = 0; d < 3; d++)
      apart[d] = spheres->position[3 * sphere[1] + d] - spheres->position[3 * sphere[0] + d];
    const double distance = ps_length(apart);
    const double depth = spheres->radius[sphere[0]] + spheres->radius[sphere[1]] - distance;
    if (!(depth > 0) && distance != 0) continue;

    *found = (overlap){.index = k,
                       .row = {sphere[0], arrays->second_row[k] / PS_QUAD},
                       .weight = arrays->weight ? fabs(arrays->weight[k]) : 1};
    ps_direction(apart, found->axis);
    for (int side = 0; side < 2; side++) {
      const double radius = spheres->radius[sphere[side]];
      if (radius <= 0) continue;
      const double t = fmin(depth / radius, 1);
      found->crowding[side] = found->weight * full_crowding * smoothstep(t);
      found->slope[side] = -found->weight * full_crowding * smoothstep_slope(t) / radius;
    }
    return true;
  }
  return false;
}

polsphere_status ps_measure_crowding(const ps_coupling *coupling, ps_crowding *crowding) {
  PS_RESERVE(&coupling->runtime->pool, crowding->damping, coupling->rows);
  PS_RESERVE(&coupling->runtime->pool, crowding->pull, coupling->rows);
  PS_TRY(ps_check_memory(coupling->runtime));

  double *sum = crowding->damping;
  memset(sum, 0, coupling->rows * sizeof *sum);
  crowding->overlaps = 0;
  for (overlap pair = {0}; find_overlap(coupling, &pair); pair.index++) {
    crowding->overlaps += pair.weight;
    for (int side = 0; side < 2; side++) sum[pair.row[side]] += pair.crowding[side];
  }
  ps_fold_ghosts(coupling->runtime, (polsphere_rows){sum, 1, false});
  for (size_t i = 0; i < coupling->spheres->owned; i++) sum[i] = sum[i] > 0 ? 1 / (1 + sum[i]) : 1;
  return POLSPHERE_OK;
}

void ps_add_crowding_forces(ps_coupling *coupling, const ps_crowding *crowding) {
  ps_fill_ghosts(coupling->runtime, (polsphere_rows){crowding->pull, 1, false});
  for (overlap pair = {0}; find_overlap(coupling, &pair); pair.index++) {
    const double slope =
        crowding->pull[pair.row[0]] * pair.slope[0] + crowding->pull[pair.row[1]] * pair.slope[1];
    const double on_first[3] = {slope * pair.axis[0], slope * pair.axis[1], slope * pair.axis[2]};
    ps_add_pair_force(coupling, pair.index, on_first);
  }
}
