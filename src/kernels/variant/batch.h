/* A batch of pairs, one in each lane, and what may be done with it. */
#ifndef PS_BATCH_H
#define PS_BATCH_H

#include "kernels/variant/lanes.h"

/* The law's numbers at this variant's precision. */
typedef struct {
  real kappa, cutoff, inverse_smooth, bessel_scale;
  int unlimited_degree;
  real range[PS_MAX_DEGREE + 1], inverse_width[PS_MAX_DEGREE + 1];
} constants;

/* Side 0 is the first sphere and side 1 the second. Lengths are in units of 1 / wavenumber. */
typedef struct {
  lane axis[3]; /* from the first to the second */
  lane distance, inverse_distance, gap;
  lane radius[2];

  /* The coupling is that of spheres at this distance, which differs only inside contact. */
  lane levelled, inverse_levelled, levelled_slope;
  factor fade; /* of the degrees above 0, which have no direction at coincident centres */

  factor monopoles; /* weight x switch x exp(-kappa gap) / R; the slope is the switch's alone */
  lane echo;        /* switch x exp(-kappa gap), which a reflection meets once more */

  lane added_energy, added_slope; /* by the corrections, if the pass has any */

  unsigned row[2][LANES]; /* offsets into moments and incident */
  const unsigned *sphere[2];
  int degree;       /* the highest that some lane needs; negative if all are out of range */
  bool overlapping; /* if not, fade and levelled_slope are unset */
} batch;

/* A kernel takes a run of batches of one degree. */
enum { LONGEST_RUN = 4 };
typedef struct {
  const ps_pass *pass;
  const constants *law;
  const batch *batches;
  int count;
} run;

typedef void interaction(const run *job);

/* Each low degree has kernels of its own, by [kind][degree]. */
enum { LOW_DEGREES = 6 };
extern interaction *const VARIANT(ps_low_degree)[][LOW_DEGREES];
extern interaction *const VARIANT(ps_low_degree_ions)[][LOW_DEGREES];
interaction VARIANT(ps_high_degree);

/* A pass from monopoles has no need of the kernels for a sphere and an ion. */
PS_INLINE bool joins_sphere_and_ion(const ps_pass *pass) {
  return pass->law->is_ion[0] != pass->law->is_ion[1] && !ps_is_from_monopoles(pass->kind);
}

/* Sets what the corrections add, once the monopoles are coupled. */
void VARIANT(ps_correct_batch)(const ps_correction_lookup *lookup, real kappa, batch *pairs);

/* Adds the virial of a batch, given the force on its first spheres. */
void VARIANT(ps_tally_virial)(const ps_pass *pass, const batch *pairs, const lane force[3]);

PS_INLINE lane *energies_of(const ps_pass *pass, const batch *pairs) {
  return (lane *)((real *)pass->energies + (pairs->sphere[0] - pass->pairs.first));
}

/* The second spheres get the opposite force. */
PS_INLINE void add_pair_force(const ps_pass *pass, const batch *pairs, const lane on_first[3]) {
  const lane energy = pass->corrections ? (real)0.5 * pairs->added_energy : all(0);
  const lane force[2][4] = {{on_first[0], on_first[1], on_first[2], energy},
                            {-on_first[0], -on_first[1], -on_first[2], energy}};
  for (int side = 0; side < 2; side++)
    scatter_add_quad(pass->force, pairs->sphere[side], force[side]);
  if (pass->virial || pass->sphere_virial)
    VARIANT(ps_tally_virial)(pass, pairs, (lane[3]){on_first[0], on_first[1], on_first[2]});
}

#endif
