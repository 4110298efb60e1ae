#include "math/tables.h"

#include <math.h>
#include <stdlib.h>

static double raising(int n, int m) { return sqrt((double)(n - m) * (n + m + 1)); }

/* A real harmonic of order m > 0 is sqrt(2) times the real or imaginary part of a complex one. */
static double real_norm(int m) { return m == 0 ? 1 : sqrt(2); }

/* The sectoral harmonic is the product of these steps. */
static double sectoral_step(int m) { return m == 0 ? 1 : sqrt((2 * m + 1.0) / (2 * m)); }

static void fill_recurrences(int degree, double *tables) {
  double sectoral = 1;
  double odd_factorial = 1; /* (2m - 1)!! */
  for (int m = 0; m <= degree; odd_factorial *= 2 * m + 1, m++) {
    sectoral *= sectoral_step(m);
    tables[ps_entry(PS_SECTORAL, m, m)] = real_norm(m) * sectoral;
    double binomial = 1; /* n + m over 2m */
    for (int n = m; n <= 2 * degree + 1; n++) {
      tables[ps_entry(PS_LADDER, n, m)] = ps_ladder(n, m);
      tables[ps_entry(PS_INVERSE_LADDER, n, m)] = 1 / ps_ladder(n, m);
      tables[ps_entry(PS_TILT, n, m)] = raising(n, m) / real_norm(m) / sqrt(2);
      tables[ps_entry(PS_SHIFT_SEED, n, m)] =
          odd_factorial * sqrt((2 * n + 1) * (2 * m + 1) * binomial);
      binomial *= (n + m + 1.0) / (n - m + 1);
    }
  }
}

/* Orders 0 to n of the eigenvector of J_x with eigenvalue m: a row of Wigner's d(pi / 2). The
 * recurrence is stable from the edge inward. */
static void quarter_turn_row(int n, int m, double *row) {
  double edge = 1;
  for (int k = 1; k <= n + m; k++) edge *= (double)(n - m + k) / k;
  row[n + 1] = 0;
  row[n] = ldexp(sqrt(edge), -n);
  for (int k = n; k > 0; k--)
    row[k - 1] = (2 * m * row[k] - raising(n, k) * row[k + 1]) / raising(n, k - 1);
}

static void fill_swap(int n, double *entry) {
  double row[PS_MAX_DEGREE + 2];
  for (int m = -n; m <= n; m++) {
    quarter_turn_row(n, abs(m), row);
    for (int k = ps_swap_first(n, m); k <= n; k += 2)
      *entry++ = real_norm(m) * real_norm(k) * row[k];
  }
}

void ps_fill_tables(int degree, double *tables) {
  fill_recurrences(degree, tables);
  for (int n = 0; n <= degree; n++) fill_swap(n, tables + ps_swap_entry(n));
}
