/* The full coupling of a pair in O(degree^3): rotate to its axis, shift along it, rotate back. */
#ifndef PS_MULTIPOLES_H
#define PS_MULTIPOLES_H

#include "kernels/variant/contacts.h"
#include "kernels/variant/force.h"
#include "kernels/variant/frames.h"
#include "kernels/variant/shift.h"

/* What the stages hand on for one batch. */
typedef struct {
  const batch *pairs;
  const radial *part;
  frame axes;    /* [degree + 2] each */
  lane *moments; /* [2][ps_size(degree)] in the pair's frame */
  lane *field;   /* the same */
} workspace;

/* The memory of a run. */
typedef struct {
  const radial *parts; /* [batches] */
  lane *workspaces;    /* [batches][WORKSPACE_LANES(degree)] */
  /* These do not outlive a stage. */
  lane *in_lab; /* [PADDED_SIZE(degree)] */
  lane *spare;  /* [4 degree + 2] */
  lane *shift;  /* [degree + 1][2 degree + 2] */
} scratch;

#define WORKSPACE_LANES(degree) (4 * ((degree) + 1) * ((degree) + 1) + 4 * (degree) + 8)

PS_INLINE workspace workspace_of(int degree, const run *job, const scratch *room, int b) {
  lane *moments = room->workspaces + b * WORKSPACE_LANES(degree);
  lane *field = moments + 2 * ps_size(degree);
  phase *phases = (phase *)(field + 2 * ps_size(degree));
  return (workspace){
      &job->batches[b], &room->parts[b], {phases, phases + degree + 2}, moments, field};
}

PS_INLINE void rotate_degree(int n, bool back, int side, const real *tables, const workspace *work,
                             const lane *in, lane *spare, lane *out) {
  const lane *gain = &work->part->gains[n].side[side];
  const int middle = ps_index(n, 0);
  if (n == 0)
    out[0] = in[0];
  else if (!CONSTANT_DEGREE && n < UNROLLED_FRAMES)
    VARIANT(ps_unrolled_frames)[n][back](tables, work->axes, gain, in + middle, out + middle);
  else
    change_frame(n, back, tables, work->axes, *gain, in + middle, spare, out + middle);
}

/* Straight-line code treats both sides alike, but loops stop at a side's own degree. */
PS_INLINE int degree_of_side(int degree, const ps_pass *pass, int side) {
  if (CONSTANT_DEGREE) return degree;
  return pass->law->side_degree[side] < degree ? pass->law->side_degree[side] : degree;
}

PS_INLINE void fetch_moments(int degree, const real *rows, int side, const ps_pass *pass,
                             const workspace *work, const scratch *room) {
  const int own = degree_of_side(degree, pass, side);
  lane *moments = work->moments + side * ps_size(degree);
  UNROLLED
  for (int n = 0; n <= own; n++) {
    gather_degree(n, own, rows, work->pairs->row[side], room->in_lab);
    rotate_degree(n, false, side, pass->tables, work, room->in_lab, room->spare, moments);
  }
  for (int k = ps_size(own); k < ps_size(degree); k++) moments[k] = all(0);
}

PS_INLINE void deliver_field(int degree, real *rows, int side, const ps_pass *pass,
                             const workspace *work, const scratch *room) {
  const int own = degree_of_side(degree, pass, side);
  UNROLLED
  for (int n = 0; n <= own; n++) {
    rotate_degree(n, true, side, pass->tables, work, work->field + side * ps_size(degree),
                  room->spare, room->in_lab);
    scatter_degree(n, own, rows, work->pairs->row[side], room->in_lab);
  }
}

/* Fills both fields. If asked, returns the energy's slope with the levelled distance. */
PS_INLINE lane shift_both_ways(int degree, bool with_slope, const real *tables,
                               const workspace *work, const scratch *room) {
  lane *const moments[2] = {work->moments, work->moments + ps_size(degree)};
  lane *const field[2] = {work->field, work->field + ps_size(degree)};
  lane strength = work->pairs->monopoles.value;
  lane slope = {0};
  UNROLLED
  for (int m = 0; m <= degree; m++, strength *= -work->part->inverse_argument) {
    fill_shift(degree, 2 * degree + with_slope, m, tables, work->part, strength, room->shift);
    apply_shift(degree, m, room->shift, moments, field);
    if (with_slope)
      slope += shift_slope(degree, m, tables, work->part, room->shift, moments, field[1]);
  }
  return -work->part->wavenumber * slope;
}

PS_INLINE void force_of_multipoles(int degree, const ps_pass *pass, lane slope,
                                   const workspace *work) {
  tally sums = {0};
  UNROLLED
  for (int side = 0; side < 2; side++) {
    UNROLLED
    for (int n = 0; n <= degree; n++) {
      const int middle = side * ps_size(degree) + ps_index(n, 0);
      tally_degree(n, side, pass->tables, work->part, work->moments + middle, work->field + middle,
                   &sums);
    }
  }
  /* The spin about the axis itself is zero. */
  lane in_lab[3];
  across_in_lab(work->axes, sums.spin[0], sums.spin[1], in_lab);
  const lane energy =
      pass->contacts ? (real)0.5 * (sums.energy[0] + sums.energy[1]) : sums.energy[0];
  apply_force(pass, work->pairs, force_along(work->pairs, slope, &sums), energy, in_lab);
}

/* Each stage loops over the run, so that the code in use fits the processor's cache of decoded
 * instructions, which the whole kernel would not. */
PS_INLINE void couple_multipoles(int degree, bool with_force, const run *job, const scratch *room) {
  const ps_pass *pass = job->pass;
  const real *tables = pass->tables;
  lane slope[LONGEST_RUN];
  for (int b = 0; b < job->count; b++)
    align_frame(degree, job->batches[b].axis, workspace_of(degree, job, room, b).axes);
  for (int half = 0; half < 2 * job->count; half++) {
    const workspace work = workspace_of(degree, job, room, half / 2);
    fetch_moments(degree, pass->moments[with_force ? half % 2 : 0], half % 2, pass, &work, room);
  }
  for (int b = 0; b < job->count; b++) {
    const workspace work = workspace_of(degree, job, room, b);
    slope[b] = shift_both_ways(degree, with_force, tables, &work, room);
  }
  for (int b = 0; b < job->count && pass->contacts; b++) {
    const workspace work = workspace_of(degree, job, room, b);
    slope[b] += VARIANT(ps_correct_multipoles)(degree, with_force, job, work.pairs,
                                               work.part->wavenumber, work.moments, work.field);
  }
  for (int b = 0; b < job->count && with_force; b++) {
    const workspace work = workspace_of(degree, job, room, b);
    force_of_multipoles(degree, pass, slope[b], &work);
  }
  for (int half = 0; half < 2 * job->count && pass->incident; half++) {
    const workspace work = workspace_of(degree, job, room, half / 2);
    deliver_field(degree, pass->incident, half % 2, pass, &work, room);
  }
}

#endif
