// Potentials as sums of complex spherical harmonics, and their re-expansion about another centre.
#pragma once

#include <vector>

#include "library/reference/functions.h"

namespace reference {

// One coefficient for each harmonic, at index(n, m).
using Expansion = std::vector<Complex>;

constexpr int index(int n, int m) { return n * (n + 1) + m; }
constexpr int terms(int degree) { return (degree + 1) * (degree + 1); }

// The paper's H. It takes the coefficients of k_L Y_L^M about a source, up to nmax, to those of
// i_n Y_n^m about a target, up to nmax + 1.
class Translation {
public:
  using Matrix = std::vector<Expansion>; // a row for each (n, m)

  explicit Translation(int nmax);
  Matrix matrix(double kappa, Vec3 target_to_source) const;

private:
  struct Addend {
    int row, column, wave; // the indices of (n, m), (L, M) and (l2, m2)
    double factor;
  };
  void list_addends(int n, int source_degree);

  int nmax_;
  std::vector<Addend> addends_;
};

Expansion operator*(const Translation::Matrix &matrix, const Expansion &source);

} // namespace reference
