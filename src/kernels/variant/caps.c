/* A pass for the degrees of caps above a sphere's own: over the pairs, or the spheres at a wall.
 *
 * PS_SWEEP adds their field on the moments. PS_FORCE gives the forces, torques and energy that they
 * have with each other and with the moments.
 */
#define TOP_DEGREE PS_MAX_DEGREE
#include "kernels/variant/cap_coupling.h"
#include "kernels/variant/force.h"
#include "kernels/variant/measure.h"

/* The pass's scratch. */
typedef struct {
  lane *in_lab, *spare;
} room;

static room open_meeting(const ps_pass *pass, meeting *at) {
  const int degree = at->degree = pass->law->degree;
  at->lookup = pass->caps;
  at->moments = pass->scratch;
  at->field = at->moments + 2 * ps_size(degree);
  phase *phases = (phase *)(at->field + 2 * ps_size(degree));
  at->axes = (frame){phases, phases + degree + 2};
  align_frame(degree, at->axis, at->axes);
  lane *in_lab = (lane *)(phases + 2 * degree + 4);
  return (room){in_lab, in_lab + ps_size(degree) + PS_QUAD};
}

static void rotate_all(bool back, const ps_pass *pass, const meeting *at, room with, const lane *in,
                       lane *out) {
  const lane one = all(1);
  out[0] = in[0];
  for (int n = 1; n <= at->degree; n++) {
    const int middle = ps_index(n, 0);
    if (n < UNROLLED_FRAMES)
      VARIANT(ps_unrolled_frames)[n][back](pass->tables, at->axes, &one, in + middle, out + middle);
    else
      change_frame(n, back, pass->tables, at->axes, one, in + middle, with.spare, out + middle);
  }
}

static void find_rows(const ps_pass *pass, const meeting *at, int side, unsigned row[LANES]) {
  for (int l = 0; l < LANES; l++) row[l] = at->sphere[side][l] * (pass->stride / PS_QUAD);
}

static void fetch_moments(const ps_pass *pass, int side, meeting *at, room with) {
  unsigned row[LANES];
  find_rows(pass, at, side, row);
  for (int k = 0; k < ps_size(at->degree); k += PS_QUAD)
    gather_quad((const real *)pass->moments[0] + k, row, with.in_lab + k);
  rotate_all(false, pass, at, with, with.in_lab, at->moments + side * ps_size(at->degree));
}

static void deliver_field(const ps_pass *pass, int side, const meeting *at, room with) {
  const int size = ps_size(at->degree);
  unsigned row[LANES];
  find_rows(pass, at, side, row);
  rotate_all(true, pass, at, with, at->field + side * size, with.in_lab);
  for (int k = size; k % PS_QUAD != 0; k++) with.in_lab[k] = all(0);
  for (int k = 0; k < size; k += PS_QUAD)
    scatter_add_quad((real *)pass->incident + k, row, with.in_lab + k);
}

static void deliver_torque(int side, const meeting *at) {
  const lane *spin = at->spin[side];
  lane row[PS_QUAD];
  across_in_lab(at->axes, spin[0], spin[1], row);
  for (int d = 0; d < 3; d++) row[d] = -row[d] - spin[2] * at->axis[d];
  row[3] = at->energy / (real)at->capped_sides;
  scatter_add_quad(at->lookup->torque, at->sphere[side], row);
}

static void meet(const ps_pass *pass, meeting *at, room with) {
  if (pass->kind == PS_SWEEP) {
    for (int k = 0; k < 2 * ps_size(at->degree); k++) at->moments[k] = all(0);
    couple_caps(false, at);
    for (int side = 0; side < at->capped_sides; side++) deliver_field(pass, side, at, with);
    return;
  }
  for (int side = 0; side < at->capped_sides; side++) fetch_moments(pass, side, at, with);
  couple_caps(true, at);
  for (int side = 0; side < at->capped_sides; side++) deliver_torque(side, at);
}

/* ---- Pairs ---- */

/* The direct parts meet the cutoff's switch once, and the echoes twice. */
static void weigh_pairs(const constants *law, const batch *pairs, meeting *at) {
  const lane contact = pairs->radius[0] + pairs->radius[1];
  const lane per_length = per_decay_length(law, pairs);
  const lane levelling = through_levelling(pairs, all(1));
  at->scaled_gap = (pairs->levelled - contact) * per_length;
  at->rate = per_length * levelling;
  factor direct = {pairs->monopoles.value,
                   pairs->monopoles.log_slope - levelling * (law->kappa + pairs->inverse_levelled)};
  if (pairs->overlapping)
    direct = (factor){direct.value * pairs->fade.value, direct.log_slope + pairs->fade.log_slope};
  at->strength[DIRECT] = direct;
  at->strength[ECHO] =
      (factor){direct.value * pairs->echo,
               direct.log_slope + pairs->monopoles.log_slope - levelling * law->kappa};
}

static void push_pairs(const ps_pass *pass, const batch *pairs, const meeting *at) {
  lane spin[3] = {at->spin[0][0] + at->spin[1][0], at->spin[0][1] + at->spin[1][1], all(0)};
  for (int side = 0; side < 2; side++)
    for (int n = 1; n <= at->degree; n++) {
      const int middle = side * ps_size(at->degree) + ps_index(n, 0);
      add_spin_rate(n, pass->tables, at->moments + middle, at->field + middle, spin);
    }
  lane in_lab[3];
  across_in_lab(at->axes, spin[0], spin[1], in_lab);
  apply_force(pass, pairs, at->slope, all(0), in_lab);
}

/* Pairs that wait until they fill a batch. */
typedef struct {
  unsigned first[LANES], second[LANES], second_row[LANES];
  double weight[LANES];
  int count;
} queue;

/* Lanes that are not filled repeat the first pair, with no weight. */
static void run_queue(const ps_pass *whole, const constants *law, queue *waiting) {
  for (int l = waiting->count; l < LANES; l++) {
    waiting->first[l] = waiting->first[0];
    waiting->second[l] = waiting->second[0];
    waiting->second_row[l] = waiting->second_row[0];
    waiting->weight[l] = 0;
  }
  waiting->count = 0;
  ps_pass pass = *whole;
  pass.pairs = (ps_pair_arrays){waiting->first, waiting->second, waiting->second_row,
                                .weight = waiting->weight};
  batch pairs;
  measure(&pass, 0, &pairs);
  couple_monopoles(&pass, law, 0, &pairs);

  meeting at;
  at.capped_sides = 2;
  for (int side = 0; side < 2; side++) at.sphere[side] = pairs.sphere[side];
  for (int d = 0; d < 3; d++) at.axis[d] = pairs.axis[d];
  weigh_pairs(law, &pairs, &at);
  meet(&pass, &at, open_meeting(&pass, &at));
  if (pass.kind == PS_FORCE) push_pairs(&pass, &pairs, &at);
}

static void enqueue(const ps_pass *pass, const constants *law, size_t first_pair, queue *queues) {
  const ps_pair_arrays *list = &pass->pairs;
  batch pairs;
  measure(pass, first_pair, &pairs);
  if (!any_below(pairs.gap, all(law->cutoff))) return;
  const ps_gap_axis axis = pass->caps->table.axis;
  const lane_of_ints interval =
      place_on_axis(axis, pairs.gap * per_decay_length(law, &pairs)).interval;
  for (int l = 0; l < LANES; l++) {
    if (pairs.gap[l] >= law->cutoff || interval[l] > axis.intervals) continue;
    queue *waiting = &queues[interval[l]];
    waiting->first[waiting->count] = list->first[first_pair + l];
    waiting->second[waiting->count] = list->second[first_pair + l];
    waiting->second_row[waiting->count] = list->second_row[first_pair + l];
    waiting->weight[waiting->count] = list->weight ? list->weight[first_pair + l] : 1;
    if (++waiting->count == LANES) run_queue(pass, law, waiting);
  }
}

/* A pair costs far more than its measurement. So those in range are regrouped by their interval of
 * the table, which leaves no lane idle and lets the lanes share their cubics. */
static void run_pairs(const ps_pass *pass, size_t first_pair, size_t end_pair) {
  const constants law = constants_of(pass->law, false);
  const int intervals = pass->caps->table.axis.intervals;
  queue queues[PS_MOST_CAP_INTERVALS + 1];
  for (int k = 0; k <= intervals; k++) queues[k].count = 0;
  for (size_t first = first_pair; first < end_pair; first += LANES)
    enqueue(pass, &law, first, queues);
  for (int k = 0; k <= intervals; k++)
    if (queues[k].count > 0) run_queue(pass, &law, &queues[k]);
}

/* ---- A wall ---- */

/* Lanes past the end repeat the last sphere, with no strength. */
static void run_approaches(const ps_pass *pass, ps_cap_approach *approaches, size_t count) {
  unsigned sphere[LANES];
  lane wall_moment = {0};
  meeting at = {.capped_sides = 1, .sphere = {sphere, sphere}};
  for (int d = 0; d < 3; d++) at.axis[d] = all(pass->caps->to_wall[d]);
  for (size_t l = 0; l < LANES; l++) {
    const ps_cap_approach *from = &approaches[l < count ? l : count - 1];
    sphere[l] = from->sphere;
    wall_moment[l] = (real)from->wall_moment;
    at.scaled_gap[l] = (real)from->scaled_gap;
    at.rate[l] = (real)from->rate;
    for (int k = 0; k < 2 && l < count; k++) {
      at.strength[k].value[l] = (real)from->strength[k];
      at.strength[k].log_slope[l] = (real)from->log_slope[k];
    }
  }
  const room with = open_meeting(pass, &at);
  const int size = ps_size(at.degree);
  for (int k = 0; k < size; k++) at.moments[size + k] = k == 0 ? wall_moment : all(0);
  meet(pass, &at, with);
  for (size_t l = 0; l < LANES && l < count; l++) {
    approaches[l].slope = at.slope[l];
    approaches[l].wall_field = at.field[size][l];
  }
}

ps_kernel VARIANT(ps_run_caps);
void VARIANT(ps_run_caps)(ps_pass *pass, size_t first_chunk, size_t end_chunk) {
  const ps_cap_lookup *lookup = pass->caps;
  if (!lookup->approaches) {
    run_pairs(pass, first_chunk * PS_CHUNK, end_chunk * PS_CHUNK);
    return;
  }
  for (size_t first = first_chunk * PS_CHUNK;
       first < end_chunk * PS_CHUNK && first < lookup->approach_count; first += LANES)
    run_approaches(pass, lookup->approaches + first, lookup->approach_count - first);
}
