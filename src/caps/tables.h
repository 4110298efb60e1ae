/* The tables of the caps that the kernels read: for every two slots of the contact tables, and for
 * each slot at each wall. They live in the memory of those tables, and go when their design does.
 */
#ifndef PS_CAP_TABLES_H
#define PS_CAP_TABLES_H

#include "caps/basis.h"
#include "contact/tables.h"

/* As in a ps_contact_lookup. Pairs without caps share one table of zeros. */
typedef struct {
  unsigned *start;
  double *values;
  float *single_values;
} ps_cap_table_set;

typedef struct ps_cap_tables {
  ps_solved_pairs *solved;
  ps_gap_axis axis;
  ps_cap_basis basis;
  bool has_basis;
  struct ps_solved *pairs, *walls;

  unsigned completion; /* of the contact tables, that these were made for; 0 if none */
  ps_cap_table_set of_pairs;
  ps_cap_table_set at_walls[PS_MAX_WALLS]; /* the second slot makes no difference */
  double *numbers;
} ps_cap_tables;

/* True if the modes are at their limit, and lose more than their tolerance. */
static inline bool ps_are_modes_spent(const ps_contact_tables *tables) {
  return tables->caps->basis.loss > tables->solved.design.caps.tolerance;
}

/* Follows ps_complete_tables(), and leaves the result in tables->caps. */
polsphere_status ps_complete_cap_tables(ps_contact_tables *tables);

#endif
