#include "library/reference/closed_forms.h"

#include <algorithm>
#include <functional>

namespace reference {
namespace {

// The paper's shorthands for one sphere; a name that ends in p is primed.
struct Shorthands {
  double a;      // kappa times the radius
  double charge; // q exp(a) / (1 + a)
  double d0, d1p, d1, d2, d3p, d3, d4p, d4;

  Shorthands(const Scene &scene, int i) : a(scene.settings.kappa * scene.radius(i)) {
    const double in = scene.material(i).permittivity, out = scene.settings.dielectric;
    charge = scene.spheres[i].charge * std::exp(a) / (1 + a);
    d0 = std::exp(2 * a) * (a - 1) / (a + 1) + 1;
    d1p = 1 / ((in + 2 * out) * (1 + a) + out * a * a);
    d1 = (in + 2 * out) * d1p;
    d2 = std::exp(2 * a) * ((in + 2 * out) * (a - 1) - out * a * a) * d1p + 1;
    d3p = std::exp(2 * a) * a * a * a * d1p;
    d3 = (in - out) * d3p;
    d4p = 1 / ((2 * in + 3 * out) * (a * a + 3 * a + 3) + out * a * a * (1 + a));
    d4 = (2 * in + 3 * out) * d4p;
  }
};

// From one sphere to another, with the paper's functions of the screened distance.
struct Leg {
  Vec3 along;
  double k0, k1, k2;

  Leg(const Scene &scene, int from, int to) {
    const Vec3 offset = scene.spheres[to].position - scene.spheres[from].position;
    const double r = scene.settings.kappa * length(offset);
    along = unit(offset);
    k0 = std::exp(-r) / r;
    k1 = k0 * (1 + 1 / r);
    k2 = k0 * (1 + 3 / r + 3 / (r * r));
  }

  Vec3 dipole_field(Vec3 dipole) const { return 3 * dot(along, dipole) * along - dipole; }
};

// Adds the force on the fixed charge of sphere i in a field, split as in the paper.
void push_charge(const Scene &scene, int i, Vec3 field, Solution::Parts &parts) {
  const Shorthands own(scene, i);
  const Vec3 force =
      -scene.solvent_coulomb() * std::pow(scene.settings.kappa, 2) * own.charge * field;
  parts.maxwell[i] += (1 + own.a) * own.d1 * force;
  parts.osmotic[i] += scene.settings.dielectric * own.a * own.a * own.d1p * force;
}

// Adds the force of charge j on the polarization that charge p induces in sphere i.
void push_polarization(const Scene &scene, int i, int j, int p, Solution::Parts &parts) {
  const Shorthands own(scene, i);
  const Leg to_j(scene, i, j), to_p(scene, i, p);
  const double out = scene.settings.dielectric;
  const double size = scene.solvent_coulomb() * std::pow(scene.settings.kappa, 2) *
                      Shorthands(scene, j).charge * Shorthands(scene, p).charge;
  const Vec3 on_dipole = to_p.k1 * to_j.k2 * to_j.dipole_field(to_p.along);
  const Vec3 on_monopole = own.d3p / (1 + own.a) * to_p.k0 * to_j.k1 * to_j.along;
  parts.maxwell[i] += size * own.d3 * own.d4 * on_dipole;
  parts.osmotic[i] +=
      -size * out * (on_monopole + own.a * own.a * out * own.d3p * own.d4p * on_dipole);
}

using Real = long double;

Interaction differentiate(const Scene &scene, const std::function<Real(Real)> &energy) {
  const Real distance = length(scene.spheres[1].position - scene.spheres[0].position);
  const Real step =
      3e-4 * std::min<Real>(distance - scene.radius(0) - scene.radius(1), 1 / scene.settings.kappa);
  const auto rise = [&](Real by) { return energy(distance + by) - energy(distance - by); };
  return {static_cast<double>(energy(distance)),
          static_cast<double>((rise(2 * step) - 8 * rise(step)) / (12 * step))};
}

} // namespace

Solution::Parts first_order_force(const Scene &scene) {
  Solution::Parts parts{Field(scene.size()), Field(scene.size())};
  for (int i = 0; i < scene.size(); i++)
    for (int j = 0; j < scene.size(); j++)
      if (j != i) {
        const Leg leg(scene, i, j);
        push_charge(scene, i, Shorthands(scene, j).charge * leg.k1 * leg.along, parts);
      }
  return parts;
}

Solution::Parts second_order_force(const Scene &scene) {
  Solution::Parts parts{Field(scene.size()), Field(scene.size())};
  for (int i = 0; i < scene.size(); i++)
    for (int j = 0; j < scene.size(); j++)
      for (int p = 0; p < scene.size() && j != i; p++) {
        if (p != i) push_polarization(scene, i, j, p, parts);
        if (p == j) continue;
        const Shorthands mirror(scene, j);
        const Leg near(scene, i, j), far(scene, j, p);
        const Vec3 reflected =
            mirror.d0 * far.k0 * near.k1 * near.along +
            mirror.d2 * far.k1 * (near.k0 * far.along + near.k2 * near.dipole_field(far.along));
        push_charge(scene, i, Shorthands(scene, p).charge / 2 * reflected, parts);
      }
  return parts;
}

Interaction sphere_and_ion(const Scene &scene) {
  const Real kappa = scene.settings.kappa, a = scene.radius(0), x = kappa * a;
  const Real ratio = scene.material(0).permittivity / scene.settings.dielectric;
  const Real ion = scene.spheres[1].charge;
  // The potential that degree n reflects onto a unit ion.
  const auto reflection = [&](int n, Real r) -> Real {
    if (kappa == 0) return n * (1 - ratio) / (n * (ratio + 1) + 1) * std::pow(a / r, 2 * n + 1) / r;
    const Real response = (x * bessel_i(n + 1, x) - n * (ratio - 1) * bessel_i(n, x)) /
                          (x * bessel_k(n + 1, x) + n * (ratio - 1) * bessel_k(n, x));
    return kappa * (2 * n + 1) * response * std::pow(bessel_k(n, kappa * r), 2);
  };
  return differentiate(scene, [&](Real r) {
    Real potential = scene.spheres[0].charge * std::exp(x - kappa * r) / ((1 + x) * r);
    for (int n = 0; n <= scene.settings.nmax; n++) potential += ion / 2 * reflection(n, r);
    return scene.solvent_coulomb() * ion * potential;
  });
}

Interaction two_conductors(const Scene &scene) {
  const Real a = scene.radius(0), b = scene.radius(1), unit = scene.solvent_coulomb();
  // Charges are c psi. The energy is the extreme value of q psi - psi c psi / 2 over the potentials
  // of the isolated spheres, with q taken as 0 on the others.
  const auto energy = [&](Real c00, Real c01, Real c11) {
    const std::optional<double> &held0 = scene.material(0).potential,
                                &held1 = scene.material(1).potential;
    const Real q0 = held0 ? 0 : scene.spheres[0].charge, q1 = held1 ? 0 : scene.spheres[1].charge;
    Real psi0 = held1 ? (q0 - c01 * *held1) / c00 : (c11 * q0 - c01 * q1) / (c00 * c11 - c01 * c01);
    if (held0) psi0 = *held0;
    const Real psi1 = held1 ? *held1 : (q1 - c01 * psi0) / c11;
    return q0 * psi0 + q1 * psi1 - (c00 * psi0 * psi0 + c11 * psi1 * psi1) / 2 - c01 * psi0 * psi1;
  };
  return differentiate(scene, [&](Real r) {
    const Real u = std::acosh((r * r - a * a - b * b) / (2 * a * b));
    Real c00 = 0, c01 = 0, c11 = 0;
    for (int image = 0; image * u < 50; image++) {
      const Real inner = std::sinh(image * u), outer = std::sinh((image + 1) * u);
      c00 += 1 / (a * inner + b * outer);
      c11 += 1 / (b * inner + a * outer);
      c01 -= 1 / (r * outer);
    }
    const Real factor = a * b * std::sinh(u) / unit;
    return energy(factor * c00, factor * c01, factor * c11) - energy(a / unit, 0, b / unit);
  });
}

} // namespace reference
