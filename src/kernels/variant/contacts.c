#include "kernels/variant/contacts.h"

/* Orders m and -m of both sides, without the gains' powers of the size, which the tables lack. */
typedef struct {
  lane unscale[PS_MAX_DEGREE + 1][2];
  lane moment[PS_MAX_DEGREE + 1][2][2]; /* [degree][sign][side] */
  lane field[PS_MAX_DEGREE + 1][2][2];
} strand;

PS_INLINE void find_unscaling(int degree, const run *job, const batch *pairs, lane wavenumber,
                              const place *at, strand *of) {
  for (int side = 0; side < 2; side++) {
    const lane radius = pairs->radius[side];
    const lane step = at->inside * (job->law->kappa * radius + job->law->bessel_scale) *
                      reciprocal(maximum(wavenumber * radius, all(TINY)));
    of->unscale[0][side] = all(1);
    for (int n = 1; n <= degree; n++)
      of->unscale[n][side] = minimum(of->unscale[n - 1][side] * step, all(1 / (TINY * TINY)));
  }
}

PS_INLINE lane apply_order(int signs, bool with_slope, int degree, int m, const real *cubics,
                           const place *at, strand *of) {
  lane slope = {0};
  for (int high = m; high <= degree; high++)
    for (int low = m; low <= high; low++, cubics += PS_CUBIC) {
      const quad found = look_up(with_slope, cubics, at);
      lane sum = {0};
      for (int sign = 0; sign < signs; sign++)
        for (int side = 0; side < 2; side++) {
          const lane *from_high = of->moment[high][sign];
          of->field[low][sign][side] += to_low(found.value, side, from_high);
          if (low < high)
            of->field[high][sign][side] += to_high(found.value, side, of->moment[low][sign]);
          if (with_slope) sum += of->moment[low][sign][side] * to_low(found.slope, side, from_high);
        }
      slope += low < high ? sum : (real)0.5 * sum;
    }
  return slope;
}

PS_INLINE lane correct_order(int signs, bool with_slope, int degree, int m, const real *cubics,
                             const place *at, const lane *moments, lane *field, strand *of) {
  for (int n = m; n <= degree; n++)
    for (int sign = 0; sign < signs; sign++)
      for (int side = 0; side < 2; side++) {
        const int k = side * ps_size(degree) + ps_index(n, sign ? -m : m);
        of->moment[n][sign][side] = of->unscale[n][side] * moments[k];
        of->field[n][sign][side] = all(0);
      }
  const lane slope = apply_order(signs, with_slope, degree, m, cubics, at, of);
  for (int n = m; n <= degree; n++)
    for (int sign = 0; sign < signs; sign++)
      for (int side = 0; side < 2; side++)
        field[side * ps_size(degree) + ps_index(n, sign ? -m : m)] +=
            of->unscale[n][side] * of->field[n][sign][side];
  return slope;
}

PS_INLINE lane correct_orders(bool with_slope, int degree, const ps_contact_lookup *lookup,
                              const place *at, const lane *moments, lane *field, strand *of) {
  const real *cubics = lookup->values;
  lane slope = correct_order(1, with_slope, degree, 0, cubics, at, moments, field, of);
  for (int m = 1; m <= degree && m <= lookup->layout.orders; m++)
    slope +=
        correct_order(2, with_slope, degree, m,
                      cubics + PS_CUBIC * ps_first_quad(lookup->layout, m), at, moments, field, of);
  return slope;
}

PS_INLINE lane correct_far_pairs(bool with_slope, int degree, const run *job, const place *at,
                                 const lane *moments, lane *field) {
  const int other = ps_size(degree);
  lane added[2] = {field[0], field[other]};
  const lane slope =
      apply_first_quad(with_slope, job, at, (lane[2]){moments[0], moments[other]}, added);
  field[0] = added[0];
  field[other] = added[1];
  return slope;
}

lane VARIANT(ps_correct_multipoles)(int degree, bool with_slope, const run *job, const batch *pairs,
                                    lane wavenumber, const lane *moments, lane *field) {
  place at;
  if (!find_place(job, pairs, &at)) return all(0);
  if (!at.near) return correct_far_pairs(with_slope, degree, job, &at, moments, field);
  strand of;
  find_unscaling(degree, job, pairs, wavenumber, &at, &of);
  const ps_contact_lookup *lookup = job->pass->contacts;
  return with_slope ? correct_orders(true, degree, lookup, &at, moments, field, &of)
                    : correct_orders(false, degree, lookup, &at, moments, field, &of);
}
