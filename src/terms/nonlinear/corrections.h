/* The tables of the nonlinear equation's pair energies, as kernels/correction_table.h lays them
 * out.
 *
 * They follow from the species, kappa and the radii alone, so every process makes what it needs by
 * itself and all agree. They do not depend on the accuracy, so all plans of a handle share them.
 */
#ifndef PS_NONLINEAR_CORRECTIONS_H
#define PS_NONLINEAR_CORRECTIONS_H

#include "terms/nonlinear/difference.h"
#include "terms/nonlinear/species.h"

enum { PS_MAX_SPECIES = 48 };

/* The slots of one species. */
typedef struct {
  int count, first_step, first_slot;
} ps_slot_range;

/* It starts as all zeros. */
typedef struct ps_corrections {
  ps_memo memo;
  ps_pool pool;
  ps_gap_axis axis;

  polsphere_settings settings;
  double first_kappa; /* pairs are solved at it, and at steps to either side if kappa moves away */
  int species_count;
  ps_species species[PS_MAX_SPECIES];

  bool complete; /* the tables are those of these slots and this kappa */
  ps_slot_range range[PS_MAX_SPECIES];
  int slots;
  double *values;
  float *single_values;
  ps_difference *at_nodes;
} ps_corrections;

/* Forgets the species and their slots, but nothing that was solved. */
void ps_restart_corrections(ps_corrections *tables);

void ps_free_corrections(ps_corrections *tables);

static inline size_t ps_correction_bytes(const ps_corrections *tables) {
  return tables->pool.bytes + tables->memo.pool.bytes;
}

static inline bool ps_is_covered(const ps_corrections *tables, int species, double step) {
  const ps_slot_range *range = &tables->range[species];
  return step >= range->first_step && step <= range->first_step + range->count - 1;
}

/* Widens a species' slots to hold this step, which leaves the tables incomplete. */
void ps_cover_step(ps_corrections *tables, int species, double step);

polsphere_status ps_complete_corrections(ps_corrections *tables, ps_fault *fault);

/* Of complete tables that cover the step: a slot, and beyond that the weight of the next. */
static inline double ps_seat_of(const ps_corrections *tables, int species, double step) {
  const ps_slot_range *range = &tables->range[species];
  return range->first_slot + (step - range->first_step);
}

static inline size_t ps_table_start(const ps_corrections *tables, int first_slot, int second_slot) {
  return (size_t)(first_slot * tables->slots + second_slot) * PS_CORRECTION_SIZE;
}

typedef struct {
  double value, slope;
} ps_correction;

/* The energy over eps0 eps (kT / e)^2 a1 a2 / R, and its slope, at a gap in Debye lengths. */
ps_correction ps_read_correction(const ps_corrections *tables, const double seat[2], double gap);

#endif
