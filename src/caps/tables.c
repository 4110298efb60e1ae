#include "caps/tables.h"

#include "caps/two_body.h"
#include "math/rows.h"

#include <string.h>

enum { NO_WALL = -1 };

static size_t row_size(const ps_cap_tables *caps) {
  return PS_QUAD * (size_t)ps_cap_blocks(&caps->basis.layout);
}

static size_t row_count(const ps_cap_tables *caps) {
  return 2 * ((size_t)caps->axis.intervals + 1);
}

static size_t table_size(const ps_cap_tables *caps) {
  return 4 * row_size(caps) * ((size_t)caps->axis.intervals + 2);
}

static polsphere_status find_pair(void *context, ps_solved_key key, double *numbers) {
  const ps_cap_tables *caps = context;
  return ps_solve_caps(caps->solved, &caps->basis, caps->axis, key, false, numbers);
}

static polsphere_status find_wall(void *context, ps_solved_key key, double *numbers) {
  const ps_cap_tables *caps = context;
  return ps_solve_caps(caps->solved, &caps->basis, caps->axis, key, true, numbers);
}

static void add_ingredient(ps_cap_tables *caps, const ps_ingredient *part, const double *found) {
  const ps_cap_layout *layout = &caps->basis.layout;
  const size_t of_quads = PS_QUAD * (size_t)layout->quads;
  const size_t of_edges = PS_QUAD * (size_t)layout->edge_blocks;
  for (size_t row = 0; row < row_count(caps); row++, found += ps_solved_cap_entries(layout)) {
    double *sum = caps->numbers + row * row_size(caps);
    ps_add_quads(part, of_quads, found, sum);
    ps_add_scaled(of_edges, part->weight, found + of_quads + part->exchanged * of_edges,
                  sum + of_quads);
  }
}

static polsphere_status fill_table(const ps_contact_tables *tables, const ps_size_point sizes[2],
                                   int wall, double *table) {
  ps_cap_tables *caps = tables->caps;
  const ps_shelf shelf = wall == NO_WALL ? (ps_shelf){&caps->pairs, find_pair, caps}
                                         : (ps_shelf){&caps->walls, find_wall, caps};
  const size_t count = row_count(caps) * ps_solved_cap_entries(&caps->basis.layout);
  ps_blend blend;
  if (wall == NO_WALL)
    ps_blend_pair(&caps->solved->design, tables->kappa, sizes, &blend);
  else
    ps_blend_wall(&caps->solved->design, tables->kappa, sizes[0], wall, &blend);
  memset(caps->numbers, 0, row_count(caps) * row_size(caps) * sizeof *caps->numbers);
  for (const ps_ingredient *part = blend.parts; part < blend.parts + blend.count; part++) {
    const double *found = NULL;
    PS_TRY(ps_recall_or_find(caps->solved, shelf, part->key, count, &found));
    add_ingredient(caps, part, found);
  }
  ps_store_cubics((size_t)caps->axis.intervals, row_size(caps) / PS_QUAD, PS_QUAD, caps->numbers,
                  table);
  return ps_check_interrupt(caps->solved->runtime.fault);
}

static bool has_caps(const ps_contact_tables *tables, int slot) {
  return ps_patchwork_of(&tables->solved.design, tables->slots[slot].family);
}

/* Point ions are here only as neutral probes. */
static bool has_own_table(const ps_contact_tables *tables, int first, int second, int wall) {
  if (wall != NO_WALL) return second == 0 && has_caps(tables, first);
  return tables->slots[first].family != PS_ION_FAMILY &&
         tables->slots[second].family != PS_ION_FAMILY &&
         (has_caps(tables, first) || has_caps(tables, second));
}

/* Counts the tables, of which the last is that of zeros. */
static polsphere_status reserve_set(ps_contact_tables *tables, int wall, ps_cap_table_set *set,
                                    size_t *count) {
  ps_runtime *runtime = &tables->solved.runtime;
  const int slots = tables->slot_count;
  *count = 1;
  for (int k = 0; k < slots * slots; k++)
    *count += has_own_table(tables, k / slots, k % slots, wall);
  const size_t total = *count * table_size(tables->caps);
  PS_TRY(ps_check_table_size(tables, total));
  PS_RESERVE(&runtime->pool, set->start, (size_t)(slots * slots));
  PS_RESERVE(&runtime->pool, set->values, total);
  PS_RESERVE(&runtime->pool, set->single_values, total);
  return ps_check_memory(runtime);
}

static polsphere_status complete_set(ps_contact_tables *tables, int wall, ps_cap_table_set *set) {
  const int slots = tables->slot_count;
  const size_t size = table_size(tables->caps);
  size_t count = 0;
  PS_TRY(reserve_set(tables, wall, set, &count));
  const size_t zeros = (count - 1) * size;
  memset(set->values + zeros, 0, size * sizeof *set->values);
  size_t next = 0;
  for (int k = 0; k < slots * slots; k++) {
    const int second = k % slots;
    if (!has_own_table(tables, k / slots, second, wall)) {
      set->start[k] = wall != NO_WALL && second > 0 ? set->start[k - second] : (unsigned)zeros;
      continue;
    }
    const ps_size_point sizes[2] = {tables->slots[k / slots], tables->slots[second]};
    PS_TRY(fill_table(tables, sizes, wall, set->values + next));
    set->start[k] = (unsigned)next;
    next += size;
  }
  ps_round_table(count * size, set->values, set->single_values);
  return POLSPHERE_OK;
}

static polsphere_status provide_basis(ps_contact_tables *tables) {
  ps_solved_pairs *solved = &tables->solved;
  ps_cap_tables *caps = PS_RESERVE(&solved->runtime.pool, tables->caps, 1);
  PS_TRY(ps_check_memory(&solved->runtime));
  if (caps->has_basis) return POLSPHERE_OK;
  const ps_cap_design *design = &solved->design.caps;
  *caps = (ps_cap_tables){
      solved, .axis = ps_make_gap_axis(design->intervals, design->reach, design->reach)};
  PS_TRY(ps_find_cap_basis(solved, &caps->basis));
  caps->has_basis = solved->runtime.fault->status == POLSPHERE_OK;
  PS_RESERVE(&solved->runtime.pool, caps->numbers, row_count(caps) * row_size(caps));
  return ps_check_memory(&solved->runtime);
}

polsphere_status ps_complete_cap_tables(ps_contact_tables *tables) {
  PS_TRY(provide_basis(tables));
  ps_cap_tables *caps = tables->caps;
  if (caps->completion == tables->completions) return POLSPHERE_OK;
  caps->completion = 0;
  PS_TRY(complete_set(tables, NO_WALL, &caps->of_pairs));
  for (int wall = 0; wall < (int)tables->solved.design.wall_count; wall++)
    PS_TRY(complete_set(tables, wall, &caps->at_walls[wall]));
  if (tables->solved.runtime.fault->status == POLSPHERE_OK) caps->completion = tables->completions;
  return POLSPHERE_OK;
}
