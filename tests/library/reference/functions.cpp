#include "library/reference/functions.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace reference {
namespace {

long double factorial(int n) {
  static const std::vector<long double> table = [] {
    std::vector<long double> values{1};
    for (int k = 1; k < 200; k++) values.push_back(values.back() * k);
    return values;
  }();
  return table.at(n);
}

// P_n^m(x) for m >= 0, given sine = sqrt(1 - x^2).
double legendre(int n, int m, double x, double sine) {
  double below = 0, value = 1;
  for (int k = 1; k <= m; k++) value *= -(2 * k - 1) * sine;
  for (int l = m + 1; l <= n; l++)
    below = std::exchange(value, ((2 * l - 1) * x * value - (l + m - 1) * below) / (l - m));
  return value;
}

// The k-th of n Gauss-Legendre nodes on (-1, 1), and its weight.
std::pair<double, double> gauss_node(int k, int n) {
  double x = std::cos(pi * (k + 0.75) / (n + 0.5)), slope = 0;
  for (int newton = 0; newton < 8; newton++) {
    const double value = legendre(n, 0, x, 0);
    slope = n * (x * value - legendre(n - 1, 0, x, 0)) / (x * x - 1);
    x -= value / slope;
  }
  return {x, 2 / ((1 - x * x) * slope * slope)};
}

} // namespace

long double bessel_i(int n, long double x) {
  long double term = 1, sum = 0;
  for (int k = 1; k <= n; k++) term *= x / (2 * k + 1);
  for (int k = 1; sum + term != sum; k++) {
    sum += term;
    term *= x * x / (2 * k * (2 * n + 2 * k + 1));
  }
  return sum;
}

long double bessel_k(int n, long double x) {
  long double sum = 0, power = 1;
  for (int k = 0; k <= n; k++) {
    sum += factorial(n + k) / (factorial(k) * factorial(n - k)) * power;
    power /= 2 * x;
  }
  return sum * std::exp(-x) / x;
}

Complex harmonic(int n, int m, Vec3 direction) {
  const Vec3 u = unit(direction);
  const int size = std::abs(m);
  const auto ratio = static_cast<double>(factorial(n - size) / factorial(n + size));
  const double sign = m < 0 && size % 2 == 1 ? -1 : 1;
  return sign * std::sqrt((2 * n + 1) / (4 * pi) * ratio) *
         legendre(n, size, u.z, std::hypot(u.x, u.y)) * std::polar(1.0, m * std::atan2(u.y, u.x));
}

// Racah's sum.
double clebsch_gordan(int l1, int m1, int l2, int m2, int l) {
  const auto f = factorial;
  const int m = m1 + m2;
  long double sum = 0;
  for (int k = std::max({0, l2 - l - m1, l1 - l + m2});
       k <= std::min({l1 + l2 - l, l1 - m1, l2 + m2}); k++)
    sum += (k % 2 == 0 ? 1 : -1) / (f(k) * f(l1 + l2 - l - k) * f(l1 - m1 - k) * f(l2 + m2 - k) *
                                    f(l - l2 + m1 + k) * f(l - l1 - m2 + k));
  const long double triangle =
      f(l + l1 - l2) * f(l - l1 + l2) * f(l1 + l2 - l) / f(l1 + l2 + l + 1);
  return static_cast<double>(sum * std::sqrt((2 * l + 1) * triangle * f(l + m) * f(l - m) *
                                             f(l1 - m1) * f(l1 + m1) * f(l2 - m2) * f(l2 + m2)));
}

std::vector<Node> cap_quadrature(Vec3 axis, double half_angle, int degree) {
  const Vec3 pole = unit(axis);
  const Vec3 east = unit(cross(pole, std::abs(pole.x) < 0.5 ? Vec3{1, 0, 0} : Vec3{0, 1, 0}));
  const double height = 1 - std::cos(half_angle * pi / 180);
  const int rings = degree / 2 + 1, spokes = degree + 1;
  std::vector<Node> nodes;
  for (int ring = 0; ring < rings; ring++) {
    const auto [x, weight] = gauss_node(ring, rings);
    const double cosine = 1 - height * (x + 1) / 2;
    const Vec3 first = cosine * pole + std::sqrt(1 - cosine * cosine) * east;
    for (int spoke = 0; spoke < spokes; spoke++)
      nodes.push_back(
          {rotate(rotation(2 * pi * spoke / spokes * pole), first), weight / 2 / spokes});
  }
  return nodes;
}

std::vector<Complex> solve_dense(std::vector<std::vector<Complex>> matrix,
                                 std::vector<Complex> right) {
  const std::size_t size = right.size();
  for (std::size_t k = 0; k < size; k++) {
    std::size_t pivot = k;
    for (std::size_t row = k; row < size; row++)
      if (std::norm(matrix[row][k]) > std::norm(matrix[pivot][k])) pivot = row;
    std::swap(matrix[k], matrix[pivot]);
    std::swap(right[k], right[pivot]);
    for (std::size_t row = k + 1; row < size; row++) {
      const Complex factor = matrix[row][k] / matrix[k][k];
      if (factor == 0.0) continue;
      for (std::size_t column = k; column < size; column++)
        matrix[row][column] -= factor * matrix[k][column];
      right[row] -= factor * right[k];
    }
  }
  for (std::size_t k = size; k-- > 0;) {
    for (std::size_t column = k + 1; column < size; column++)
      right[k] -= matrix[k][column] * right[column];
    right[k] /= matrix[k][k];
  }
  return right;
}

} // namespace reference
