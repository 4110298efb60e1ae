#include "terms/nonlinear/corrections.h"

#include "contact/solved_pairs.h"
#include "math/rows.h"
#include "math/vector3.h"

#include <limits.h>
#include <string.h>

/* A plan has far fewer. More come only if the radii jump between two plans. */
enum { MOST_SLOTS = 256, MOST_NODES = 128, MOST_MEMO_BYTES = 20 << 20 };

static const double kappa_spacing = 0.25; /* of its logarithm */

void ps_restart_corrections(ps_corrections *tables) {
  if (tables->memo.pool.bytes > MOST_MEMO_BYTES) ps_clear_memo(&tables->memo);
  tables->axis = ps_correction_axis();
  tables->species_count = 0;
  tables->complete = false;
  memset(tables->range, 0, sizeof tables->range);
}

void ps_free_corrections(ps_corrections *tables) {
  ps_clear_memo(&tables->memo);
  ps_pool_free(&tables->pool);
}

void ps_cover_step(ps_corrections *tables, int species, double step) {
  ps_slot_range *range = &tables->range[species];
  const double first = range->count > 0 ? fmin(range->first_step, step) : step;
  const double last = range->count > 0 ? fmax(range->first_step + range->count - 1, step) : step;
  *range = (ps_slot_range){(int)(ceil(last) - floor(first)) + 1, (int)floor(first), 0};
  tables->complete = false;
}

/* ---- Slots and their nodes ---- */

typedef struct {
  const ps_species *species;
  double radius;
} node;

typedef struct {
  ps_corrections *tables;
  ps_fault *fault;
  int node_count;
  node nodes[MOST_NODES];
  ps_interpolation slots[MOST_SLOTS]; /* each between nodes of that list */
} layout;

static bool add_slots(layout *all, const ps_species *species, ps_slot_range *range) {
  ps_corrections *tables = all->tables;
  range->first_slot = tables->slots;
  if (range->count == 0) return true;
  if (tables->slots + range->count >= MOST_SLOTS) return false;
  ps_interpolation *slots = all->slots + range->first_slot;
  int first = INT_MAX;
  int end = INT_MIN;
  for (int k = 0; k < range->count; k++) {
    const double step = (double)(range->first_step + k) / species->slots_per_node;
    slots[k] = ps_interpolate(step, PS_WIDEST_STENCIL);
    first = (int)fmin(first, slots[k].first);
    end = (int)fmax(end, slots[k].first + slots[k].count);
  }
  if (all->node_count + end - first > MOST_NODES) return false;
  for (int k = 0; k < range->count; k++) slots[k].first += all->node_count - first;
  for (int k = first; k < end; k++)
    all->nodes[all->node_count++] =
        (node){species, ps_radius_at_step(species, k * species->slots_per_node)};
  tables->slots += range->count;
  return true;
}

/* An empty slot comes first, and another last, since a lookup also reads the slot after its own. */
static polsphere_status lay_out(layout *all) {
  ps_corrections *tables = all->tables;
  tables->slots = 1;
  for (int k = 0; k < tables->species_count; k++)
    if (!add_slots(all, &tables->species[k], &tables->range[k])) {
      memset(tables->range, 0, sizeof tables->range);
      return ps_fail(all->fault, POLSPHERE_OUT_OF_MEMORY,
                     "the radii have spread over more than the %d sizes that the nonlinear "
                     "equation's tables hold; change them between runs, or use nonlinear no",
                     MOST_SLOTS);
    }
  tables->slots++;
  return POLSPHERE_OK;
}

/* ---- Tables ---- */

static void add_difference(double weight, const ps_difference *part, ps_difference *sum) {
  ps_add_scaled(sizeof *sum / sizeof(double), weight, (const double *)part, (double *)sum);
}

static polsphere_status solve_nodes(const layout *all, node first, node second,
                                    ps_difference *sum) {
  ps_corrections *tables = all->tables;
  const ps_interpolation salt = ps_interpolate(
      log(tables->settings.kappa / tables->first_kappa) / kappa_spacing, PS_WIDEST_STENCIL);
  *sum = (ps_difference){0};
  for (int k = 0; k < salt.count && !(first.species->is_wall && second.species->is_wall); k++) {
    polsphere_settings settings = tables->settings;
    settings.kappa = tables->first_kappa * exp((salt.first + k) * kappa_spacing);
    const ps_real_body bodies[2] = {ps_body_of_species(&settings, first.species, first.radius),
                                    ps_body_of_species(&settings, second.species, second.radius)};
    const ps_boundary stand_ins[2] = {
        ps_reduced_boundary(first.species->stand_in, settings.kappa),
        ps_reduced_boundary(second.species->stand_in, settings.kappa)};
    ps_difference part;
    PS_TRY(ps_find_difference(&tables->memo, all->fault, bodies, stand_ins, &part));
    add_difference(salt.weight[k], &part, sum);
  }
  return POLSPHERE_OK;
}

/* Each pair is solved one way round. */
static polsphere_status solve_all_nodes(const layout *all) {
  const int count = all->node_count;
  ps_difference *at_nodes = all->tables->at_nodes;
  for (int i = 0; i < count; i++)
    for (int j = i; j < count; j++) {
      const ps_difference *found = &at_nodes[i * count + j];
      PS_TRY(solve_nodes(all, all->nodes[i], all->nodes[j], &at_nodes[i * count + j]));
      if (j == i) continue;
      ps_difference *reversed = &at_nodes[j * count + i];
      *reversed = *found;
      for (int side = 0; side < 2; side++) reversed->potential[side] = found->potential[1 - side];
    }
  return POLSPHERE_OK;
}

static void store_table(const layout *all, ps_interpolation first, ps_interpolation second,
                        double *table) {
  ps_difference sum = {0};
  for (int i = 0; i < first.count; i++)
    for (int j = 0; j < second.count; j++)
      add_difference(first.weight[i] * second.weight[j],
                     &all->tables->at_nodes[(first.first + i) * all->node_count + second.first + j],
                     &sum);
  ps_store_cubics(PS_CORRECTION_INTERVALS, 1, 1, sum.numbers, table);
  ps_scale(PS_CORRECTION_SIZE, ps_square(sum.potential[0]) + ps_square(sum.potential[1]), table,
           table);
}

polsphere_status ps_complete_corrections(ps_corrections *tables, ps_fault *fault) {
  if (tables->complete) return POLSPHERE_OK;
  layout all = {.tables = tables, .fault = fault};
  PS_TRY(lay_out(&all));
  const size_t total = ps_table_start(tables, tables->slots, 0);
  PS_RESERVE(&tables->pool, tables->values, total);
  PS_RESERVE(&tables->pool, tables->single_values, total);
  PS_RESERVE(&tables->pool, tables->at_nodes, (size_t)(all.node_count * all.node_count));
  PS_TRY(ps_check_pool(&tables->pool, fault));
  PS_TRY(solve_all_nodes(&all));
  for (int i = 0; i < tables->slots; i++)
    for (int j = 0; j < tables->slots; j++)
      store_table(&all, all.slots[i], all.slots[j], tables->values + ps_table_start(tables, i, j));
  ps_round_table(total, tables->values, tables->single_values);
  tables->complete = fault->status == POLSPHERE_OK;
  return POLSPHERE_OK;
}

ps_correction ps_read_correction(const ps_corrections *tables, const double seat[2], double gap) {
  const ps_gap_place at = ps_place_of_gap(tables->axis, gap);
  const double interval = floor(fmin(fmax(at.place + 1, 0), PS_CORRECTION_INTERVALS + 1));
  const double t = at.place + 1 - interval;
  ps_correction sum = {0, 0};
  for (int corner = 0; corner < 4; corner++) {
    const int slots[2] = {(int)seat[0] + corner / 2, (int)seat[1] + corner % 2};
    const double weight = (1 - fabs(seat[0] - slots[0])) * (1 - fabs(seat[1] - slots[1]));
    const double *c =
        tables->values + ps_table_start(tables, slots[0], slots[1]) + PS_QUAD * (size_t)interval;
    sum.value += weight * (((c[3] * t + c[2]) * t + c[1]) * t + c[0]);
    sum.slope += weight * ((3 * c[3] * t + 2 * c[2]) * t + c[1]);
  }
  const double screening = exp(-2 * gap);
  return (ps_correction){screening * sum.value, screening * (sum.slope * at.rate - 2 * sum.value)};
}
