#include "library/reference/surface.h"

#include <algorithm>
#include <cstdlib>

namespace reference {
namespace {

// A point ion stands in as a speck of solvent; the difference is of order (kappa a)^2.
constexpr double speck = 1e-8;

struct Charge {
  Vec3 offset;
  double amount;
};

// Each fixed charge of a sphere as point charges in the lab frame. From outside, an even charge on
// the surface looks like one at the centre.
std::vector<Charge> fixed_charges(const Scene &scene, int i) {
  const Sphere &sphere = scene.spheres[i];
  const Material &material = scene.material(i);
  const bool patterned = !material.points.empty() || !material.caps.empty();
  std::vector<Charge> charges{{{}, material.charge.value_or(patterned ? 0 : sphere.charge)}};
  for (const auto &[r, amount] : material.points) charges.push_back({{r[0], r[1], r[2]}, amount});
  for (const auto &[amount, angle, axis, zeta] : material.caps)
    for (const Node &node : cap_quadrature({axis[0], axis[1], axis[2]}, angle, scene.settings.nmax))
      charges.push_back({scene.radius(i) * node.direction, amount * node.weight});
  for (Charge &charge : charges) charge.offset = rotate(sphere.orientation, charge.offset);
  return charges;
}

// The sum of q (r / a)^n conj(Y_n^m).
Complex moment(const std::vector<Charge> &charges, Vec3 dipole, double radius, int n, int m) {
  const auto solid = [&](Vec3 r) {
    const double size = length(r);
    return std::pow(size / radius, n) * std::conj(harmonic(n, m, size > 0 ? r : oblique));
  };
  Complex sum = n == 1 ? solid(dipole) : 0;
  for (const Charge &charge : charges) sum += charge.amount * solid(charge.offset);
  return sum;
}

} // namespace

Surface::Surface(const Scene &scene, int sphere, double kappa) : nmax_(scene.settings.nmax) {
  const Material &material = scene.material(sphere);
  const bool is_ion = scene.radius(sphere) == 0;
  const double radius = is_ion ? speck : scene.radius(sphere);
  const double eps0 = 1 / (4 * pi * scene.settings.coulomb);
  const double outside = scene.settings.dielectric,
               inside = is_ion ? outside : material.permittivity;
  x_ = kappa * radius;
  solvent_ = eps0 * outside;
  for (int n = 0; n <= nmax_ + 2; n++) {
    // High degrees have no weight on a speck, and their Bessel values would overflow.
    const bool weightless = is_ion && n > 2;
    i_.push_back(weightless ? 0 : static_cast<double>(bessel_i(n, x_)));
    k_.push_back(weightless ? 1e100 : static_cast<double>(bessel_k(n, x_)));
  }

  const std::vector<Charge> charges = fixed_charges(scene, sphere);
  const Vec3 dipole = material.has_dipole ? scene.spheres[sphere].dipole : Vec3{};
  for (int n = 0; n <= nmax_; n++) {
    const bool equipotential = material.potential || (inside == conductor && n > 0);
    // The paper's alpha and beta, times x, with regulation added.
    const double contrast =
        (n > 0 ? n * (inside - outside) : 0) + material.regulation * radius / eps0;
    const double alpha = contrast * k_[n] + outside * x_ * k_[n + 1];
    const double beta = contrast * i_[n] - outside * x_ * i_[n + 1];
    for (int m = -n; m <= n; m++) {
      scale.push_back(k_[n]);
      if (equipotential) {
        bare.emplace_back(n == 0 ? *material.potential * std::sqrt(4 * pi) / k_[0] : 0);
        response.push_back(-i_[n] / k_[n]);
      } else {
        bare.push_back(moment(charges, dipole, radius, n, m) / (eps0 * radius * alpha));
        response.push_back(is_ion ? 0 : -beta / alpha);
      }
    }
  }
  bare.resize(terms(nmax_ + 1));
  response.resize(terms(nmax_ + 1));
}

Complex Surface::value(const Waves &waves, int n, int m) const {
  return k_[n] * waves.outgoing[index(n, m)] + i_[n] * waves.incident[index(n, m)];
}

Complex Surface::slope(const Waves &waves, int n, int m) const {
  return (n * k_[n] - x_ * k_[n + 1]) * waves.outgoing[index(n, m)] +
         (n * i_[n] + x_ * i_[n + 1]) * waves.incident[index(n, m)];
}

ForceParts Surface::force(const Waves &left, const Waves &right) const {
  const auto b = [&](int n, int m) { return slope(left, n, m) + (n + 1.0) * value(left, n, m); };
  const auto psi = [&](int n, int m) { return value(left, n, m); };
  ForceParts parts;
  for (int n = 0; n <= nmax_; n++)
    for (int m = -n; m <= n; m++) {
      const double degrees = (2 * n + 1) * (2 * n + 3);
      const double across = solvent_ * std::sqrt((n - m + 1) * (n - m + 2) / degrees);
      const double along = solvent_ * std::sqrt((n - m + 1) * (n + m + 1) / degrees);
      const auto addend = [&](const auto &upper, Complex lower) {
        const Complex aleph = across * upper(n + 1, m - 1) * std::conj(lower);
        const Complex beth = along * upper(n + 1, m) * std::conj(lower);
        return Vec3{aleph.real(), aleph.imag(), beth.real()};
      };
      parts.maxwell += addend(b, slope(right, n, m) - 1.0 * n * value(right, n, m));
      parts.osmotic += -x_ * x_ * addend(psi, value(right, n, m));
    }
  return parts;
}

double Surface::mean_potential(const Waves &waves) const {
  return value(waves, 0, 0).real() / std::sqrt(4 * pi);
}

} // namespace reference
