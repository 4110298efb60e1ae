#include "moves/locator.h"

#include "math/rows.h"
#include "math/vector3.h"

#include <string.h>

enum { OUTERMOST_BIN = 1 << 28 }; /* it takes all that lies beyond it */

/* ---- The bins ---- */

static void remove_part_along(const double unit[3], double vector[3]) {
  ps_add_scaled(3, -ps_dot(unit, vector), unit, vector);
}

/* Completes the periodic edges by directions at right angles to them. */
static void find_open_directions(const ps_tiling *tiling, double unit[3][3]) {
  for (int k = 0; k < 3; k++) {
    double longest = 0;
    for (int d = 0; d < 3; d++) {
      double vector[3] = {d == 0, d == 1, d == 2};
      if (k < tiling->count) memcpy(vector, tiling->edge[k], sizeof vector);
      for (int before = 0; before < k; before++) remove_part_along(unit[before], vector);
      if (ps_length(vector) > longest) longest = ps_direction(vector, unit[k]);
    }
  }
}

void ps_clear_locator(ps_locator *locator, ps_pool *pool, size_t count, double widest) {
  const ps_tiling *tiling = &locator->tiling;
  const double width = locator->reach + 2 * widest;
  find_open_directions(tiling, locator->axis);
  for (int k = 0; k < 3; k++) {
    const bool is_periodic = k < tiling->count;
    const double fitting = is_periodic ? 1 / (width * ps_length(tiling->dual[k])) : 0;
    locator->period[k] = (int)fmin(fmax(fitting, is_periodic), OUTERMOST_BIN);
    ps_scale(3, is_periodic ? locator->period[k] : 1 / width,
             is_periodic ? tiling->dual[k] : locator->axis[k], locator->axis[k]);
  }
  locator->widest = widest;
  for (locator->slots = 64; locator->slots < 2 * count;) locator->slots *= 2;
  if (PS_RESERVE(pool, locator->first, locator->slots))
    memset(locator->first, -1, locator->slots * sizeof *locator->first);
  PS_RESERVE(pool, locator->nodes, count);
}

static int bin_at(const ps_locator *locator, int k, const double x[3], double offset) {
  const double place = ps_dot(locator->axis[k], x) + 0.5 * locator->period[k] + offset;
  const double most = 2.0 * OUTERMOST_BIN;
  return (int)floor(place < -most ? -most : place > most ? most : place);
}

static int *slot_of(const ps_locator *locator, const int bin[3]) {
  const uint64_t key =
      (uint64_t)bin[0] + 0x9e3779b1U * (uint64_t)bin[1] + 0x85ebca77U * (uint64_t)bin[2];
  return &locator->first[key & (locator->slots - 1)];
}

void ps_enter_bin(ps_locator *locator, int sphere, const double position[3], double radius) {
  ps_node *node = &locator->nodes[sphere];
  *node = (ps_node){.radius = radius};
  if (radius < 0) return;
  ps_bring_home(&locator->tiling, position, node->home);
  for (int k = 0; k < 3; k++) {
    node->bin[k] = bin_at(locator, k, node->home, 0);
    if (locator->period[k] > 0)
      node->bin[k] = (int)fmin(fmax(node->bin[k], 0), locator->period[k] - 1);
  }
  locator->widest = fmax(locator->widest, radius);
  int *first = slot_of(locator, node->bin);
  node->next = *first;
  *first = sphere;
}

void ps_leave_bin(ps_locator *locator, int sphere) {
  ps_node *node = &locator->nodes[sphere];
  if (node->radius < 0) return;
  int *link = slot_of(locator, node->bin);
  while (*link != sphere) link = &locator->nodes[*link].next;
  *link = node->next;
  node->radius = -1;
}

/* ---- The search ---- */

typedef struct {
  ps_locator *locator;
  ps_pool *pool;
  const ps_node *centre;
  size_t count, room;
  double gap;
} search;

static bool has_room(search *at) {
  if (at->count < at->room) return true;
  PS_EXTEND(at->pool, at->locator->found, at->count + 1);
  at->room = ps_capacity(at->locator->found) / sizeof *at->locator->found;
  return at->count < at->room;
}

static void search_bin(search *at, const int bin[3], ps_shift shift) {
  const ps_locator *locator = at->locator;
  const int first = *slot_of(locator, bin);
  if (first < 0) return;
  const int sense = ps_sense_of(shift);
  double offset[3] = {0};
  if (sense != 0) ps_apply_shift(&locator->tiling, shift, (double[3]){0}, offset);
  for (int sphere = first; sphere >= 0; sphere = locator->nodes[sphere].next) {
    const ps_node *node = &locator->nodes[sphere];
    const ps_neighbour near = {
        sphere,
        sense,
        {node->home[0] + offset[0], node->home[1] + offset[1], node->home[2] + offset[2]}};
    const double contact = at->centre->radius + node->radius;
    const double square = ps_square_distance(near.image, at->centre->home);
    if (square > ps_square(contact + locator->reach) || (node == at->centre && sense == 0) ||
        memcmp(node->bin, bin, sizeof node->bin) != 0 || !has_room(at))
      continue;
    locator->found[at->count++] = near;
    if (at->gap > -contact && square < ps_square(contact + at->gap))
      at->gap = sqrt(square) - contact;
  }
}

/* Takes whole periods from a bin's number, and counts them. */
static int wrap(int period, int number, int *periods) {
  *periods = 0;
  if (period == 0 || (number >= 0 && number < period)) return number;
  *periods = (number < 0 ? number - period + 1 : number) / period;
  return number - *periods * period;
}

size_t ps_find_neighbours(ps_locator *locator, ps_pool *pool, int sphere, double *gap) {
  search at = {locator, pool, &locator->nodes[sphere], .gap = *gap};
  if (at.centre->radius < 0) return 0;
  const double rounding = 1e-6; /* in bins */
  const double range = at.centre->radius + locator->widest + locator->reach;
  int low[3];
  int high[3];
  for (int k = 0; k < 3; k++) {
    const double bins = range * ps_length(locator->axis[k]) + rounding;
    low[k] = bin_at(locator, k, at.centre->home, -bins);
    high[k] = bin_at(locator, k, at.centre->home, bins);
  }
  int bin[3];
  ps_shift shift;
  for (int z = low[2]; z <= high[2]; z++) {
    bin[2] = wrap(locator->period[2], z, &shift.along[2]);
    for (int y = low[1]; y <= high[1]; y++) {
      bin[1] = wrap(locator->period[1], y, &shift.along[1]);
      for (int x = low[0]; x <= high[0]; x++) {
        bin[0] = wrap(locator->period[0], x, &shift.along[0]);
        search_bin(&at, bin, shift);
      }
    }
  }
  *gap = at.gap;
  return at.count;
}
