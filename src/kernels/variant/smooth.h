/* The smooth part of a pair's coupling, in Cartesian form. plan/ewald.h has the conventions. */
#ifndef PS_SMOOTH_H
#define PS_SMOOTH_H

#include "kernels/variant/measure.h"
#include "math/monomials.h"

enum { TOP_ORDER = 2 * TOP_DEGREE + 1, ROOM = PS_MONOMIALS(TOP_DEGREE + 1) + PS_QUAD };

typedef void smooth_kernel(const ps_pass *pass, size_t chunk);
smooth_kernel VARIANT(ps_smooth_high_degree);

/* Fills the signed radial functions (d / r dr)^k g. */
PS_INLINE void look_up_radial(int top, const ps_smooth_lookup *table, lane distance, lane *radial) {
  typedef int ints __attribute__((vector_size(LANES * sizeof(int)), aligned(4)));
  const lane place = minimum(distance * (real)table->per_step, all(table->intervals - 1));
  const ints interval = __builtin_convertvector(place, ints);
  const lane t = place - __builtin_convertvector(interval, lane);
  unsigned row[LANES];
  *(ints *)row = interval * (PS_QUAD * table->functions);
  UNROLLED
  for (int k = 0; k <= top; k++) {
    lane c[4];
    gather_quad((const real *)table->cubics + PS_QUAD * k, row, c);
    const lane value = ((c[3] * t + c[2]) * t + c[1]) * t + c[0];
    radial[k] = k % 2 == 0 ? value : -value;
  }
}

/* All derivatives of g up to an order, by McMurchie and Davidson's recurrence, in place. */
PS_INLINE void differentiate(int top, const lane apart[3], const lane *radial, lane *derivatives) {
  derivatives[0] = radial[top];
  UNROLLED
  for (int level = top - 1; level >= 0; level--) {
    UNROLLED
    for (int n = top - level; n > 0; n--) {
      UNROLLED
      PS_EACH_MONOMIAL(at, n, n) {
        const int axis = ps_leading_axis(at.power);
        lane sum = apart[axis] * derivatives[ps_monomial(ps_raised(at.power, axis, -1))];
        if (at.power.of[axis] > 1)
          sum += (real)(at.power.of[axis] - 1) *
                 derivatives[ps_monomial(ps_raised(at.power, axis, -2))];
        derivatives[at.index] = sum;
      }
    }
    derivatives[0] = radial[level];
  }
}

/* The derivatives of p(grad) g up to the order `top`. */
PS_INLINE void contract(int degree, int top, const lane *polynomial, const lane *derivatives,
                        lane *potential) {
  UNROLLED
  PS_EACH_MONOMIAL(to, 0, top) {
    lane sum = polynomial[0] * derivatives[to.index];
    UNROLLED
    PS_EACH_MONOMIAL(from, 1, degree)
      sum += polynomial[from.index] * derivatives[ps_monomial(ps_product(to.power, from.power))];
    potential[to.index] = sum;
  }
}

/* The gradient at the first sphere is minus that along the pair. */
PS_INLINE void turn_around(int degree, lane *values) {
  UNROLLED
  for (int n = 1; n <= degree; n += 2) {
    UNROLLED
    for (int k = PS_MONOMIALS(n - 1); k < PS_MONOMIALS(n); k++) values[k] = -values[k];
  }
}

/* How much of a pair's smooth part is added, and the slope of that with the distance. */
typedef struct {
  lane value, slope;
} portion;

PS_INLINE void add_smooth_force(int degree, const ps_pass *pass, const batch *pairs,
                                portion strength, const lane *polynomial, const lane *potential) {
  lane energy = {0};
  lane on_first[3] = {{0}};
  UNROLLED
  PS_EACH_MONOMIAL(at, 0, degree) {
    energy += polynomial[at.index] * potential[at.index];
    UNROLLED
    for (int d = 0; d < 3; d++)
      on_first[d] += polynomial[at.index] * potential[ps_monomial(ps_raised(at.power, d, 1))];
  }
  const real splitting = (real)pass->smooth->splitting;
  const real scale = splitting * (real)pass->smooth->force_weight;
  if (pass->energies) *energies_of(pass, pairs) += scale * strength.value * energy;
  for (int d = 0; d < 3; d++)
    on_first[d] = scale * (strength.value * splitting * on_first[d] +
                           strength.slope * energy * pairs->axis[d]);
  add_pair_force(pass, pairs, on_first);
}

PS_INLINE void add_smooth_potential(int degree, const ps_pass *pass, const unsigned *row,
                                    lane strength, const lane *potential) {
  UNROLLED
  for (int start = 0; start < PS_MONOMIALS(degree); start += PS_QUAD) {
    lane quad[PS_QUAD];
    for (int k = 0; k < PS_QUAD; k++)
      quad[k] = start + k < PS_MONOMIALS(degree) ? strength * potential[start + k] : all(0);
    scatter_add_quad((real *)pass->incident + start, row, quad);
  }
}

PS_INLINE void take_out_batch(int degree, bool with_force, const ps_pass *pass, const batch *pairs,
                              portion strength) {
  const int top = 2 * degree + with_force;
  const lane distance = pairs->distance * (real)pass->smooth->splitting;
  const lane apart[3] = {distance * pairs->axis[0], distance * pairs->axis[1],
                         distance * pairs->axis[2]};
  lane radial[TOP_ORDER + 1];
  lane derivatives[PS_MONOMIALS(TOP_ORDER)];
  look_up_radial(top, pass->smooth, distance, radial);
  differentiate(top, apart, radial, derivatives);

  lane polynomial[2][ROOM];
  lane potential[2][ROOM];
  for (int side = 0; side < 2; side++)
    for (int start = 0; start < PS_MONOMIALS(degree); start += PS_QUAD)
      gather_quad((const real *)pass->moments[0] + start, pairs->row[side],
                  polynomial[side] + start);
  turn_around(degree, polynomial[0]);
  contract(degree, degree + with_force, polynomial[0], derivatives, potential[1]);
  if (with_force) add_smooth_force(degree, pass, pairs, strength, polynomial[1], potential[1]);
  if (!pass->incident) return;
  contract(degree, degree, polynomial[1], derivatives, potential[0]);
  turn_around(degree, potential[0]);
  for (int side = 0; side < 2; side++)
    add_smooth_potential(degree, pass, pairs->row[side], strength.value, potential[side]);
}

/* The mesh has given each pair its share. What a bond withholds of that is taken out at any
 * distance, and the rest under the switch. */
PS_INLINE portion portion_of(const ps_pass *pass, size_t first_pair, factor cut) {
  const ps_pair_arrays *arrays = &pass->pairs;
  const real strength = (real)pass->smooth->strength;
  const lane share = arrays->share ? load_weights(arrays->share + first_pair) : all(1);
  const lane weight = arrays->weight ? load_weights(arrays->weight + first_pair) : share;
  const lane switched = strength * weight * cut.value;
  return (portion){weight - share - switched, -switched * cut.log_slope};
}

/* Pairs that get nothing, and the padding, are brought close so that no number overflows. */
PS_INLINE void take_out_chunk(int degree, bool with_force, const ps_pass *pass, size_t chunk) {
  const real cutoff = (real)pass->law->cutoff;
  const real inverse_smooth = inverse_width(pass->law->smooth);
  batch batches[BATCHES];
  for (size_t b = 0; b < BATCHES; b++) measure(pass, chunk * PS_CHUNK + b * LANES, &batches[b]);
  for (size_t b = 0; b < BATCHES; b++) {
    batch *pairs = &batches[b];
    if (!pass->pairs.weight && !any_below(pairs->gap, all(cutoff))) continue;
    const portion strength = portion_of(pass, chunk * PS_CHUNK + b * LANES,
                                        cutoff_switch(cutoff, inverse_smooth, pairs->gap));
    const lane size = maximum(strength.value, -strength.value);
    if (!any_below(all(0), size)) continue;
    pairs->distance = where_below(all(0), size, pairs->distance, all(0));
    take_out_batch(degree, with_force, pass, pairs, strength);
  }
}

#endif
