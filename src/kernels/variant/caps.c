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
  const lane per_length = law->kappa + reciprocal(maximum(contact, all(TINY)));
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

static void meet_pairs(const ps_pass *pass, const constants *law, const batch *pairs) {
  meeting at;
  at.capped_sides = 2;
  for (int side = 0; side < 2; side++) at.sphere[side] = pairs->sphere[side];
  for (int d = 0; d < 3; d++) at.axis[d] = pairs->axis[d];
  weigh_pairs(law, pairs, &at);
  meet(pass, &at, open_meeting(pass, &at));
  if (pass->kind == PS_FORCE) push_pairs(pass, pairs, &at);
}

/* The stages each run over a whole chunk, so that their long chains of latency overlap. */
static void run_pairs(const ps_pass *pass, const constants *law, size_t chunk) {
  batch batches[BATCHES];
  if (!any_below(measure_chunk(pass, chunk, batches), all(law->cutoff))) return;
  for (size_t b = 0; b < BATCHES; b++)
    couple_monopoles(pass, law, chunk * PS_CHUNK + b * LANES, &batches[b]);
  for (size_t b = 0; b < BATCHES; b++)
    if (any_below(batches[b].gap, all(law->cutoff))) meet_pairs(pass, law, &batches[b]);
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
  const constants law = constants_of(pass->law, false);
  const ps_cap_lookup *lookup = pass->caps;
  for (size_t chunk = first_chunk; chunk < end_chunk && !lookup->approaches; chunk++)
    run_pairs(pass, &law, chunk);
  for (size_t first = first_chunk * PS_CHUNK;
       first < end_chunk * PS_CHUNK && first < lookup->approach_count; first += LANES)
    run_approaches(pass, lookup->approaches + first, lookup->approach_count - first);
}
