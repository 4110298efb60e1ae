// The library against results that are known exactly: the paper's, and the classical ones.
#include <gtest/gtest.h>

#include "library/reference/closed_forms.h"
#include "library/support/errors.h"

namespace {

using testing::Message;

// On the second sphere of a dimer, away from the first.
double repulsion(const Scene &scene) { return dot(solve(scene).force[1], oblique); }

void expect_interaction(const Scene &scene, reference::Interaction exact, double tolerance) {
  const Result found = solve(scene);
  EXPECT_NEAR(found.energy / exact.energy, 1, tolerance);
  EXPECT_LT(relative_error(found.force, {-exact.force * oblique, exact.force * oblique}),
            tolerance);
}

void expect_term(const Scene &scene, int order, const reference::Solution::Parts &exact) {
  Field term = solve(scene.with(&Settings::order, order)).force;
  if (order > 1) term = term - solve(scene.with(&Settings::order, order - 1)).force;
  EXPECT_LT(relative_error(term, exact.maxwell + exact.osmotic), 1e-11);
  Solver solver(scene);
  EXPECT_LT(relative_error(solver.vectors(POLSPHERE_MAXWELL, order), exact.maxwell), 1e-11);
  EXPECT_LT(relative_error(solver.vectors(POLSPHERE_OSMOTIC, order), exact.osmotic), 1e-11);
}

// ---- The paper's formulas ----

TEST(Paper, FirstOrderIsDlvo) {
  for (const double kappa : {0.05, 1.0, 8.0}) {
    SCOPED_TRACE(kappa);
    const Scene scene = cluster({{2}, {300}, point_ion()}, 7, 1).with(&Settings::kappa, kappa);
    expect_term(scene, 1, reference::first_order_force(scene));
  }
}

// The paper's n, L <= 1 keeps the quadrupole that a sphere's own stress sees, and nmax 1 does not.
// They are the same for the permittivity at which no quadrupole is induced.
TEST(Paper, SecondOrderToDegreeOne) {
  for (const double kappa : {0.7, 3.0}) {
    SCOPED_TRACE(kappa);
    Scene scene = cluster(std::vector<Material>(5), 5, 2)
                      .with(&Settings::kappa, kappa)
                      .with(&Settings::nmax, 1);
    for (int i = 0; i < scene.size(); i++) {
      const double x = kappa * scene.radius(i);
      const auto ratio = static_cast<double>(reference::bessel_i(3, x) / reference::bessel_i(2, x));
      scene.materials[i].permittivity = scene.settings.dielectric * (1 + x * ratio / 2);
    }
    expect_term(scene, 2, reference::second_order_force(scene));
  }
}

TEST(Paper, SecondOrderOnAnIonAmongAnyDielectrics) {
  const Scene scene = cluster({{2}, {300}, {20}, {1}, point_ion()}, 5, 3).with(&Settings::nmax, 1);
  const Field term =
      solve(scene.with(&Settings::order, 2)).force - solve(scene.with(&Settings::order, 1)).force;
  EXPECT_LT(relative_error({term[4]}, {reference::second_order_force(scene).maxwell[4]}), 1e-11);
}

TEST(Paper, ZeroSaltSeriesForAnIonAndASphere) {
  for (const double ratio : {0.1, 15.0}) {
    const Scene empty = solvent(0, 40);
    const double radius = 1.3, distance = 2.1, ion = 0.8, charge = 1.5;
    double force = ion * charge;
    for (int m = 1; m <= 40; m++)
      force -= ion * ion * (ratio - 1) * m * (m + 1) / ((ratio + 1) * m + 1) *
               std::pow(radius / distance, 2 * m + 1);
    force *= empty.solvent_coulomb() / (distance * distance);
    const Material material{ratio * empty.settings.dielectric};
    const Scene scene =
        dimer(empty, {radius, charge, material}, {0, ion, point_ion()}, distance - radius);
    EXPECT_NEAR(repulsion(scene) / force, 1, 1e-11) << ratio;
  }
}

TEST(Paper, IonMoleculeLimit) {
  // The limit's own error is of order kappa a and (a / R)^2.
  const double kappa = 0.6, radius = 1e-3, distance = 1, x = kappa * distance;
  for (const double ratio : {0.1, 1.0, 15.0}) {
    const Scene empty = solvent(kappa, 4).with(&Settings::order, 2);
    const double attraction = empty.solvent_coulomb() * std::pow(radius, 3) * std::exp(-2 * x) *
                              (1 + x) *
                              ((ratio - 1) / (ratio + 2) * (2 + 2 * x + x * x) - x * x / 3);
    const Material material{ratio * empty.settings.dielectric};
    const Scene scene = dimer(empty, {radius, 0, material}, {0, 1, point_ion()}, distance - radius);
    EXPECT_NEAR(-repulsion(scene) / attraction, 1, 1e-4) << ratio;
  }
}

// ---- The paper's examples, in angstrom, e and kcal/mol ----

Scene physiological(double dielectric) {
  return solvent(1 / 8.071, 25)
      .with(&Settings::coulomb, 332.06371)
      .with(&Settings::dielectric, dielectric);
}

Scene like_charges(double distance) {
  Scene scene = physiological(2);
  scene.add({}, 350.0 / 11, 3, {80});
  scene.add({distance, 0, 0}, 35.0 / 11, 2, {80});
  return scene;
}

Scene opposite_charges(double distance) {
  Scene scene = physiological(80);
  scene.add({}, 350.0 / 11, 3, {2});
  scene.add({distance, 0, 0}, 35.0 / 11, -2, {3});
  scene.add({0, distance + 12, 0}, 35.0 / 11, -2, {3});
  return scene;
}

double outward_force(const Scene &scene, int order = all_orders) {
  return solve(scene.with(&Settings::order, order)).force[1].x;
}

// Where the force vanishes, between 36 and 50 angstrom.
double sign_change(Scene (*example)(double), int order) {
  double near = 36, far = 50;
  const double near_force = outward_force(example(near), order);
  while (far - near > 0.01) {
    const double middle = (near + far) / 2;
    (outward_force(example(middle), order) * near_force > 0 ? near : far) = middle;
  }
  return far;
}

// The forces at 36 angstrom come from a separate literal solver of the paper's equations.
TEST(Paper, LikeChargesAttractBelow45Angstrom) {
  EXPECT_NEAR(outward_force(like_charges(36), 1), 0.5381362375596519, 1e-10);
  EXPECT_NEAR(outward_force(like_charges(36), 2), -6.093068003316751, 1e-9);
  EXPECT_NEAR(outward_force(like_charges(36), 3), -5.975394997428046, 1e-9);
  EXPECT_NEAR(outward_force(like_charges(36), 4), -7.446822162397842, 1e-9);
  EXPECT_NEAR(outward_force(like_charges(36)), -7.748566117427357, 1e-9);
  EXPECT_NEAR(sign_change(like_charges, all_orders), 44.5, 0.5);
  EXPECT_NEAR(sign_change(like_charges, 2), 44.5, 0.5);
}

TEST(Paper, OppositeChargesRepelBelow44Angstrom) {
  EXPECT_NEAR(outward_force(opposite_charges(36), 1), -0.013437800557966097, 1e-11);
  EXPECT_NEAR(outward_force(opposite_charges(36), 2), 0.13460774790064656, 1e-10);
  EXPECT_NEAR(outward_force(opposite_charges(36), 4), 0.15160074554035902, 1e-10);
  EXPECT_NEAR(outward_force(opposite_charges(36)), 0.15356866152393223, 1e-10);
  EXPECT_NEAR(sign_change(opposite_charges, all_orders), 43.5, 0.5);
  EXPECT_NEAR(sign_change(opposite_charges, 2), 43.5, 0.5);
}

// ---- High degrees ----

TEST(HighDegree, SphereAndIonAtAnySalt) {
  for (const double kappa : {0.0, 1e-6, 0.02, 1.0, 30.0, 1000.0})
    for (const int nmax : {0, 3, 17, 64})
      for (const double permittivity : {0.5, 900.0}) {
        const Scene scene = dimer(solvent(kappa, nmax), {1, 2, {permittivity}},
                                  {0, -0.7, point_ion()}, 0.1 / (1 + kappa / 5));
        SCOPED_TRACE(Message() << "kappa " << kappa << " nmax " << nmax << " eps " << permittivity);
        expect_interaction(scene, reference::sphere_and_ion(scene), 1e-9);
      }
}

TEST(HighDegree, ImageChargesOnEveryInstructionSet) {
  const Scene scene = dimer(solvent(0, 64), {1, 2, {conductor}}, {0.8, -1, {conductor}}, 0.05);
  for (const polsphere_isa isa : instruction_sets()) {
    SCOPED_TRACE(polsphere_isa_name(isa));
    expect_interaction(scene.with(&Settings::isa, isa), reference::two_conductors(scene), 1e-9);
  }
}

TEST(HighDegree, ErrorFallsGeometricallyTowardImageCharges) {
  const Scene scene = dimer(solvent(0, 0), {1, 1, {conductor}}, {1, -1, {conductor}}, 0.1);
  const double exact = reference::two_conductors(scene).force;
  double previous = 1;
  for (const int nmax : {5, 10, 15, 21, 26, 33}) {
    const double error = std::abs(repulsion(scene.with(&Settings::nmax, nmax)) / exact - 1);
    EXPECT_LT(error, previous / 5) << "nmax " << nmax;
    previous = error;
  }
  EXPECT_LT(previous, 1e-7);
}

TEST(HighDegree, TraceOfSaltIsNoSalt) {
  const Scene scene = dimer(solvent(0, 64), {1, 2, {2}}, {0.2, 1, {conductor}}, 0.1);
  EXPECT_NEAR(repulsion(scene.with(&Settings::kappa, 1e-6)) / repulsion(scene), 1, 1e-10);
}

// Derjaguin's approximation is wrong by terms of order 1 / (kappa a).
TEST(HighDegree, ThinDoubleLayersFollowDerjaguin) {
  const double kappa = 100, gap = 1 / kappa, psi = 0.3;
  const Scene scene = dimer(solvent(kappa, 64), {1, 0, held_at(psi)}, {1, 0, held_at(psi)}, gap);
  const double plates =
      kappa * psi * psi / (2 * scene.solvent_coulomb() * (std::exp(kappa * gap) + 1));
  EXPECT_NEAR(repulsion(scene) / plates, 1, 2 / kappa);
  EXPECT_NEAR(repulsion(scene.with(&Settings::nmax, 56)) / repulsion(scene), 1, 1e-4);
}

TEST(HighDegree, MicronColloidsInBrineConvergeTowardDerjaguin) {
  const double kappa = 1000, gap = 2 / kappa;
  const Scene scene = dimer(solvent(kappa, 64), {1, 1, {2}}, {1, 1, {2}}, gap);
  const double plates = scene.solvent_coulomb() / (2 * kappa * (std::exp(kappa * gap) - 1));
  double previous = 1;
  for (const int nmax : {8, 32, 64}) {
    const double shortfall = 1 - repulsion(scene.with(&Settings::nmax, nmax)) / plates;
    EXPECT_GT(shortfall, 0) << "nmax " << nmax;
    EXPECT_LT(shortfall, previous) << "nmax " << nmax;
    previous = shortfall;
  }
  EXPECT_LT(previous, 0.03);
}

// ---- Surfaces ----

TEST(Surfaces, ConductorsFollowTheImageChargeSeries) {
  const Body isolated{1, 2, {conductor}}, small{0.4, 0.3, {conductor}},
      neutral{0.7, 0, {conductor}};
  const Body held{1.2, 0, held_at(0.2)}, held_lower{0.9, 0, held_at(0.05)},
      grounded{0.6, 0, held_at(0)};
  for (const auto &[first, second] : {std::pair{isolated, small},
                                      {isolated, neutral},
                                      {isolated, grounded},
                                      {held, held_lower},
                                      {held, small}}) {
    const Scene scene = dimer(solvent(0, 36), first, second, 0.3);
    SCOPED_TRACE(Message() << "radii " << first.radius << " and " << second.radius);
    expect_interaction(scene, reference::two_conductors(scene), 1e-9);
  }
}

TEST(Surfaces, StrongRegulationHoldsThePotential) {
  const double psi = 0.1, radius = 1.2;
  const Body other{0.8, -1, {2}};
  const Result held = solve(dimer(solvent(0.7, 8), {radius, 0, held_at(psi)}, other, 0.3));
  for (const double constant : {1e3, 1e6, 1e9}) {
    const double charge = 4 * pi * radius * radius * constant * psi;
    const Scene scene =
        dimer(solvent(0.7, 8), {radius, charge, regulated(3, constant)}, other, 0.3);
    EXPECT_LT(difference(solve(scene), held), 10 / constant) << constant;
  }
}

TEST(Surfaces, HighPermittivityIsAConductor) {
  EXPECT_LT(difference(solve(cluster({{1e13}}, 5, 4)), solve(cluster({{conductor}}, 5, 4))), 1e-10);
}

// ---- Patterns ----

// Without salt, a sphere of solvent is not there at all.
TEST(Patterns, PointChargesInSolventFollowCoulomb) {
  Scene scene = cluster({cloud(20)}, 3, 5, 0.8).with(&Settings::kappa, 0).with(&Settings::nmax, 24);
  Result exact{Field(3), Field(3)};
  const auto arm = [&](int i, const polsphere_point &point) {
    return rotate(scene.spheres[i].orientation,
                  {point.position[0], point.position[1], point.position[2]});
  };
  for (int i = 0; i < 3; i++)
    for (const int j : {(i + 1) % 3, (i + 2) % 3})
      for (const polsphere_point &own : scene.material(i).points)
        for (const polsphere_point &other : scene.material(j).points) {
          const Vec3 r =
              scene.spheres[i].position + arm(i, own) - scene.spheres[j].position - arm(j, other);
          const double energy = scene.solvent_coulomb() * own.charge * other.charge / length(r);
          exact.energy += energy / 2;
          exact.force[i] += energy / dot(r, r) * r;
          exact.torque[i] += energy / dot(r, r) * cross(arm(i, own), r);
        }
  const Result found = solve(scene);
  EXPECT_NEAR(found.energy / exact.energy, 1, 1e-10);
  EXPECT_LT(relative_error(found.force, exact.force), 1e-10);
  EXPECT_LT(relative_error(found.torque, exact.torque), 1e-10);
}

TEST(Patterns, DipolesInCavitiesFollowOnsager) {
  Scene scene =
      dimer(solvent(0, 3).with(&Settings::order, 1), {1, 0, dipolar(4)}, {0.7, 0, dipolar(4)}, 0.5);
  const Vec3 p = scene.spheres[0].dipole = {0.3, 1, -0.4},
             q = scene.spheres[1].dipole = {-0.8, 0.2, 0.5};
  const double out = scene.settings.dielectric, enhancement = 3 * out / (2 * out + 4);
  const Vec3 field = scene.solvent_coulomb() * enhancement * enhancement / std::pow(2.2, 3) *
                     (3 * dot(p, oblique) * oblique - p);
  const Result found = solve(scene);
  EXPECT_NEAR(found.energy / -dot(q, field), 1, 1e-12);
  EXPECT_LT(relative_error({found.torque[1]}, {cross(q, field)}), 1e-12);
}

TEST(Patterns, CapsThatCoverTheSphereAreAnEvenCharge) {
  Material even{4}, whole{4}, pieces{4};
  even.charge = 2;
  whole.caps = {cap(2, 180, {1, 1, 0})};
  pieces.caps = {cap(0.5, 60, {1, -2, 2}), cap(1.5, 120, {-1, 2, -2})};
  const Result expected = solve(cluster({even, cloud(3)}, 4, 6));
  EXPECT_LT(difference(solve(cluster({whole, cloud(3)}, 4, 6)), expected), 1e-11);
  EXPECT_LT(difference(solve(cluster({pieces, cloud(3)}, 4, 6)), expected), 1e-11);
}

TEST(Patterns, TinyCapIsAPointOnTheSurface) {
  Material cap{4, 1.0}, point{4, 1.0};
  cap.caps = {::cap(2, 1e-5, {2, -3, 6})};
  point.points = {{{oblique.x, oblique.y, oblique.z}, 2}};
  EXPECT_LT(difference(solve(cluster({cap, {2}}, 4, 7)), solve(cluster({point, {2}}, 4, 7))),
            1e-10);
}

TEST(Patterns, DirectionAloneOrientsAnAxialPattern) {
  const Scene turned = cluster({janus(3), {2}}, 7, 8);
  for (const Vec3 first : {Vec3{0, 0, 1}, Vec3{0, 0, -1}, Vec3{1e-9, 0, -1}}) {
    Scene scene = turned;
    scene.spheres[0].orientation = rotation(std::atan2(first.x, first.z) * Vec3{0, 1, 0});
    const Result expected = solve(scene);
    for (Sphere &sphere : scene.spheres) {
      sphere.dipole = 2.5 * rotate(sphere.orientation, {0, 0, 1});
      sphere.orientation = {0, {}};
    }
    scene.spheres[0].dipole = first;
    EXPECT_LT(difference(solve(scene), expected), 1e-11);
  }
}

} // namespace
