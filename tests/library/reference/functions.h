// Special functions, straight from their definitions.
#pragma once

#include <complex>
#include <vector>

#include "library/support/geometry.h"

namespace reference {

using Complex = std::complex<double>;

// Modified spherical Bessel functions with i_0 = sinh(x) / x and k_0 = exp(-x) / x. Long double
// has the range for exp(1000) and for k_64(1e-6).
long double bessel_i(int n, long double x);
long double bessel_k(int n, long double x);

// Y_n^m along a vector, with the Condon-Shortley phase.
Complex harmonic(int n, int m, Vec3 direction);

// <l1 l2; m1 m2 | l, m1 + m2>.
double clebsch_gordan(int l1, int m1, int l2, int m2, int l);

// A rule that averages over the cap of a half-angle in degrees about an axis, exactly for
// harmonics up to a degree.
struct Node {
  Vec3 direction;
  double weight;
};
std::vector<Node> cap_quadrature(Vec3 axis, double half_angle, int degree);

// Solves matrix x = right by Gaussian elimination.
std::vector<Complex> solve_dense(std::vector<std::vector<Complex>> matrix,
                                 std::vector<Complex> right);

} // namespace reference
