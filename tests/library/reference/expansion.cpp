#include "library/reference/expansion.h"

#include <cstdlib>

namespace reference {

Translation::Translation(int nmax) : nmax_(nmax) {
  for (int n = 0; n <= nmax + 1; n++)
    for (int source_degree = 0; source_degree <= nmax; source_degree++)
      list_addends(n, source_degree);
}

void Translation::list_addends(int n, int source_degree) {
  const int l = source_degree;
  for (int l2 = std::abs(n - l); l2 <= n + l; l2 += 2) {
    const double common = ((n + l2) % 2 == 0 ? 1 : -1) * clebsch_gordan(n, 0, l2, 0, l) *
                          std::sqrt(4 * pi * (2 * n + 1) * (2 * l2 + 1) / (2 * l + 1));
    for (int m = -n; m <= n; m++)
      for (int m2 = -l2; m2 <= l2; m2++)
        if (std::abs(m + m2) <= l)
          addends_.push_back({index(n, m), index(l, m + m2), index(l2, m2),
                              common * clebsch_gordan(n, m, l2, m2, l)});
  }
}

Translation::Matrix Translation::matrix(double kappa, Vec3 target_to_source) const {
  Expansion waves;
  for (int l2 = 0; l2 <= 2 * nmax_ + 1; l2++) {
    const auto radial = static_cast<double>(bessel_k(l2, kappa * length(target_to_source)));
    for (int m2 = -l2; m2 <= l2; m2++) waves.push_back(radial * harmonic(l2, m2, target_to_source));
  }
  Matrix matrix(terms(nmax_ + 1), Expansion(terms(nmax_)));
  for (const Addend &addend : addends_)
    matrix[addend.row][addend.column] += addend.factor * waves[addend.wave];
  return matrix;
}

Expansion operator*(const Translation::Matrix &matrix, const Expansion &source) {
  Expansion product(matrix.size());
  for (std::size_t row = 0; row < matrix.size(); row++)
    for (std::size_t column = 0; column < matrix[row].size(); column++)
      product[row] += matrix[row][column] * source[column];
  return product;
}

} // namespace reference
