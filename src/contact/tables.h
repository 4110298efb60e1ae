/* The tables that the kernels read: one for every two slots, where a slot is a radius in use.
 *
 * They follow from the design, kappa and the radii alone, so every process makes what it needs by
 * itself and all agree.
 */
#ifndef PS_CONTACT_TABLES_H
#define PS_CONTACT_TABLES_H

#include "contact/solved_pairs.h"

enum { PS_MAX_SLOTS = 512 };
#define PS_MOST_TABLE_BYTES 4e9

typedef struct {
  ps_solved_pairs solved;
  double kappa;

  unsigned edition; /* changes when the slots do, which outdates every stencil */
  int slot_count, slots_at_start;
  ps_size_point slots[PS_MAX_SLOTS];

  bool complete; /* the tables are those of these slots and this kappa */
  unsigned *start;
  double *values, *numbers;
  float *single_values;

  unsigned completions;       /* counts how often they have been made */
  struct ps_cap_tables *caps; /* NULL until they are needed */
} ps_contact_tables;

/* Keeps what is there if the design is the same. Kappa must lie within a step of the design's. */
void ps_plan_tables(ps_contact_tables *tables, ps_fault *fault, const ps_contact_design *design,
                    double kappa);

void ps_free_tables(ps_contact_tables *tables);

static inline size_t ps_table_bytes(const ps_contact_tables *tables) {
  return tables->solved.runtime.pool.bytes;
}

/* Fills private_part[0 to the family's collective degree]. */
polsphere_status ps_private_part(ps_contact_tables *tables, int family, double radius,
                                 double *private_part);

/* They last until the design changes. */
polsphere_status ps_find_wall_tables(ps_contact_tables *tables, int family, double radius, int wall,
                                     ps_wall_tables *found);

/* Returns how many slots the stencil has. If one is new, the tables become incomplete; if there is
 * no room for it, this returns 0. */
int ps_find_stencil(ps_contact_tables *tables, int family, double radius, ps_stencil *stencil);

void ps_clear_slots(ps_contact_tables *tables);

/* Refuses tables of too many numbers. */
polsphere_status ps_check_table_size(const ps_contact_tables *tables, size_t numbers);

polsphere_status ps_complete_tables(ps_contact_tables *tables);

#endif
