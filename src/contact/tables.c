#include "contact/tables.h"

#include "contact/gap_samples.h"

#include <string.h>

void ps_plan_tables(ps_contact_tables *tables, ps_fault *fault, const ps_contact_design *design,
                    double kappa) {
  /* NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): a design has no padding. */
  if (memcmp(design, &tables->solved.design, sizeof *design) != 0) {
    ps_free_tables(tables);
    ps_adopt_design(&tables->solved, fault, design);
  }
  tables->complete &= kappa == tables->kappa;
  tables->kappa = kappa;
}

void ps_free_tables(ps_contact_tables *tables) {
  ps_pool_free(&tables->solved.runtime.pool);
  *tables = (ps_contact_tables){.edition = tables->edition + 1};
}

static double step_of(const ps_contact_tables *tables, int family, double radius) {
  const ps_family *of = &tables->solved.design.families[family];
  return family == PS_ION_FAMILY ? 0 : log(radius / of->anchor) / of->spacing;
}

polsphere_status ps_private_part(ps_contact_tables *tables, int family, double radius,
                                 double *private_part) {
  const ps_size_point size = {family, step_of(tables, family, radius)};
  return ps_private_part_at(&tables->solved, tables->kappa, size, private_part);
}

polsphere_status ps_find_wall_tables(ps_contact_tables *tables, int family, double radius, int wall,
                                     ps_wall_tables *found) {
  const ps_size_point size = {family, step_of(tables, family, radius)};
  PS_TRY(ps_wall_tables_at(&tables->solved, tables->kappa, size, wall, found));
  found->root_radius = sqrt(radius);
  found->gap_scale = 2 * tables->kappa + 1 / radius;
  return POLSPHERE_OK;
}

static int find_slot(ps_contact_tables *tables, ps_size_point size) {
  for (int slot = 0; slot < tables->slot_count; slot++)
    if (tables->slots[slot].family == size.family && tables->slots[slot].step == size.step)
      return slot;
  tables->complete = false;
  if (tables->slot_count == PS_MAX_SLOTS) return -1;
  tables->slots[tables->slot_count] = size;
  return tables->slot_count++;
}

int ps_find_stencil(ps_contact_tables *tables, int family, double radius, ps_stencil *stencil) {
  const int subdivisions = tables->solved.design.subdivisions;
  const double per_step = subdivisions > 0 ? subdivisions : 1;
  const ps_interpolation between = ps_interpolate(per_step * step_of(tables, family, radius),
                                                  subdivisions > 0 ? 2 : PS_WIDEST_STENCIL);
  for (int k = 0; k < PS_WIDEST_STENCIL; k++) {
    const ps_size_point size = {family, (between.first + k) / per_step};
    stencil->slot[k] = k < between.count ? find_slot(tables, size) : stencil->slot[0];
    stencil->weight[k] = (float)between.weight[k];
    if (stencil->slot[k] < 0) return 0;
  }
  return between.count;
}

void ps_clear_slots(ps_contact_tables *tables) {
  tables->slot_count = tables->slots_at_start = 0;
  tables->edition++;
  tables->complete = false;
}

/* Two ions have no table. */
static size_t quads_of(const ps_contact_tables *tables, int first, int second) {
  const int families[2] = {tables->slots[first].family, tables->slots[second].family};
  if (families[0] == PS_ION_FAMILY && families[1] == PS_ION_FAMILY) return 0;
  return (size_t)ps_quad_count(ps_layout_of(&tables->solved.design, families[0], families[1]));
}

polsphere_status ps_check_table_size(const ps_contact_tables *tables, size_t numbers) {
  const double bytes = (double)numbers * (sizeof(double) + sizeof(float));
  if (bytes <= PS_MOST_TABLE_BYTES) return POLSPHERE_OK;
  return ps_fail(tables->solved.runtime.fault, POLSPHERE_OUT_OF_MEMORY,
                 "the contacts of these %d sizes and surfaces need %.3g GB of tables, and the "
                 "limit is %g; loosen accuracy, give an nmax, or narrow the spread of the radii",
                 tables->slot_count, 1e-9 * bytes, 1e-9 * PS_MOST_TABLE_BYTES);
}

static polsphere_status reserve_tables(ps_contact_tables *tables, size_t *total) {
  ps_runtime *runtime = &tables->solved.runtime;
  const int slots = tables->slot_count;
  const size_t intervals = (size_t)tables->solved.axis.intervals;
  PS_RESERVE(&runtime->pool, tables->start, (size_t)(slots * slots));
  PS_TRY(ps_check_memory(runtime));
  size_t largest = 0;
  for (int k = 0; k < slots * slots; k++) {
    const size_t size = (intervals + 2) * quads_of(tables, k / slots, k % slots) * PS_CUBIC;
    tables->start[k] = (unsigned)*total;
    *total += size;
    largest = size > largest ? size : largest;
  }
  PS_TRY(ps_check_table_size(tables, *total));
  PS_RESERVE(&runtime->pool, tables->values, *total);
  PS_RESERVE(&runtime->pool, tables->single_values, *total);
  PS_RESERVE(&runtime->pool, tables->numbers, largest);
  return ps_check_memory(runtime);
}

polsphere_status ps_complete_tables(ps_contact_tables *tables) {
  if (tables->complete) return POLSPHERE_OK;
  size_t total = 0;
  PS_TRY(reserve_tables(tables, &total));
  const int slots = tables->slot_count;
  for (int k = 0; k < slots * slots; k++) {
    const ps_size_point sizes[2] = {tables->slots[k / slots], tables->slots[k % slots]};
    const size_t quads = quads_of(tables, k / slots, k % slots);
    if (quads == 0) continue;
    PS_TRY(ps_check_interrupt(tables->solved.runtime.fault));
    PS_TRY(ps_pair_at(&tables->solved, tables->kappa, sizes, tables->numbers));
    ps_store_cubics((size_t)tables->solved.axis.intervals, quads, PS_QUAD, tables->numbers,
                    tables->values + tables->start[k]);
  }
  ps_round_table(total, tables->values, tables->single_values);
  tables->completions++;
  tables->complete = tables->solved.runtime.fault->status == POLSPHERE_OK;
  return POLSPHERE_OK;
}
