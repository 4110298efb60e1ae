#include "terms/mesh/polynomials.h"

#include "math/tables.h"

#include <stdlib.h>

/* Adds a polynomial of degree n, times a number and a power of one variable. */
static void add_multiple(int n, const double *polynomial, double times, int axis, int power,
                         double *sum) {
  PS_EACH_MONOMIAL(at, n, n)
    sum[ps_monomial(ps_raised(at.power, axis, power))] += times * polynomial[at.index];
}

/* The real and imaginary parts of (x + iy)^m. */
static void write_sectorals(int m, const double *tables, ps_polynomials *harmonics) {
  double term = tables[ps_entry(PS_SECTORAL, m, m)];
  for (int k = 0; k <= m; k++) {
    const int monomial = ps_monomial((ps_power){{m - k, k, 0}});
    harmonics->row[ps_index(m, k % 2 == 0 ? m : -m)][monomial] = k % 4 < 2 ? term : -term;
    term *= (m - k) / (k + 1.0);
  }
}

void ps_write_solid_harmonics(int degree, const double *tables, ps_polynomials *harmonics) {
  *harmonics = (ps_polynomials){0};
  for (int m = 0; m <= degree; m++) write_sectorals(m, tables, harmonics);
  for (int n = 0; n < degree; n++)
    for (int m = -n; m <= n; m++) {
      double *above = harmonics->row[ps_index(n + 1, m)];
      const double up = 1 / ps_ladder(n, m);
      add_multiple(n, harmonics->row[ps_index(n, m)], up, 2, 1, above);
      for (int axis = 0; axis < 3 && n > abs(m); axis++)
        add_multiple(n - 1, harmonics->row[ps_index(n - 1, m)], -up * ps_ladder(n - 1, m), axis, 2,
                     above);
    }
}

void ps_write_substitution(int degree, double linear[3][3], ps_polynomials *monomials) {
  *monomials = (ps_polynomials){{{1}}};
  PS_EACH_MONOMIAL(at, 1, degree) {
    const int axis = ps_leading_axis(at.power);
    const ps_power lower = ps_raised(at.power, axis, -1);
    for (int d = 0; d < 3; d++)
      add_multiple(ps_total_power(lower), monomials->row[ps_monomial(lower)], linear[axis][d], d, 1,
                   monomials->row[at.index]);
  }
}
