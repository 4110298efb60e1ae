// The columns of polsphere_analyze(), and the potential at points.
#include <gtest/gtest.h>

#include "library/reference/reference.h"
#include "library/support/errors.h"

namespace {

using testing::Message;

// ---- Columns ----

TEST(Columns, MaxwellAndOsmoticPartsFollowTheStressTensor) {
  for (const auto &[kappa, nmax] : {std::pair{0.7, 4}, {0.0, 3}, {6.0, 5}, {0.7, 0}}) {
    const Scene scene =
        cluster(all_materials(), 9, 1).with(&Settings::kappa, kappa).with(&Settings::nmax, nmax);
    const reference::Solution solution(scene);
    Solver solver(scene, Mode::many_processes);
    for (const int order : {1, 2, 3, 5, all_orders}) {
      SCOPED_TRACE(Message() << "kappa " << kappa << " nmax " << nmax << " order " << order);
      const auto [maxwell, osmotic] = solution.parts(order);
      const double tolerance = 1e-10 * norm(maxwell);
      EXPECT_LT(norm(solver.vectors(POLSPHERE_MAXWELL, order) - maxwell), tolerance);
      EXPECT_LT(norm(solver.vectors(POLSPHERE_OSMOTIC, order) - osmotic), tolerance);
      EXPECT_LT(norm(solver.vectors(POLSPHERE_FORCE, order) - maxwell - osmotic), tolerance);
    }
  }
}

TEST(Columns, PartsAndOrdersAddUpWithSwitchesAndOverlaps) {
  const Scene periodic = crystal(all_materials(), 9, 2);
  for (const Scene &scene :
       {periodic, periodic.with(&Settings::accuracy, 1e-2), cluster(all_materials(), 9, 2, -0.5)})
    for (const Mode mode : {Mode::one_process, Mode::pairs_twice}) {
      // The order of a column need not be that of the settings.
      Solver solver(scene.with(&Settings::order, 2), mode);
      const auto parts = [&](int order) {
        return solver.vectors(POLSPHERE_MAXWELL, order) + solver.vectors(POLSPHERE_OSMOTIC, order);
      };
      EXPECT_LT(relative_error(parts(all_orders), solve(scene).force), 1e-10);
      EXPECT_LT(relative_error(parts(1) + solver.vectors(POLSPHERE_FORCE, 2) + parts(3),
                               solve(scene.with(&Settings::order, 3)).force),
                1e-10);
    }
}

TEST(Columns, StandSideBySide) {
  Solver solver(cluster(all_materials(), 9, 3));
  const std::vector<polsphere_column> columns{
      {POLSPHERE_OSMOTIC, 2}, {POLSPHERE_CHARGE, 0},  {POLSPHERE_FORCE, all_orders},
      {POLSPHERE_DIPOLE, 0},  {POLSPHERE_MAXWELL, 1}, {POLSPHERE_POTENTIAL, 0}};
  const std::vector<double> table = solver.table(columns);
  ASSERT_EQ(table.size(), 9 * 14);
  int offset = 0;
  for (const polsphere_column &column : columns) {
    const int width = polsphere_quantity_width(column.quantity);
    std::vector<double> slice(9 * width);
    for (int k = 0; k < 9 * width; k++) slice[k] = table[k / width * 14 + offset + k % width];
    EXPECT_LT(difference(slice, solver.table({column})), 1e-10) << "at " << offset;
    offset += width;
  }
}

TEST(Columns, PotentialIsTheMeanOverTheSurface) {
  for (const Scene &scene :
       {cluster({{2}, {conductor}, cloud(4), held_at(0.08), regulated(3, 1.5)}, 6, 4),
        crystal({{2}, janus(300)}, 3, 5).with(&Settings::nmax, 3)})
    EXPECT_LT(difference(Solver(scene).scalars(POLSPHERE_POTENTIAL),
                         reference::Solution(scene).mean_potentials()),
              1e-10);
}

TEST(Columns, NeutralPointIonIsAProbe) {
  Scene scene = cluster(all_materials(), 9, 6).with(&Settings::nmax, 6);
  const Vec3 place = scene.spheres[3].position;
  scene.spheres[3].charge = 0;
  const double probed = Solver(scene).scalars(POLSPHERE_POTENTIAL)[3];
  scene.spheres.erase(scene.spheres.begin() + 3);
  EXPECT_NEAR(probed / Solver(scene).potential({place})[0], 1, 1e-10);
}

TEST(Columns, ChargeIsFixedOrRegulated) {
  const Scene scene = cluster({{2}, {conductor}, point_ion(), patchy(3), regulated(3, 1.5)}, 5, 7);
  Solver solver(scene);
  const double area = 4 * pi * std::pow(scene.radius(4), 2);
  const double released = 1.5 * area * solver.scalars(POLSPHERE_POTENTIAL)[4];
  const std::vector<Sphere> &spheres = scene.spheres;
  EXPECT_LT(difference(solver.scalars(POLSPHERE_CHARGE),
                       {spheres[0].charge, spheres[1].charge, spheres[2].charge, -1 + 1.2 + 0.7,
                        spheres[4].charge - released}),
            1e-10);
}

TEST(Columns, HeldSphereCarriesTheChargeThatKeepsItsPotential) {
  Scene scene = cluster({held_at(0.3), {2}, cloud(3)}, 3, 8);
  scene.spheres[0].charge = Solver(scene).scalars(POLSPHERE_CHARGE)[0];
  scene.materials[0] = {conductor};
  EXPECT_NEAR(Solver(scene).scalars(POLSPHERE_POTENTIAL)[0], 0.3, 1e-10);
}

TEST(Columns, InducedDipoleFollowsClausiusMossotti) {
  const double radius = 1.2, distance = 3, out = solvent(0, 4).settings.dielectric;
  for (const double in : {2.0, 300.0, conductor}) {
    const Scene scene =
        dimer(solvent(0, 4), {radius, 0, {in}}, {0, 2, point_ion()}, distance - radius);
    const double factor = in == conductor ? 1 : (in - out) / (in + 2 * out);
    const Vec3 induced = -factor * std::pow(radius, 3) * 2 / (distance * distance) * oblique;
    EXPECT_LT(relative_error(Solver(scene).vectors(POLSPHERE_DIPOLE), {induced, {}}), 1e-10) << in;
  }
}

TEST(Columns, DipoleOfASphereOfSolventIsThatOfItsCharges) {
  const Scene scene = cluster({cloud(20), dipolar(20)}, 2, 9);
  Vec3 moment;
  for (const auto &[r, charge] : scene.material(0).points)
    moment += charge * Vec3{r[0], r[1], r[2]};
  const Field expected{rotate(scene.spheres[0].orientation, moment), scene.spheres[1].dipole};
  EXPECT_LT(relative_error(Solver(scene).vectors(POLSPHERE_DIPOLE), expected), 1e-10);
}

// ---- The potential at points ----

TEST(Potential, AroundOneSphereIsDebyeHueckel) {
  for (const double kappa : {0.0, 0.7, 1000.0}) {
    Scene scene = solvent(kappa, 4);
    const Vec3 centre{1, 2, 3};
    const double radius = 1.3, far = radius + 1 / (1 + kappa);
    scene.add(centre, radius, 2, {5});
    const double surface = scene.solvent_coulomb() * 2 / (radius * (1 + kappa * radius));
    const Field points{centre, centre + 0.5 * oblique, centre + radius * oblique,
                       centre + far * oblique};
    const double outside = surface * radius / far * std::exp(-kappa * (far - radius));
    EXPECT_LT(difference(Solver(scene).potential(points), {surface, surface, surface, outside}),
              1e-11)
        << kappa;
  }
}

// Values and outward slopes on one side of a surface, extrapolated from three points on each ray.
struct Side {
  std::vector<double> value, slope;

  Side(Solver &solver, const Sphere &sphere, const Field &rays, double step) {
    Field points;
    for (const Vec3 ray : rays)
      for (const int k : {1, 2, 3})
        points.push_back(sphere.position + (sphere.radius + k * step) * ray);
    const std::vector<double> f = solver.potential(points);
    for (std::size_t k = 0; k < f.size(); k += 3) {
      value.push_back(3 * f[k] - 3 * f[k + 1] + f[k + 2]);
      slope.push_back((-2.5 * f[k] + 4 * f[k + 1] - 1.5 * f[k + 2]) / step);
    }
  }
};

void expect_boundary_conditions(const Scene &scene, double tolerance) {
  Solver solver(scene);
  Random random(1);
  const Field rays{oblique, -1 * oblique, random.direction(), random.direction(), {0, 0, 1}};
  const double step = 1e-5 / (1 + scene.settings.kappa),
               eps0 = 1 / (4 * pi * scene.settings.coulomb);
  for (int i = 0; i < scene.size(); i++) {
    SCOPED_TRACE(Message() << "sphere " << i);
    const Sphere &sphere = scene.spheres[i];
    const Material &material = scene.material(i);
    if (sphere.radius == 0) continue;
    const Side in(solver, sphere, rays, -step), out(solver, sphere, rays, step);
    EXPECT_LT(difference(in.value, out.value), tolerance);
    std::vector<double> found, expected;
    for (std::size_t k = 0; k < rays.size(); k++) {
      const double even_charge = material.points.empty() ? sphere.charge : 0;
      const double sigma = even_charge / (4 * pi * sphere.radius * sphere.radius) -
                           material.regulation * out.value[k];
      const bool equipotential = material.potential || material.permittivity == conductor;
      found.push_back(equipotential ? out.value[k] : scene.settings.dielectric * out.slope[k]);
      expected.push_back(equipotential ? material.potential.value_or(in.value[0])
                                       : material.permittivity * in.slope[k] - sigma / eps0);
    }
    EXPECT_LT(difference(found, expected), tolerance);
  }
}

TEST(Potential, MeetsEveryBoundaryCondition) {
  const std::vector<Material> materials{
      {2}, {conductor}, cloud(4), held_at(0.08), regulated(3, 1.5), dipolar(50), point_ion()};
  for (const double kappa : {0.0, 1.5}) {
    Scene scene =
        cluster(materials, 7, 10, 1.2).with(&Settings::kappa, kappa).with(&Settings::nmax, 30);
    scene.spheres[2].radius = std::max(scene.spheres[2].radius, 1.0);
    expect_boundary_conditions(scene, 1e-6);
  }
}

TEST(Potential, MeetsTheBoundaryConditionsOfThinLayersAtTheHighestDegree) {
  expect_boundary_conditions(dimer(solvent(40, 64), {1, 30, {2}}, {0.9, 0, held_at(0.05)}, 0.05),
                             1e-6);
}

TEST(Potential, ObeysLaplaceInsideAndDebyeHueckelOutside) {
  const Scene scene = dimer(solvent(0.9, 8), {1, 0, cloud(4)}, {0.8, 1, {conductor}}, 0.6);
  Solver solver(scene);
  const double step = 1e-3;
  for (const auto &[distance, kappa] : {std::pair{0.85, 0.0}, {1.3, 0.9}, {-2.0, 0.9}}) {
    const Vec3 point = distance * oblique;
    Field points{point};
    for (const Vec3 axis : {Vec3{step, 0, 0}, Vec3{0, step, 0}, Vec3{0, 0, step}})
      points.insert(points.end(), {point + axis, point - axis});
    const std::vector<double> f = solver.potential(points);
    const double laplacian = (f[1] + f[2] + f[3] + f[4] + f[5] + f[6] - 6 * f[0]) / (step * step);
    EXPECT_NEAR(laplacian / f[0], kappa * kappa, 1e-3) << distance;
  }
}

TEST(Potential, OnAPointChargeIsThatOfEverythingElse) {
  Scene scene = solvent(0.7, 6);
  scene.add({}, 1, 0, cloud(4));
  scene.add({0, 3, 0}, 0, 2, point_ion());
  const double step = 1e-4;
  const auto own = [&](double charge, double permittivity, double kappa) {
    return scene.settings.coulomb * charge * std::exp(-kappa * step) / (permittivity * step);
  };
  for (const auto &[place, singular] :
       {std::pair{Vec3{0, 0, -0.5}, own(0.8, 4, 0)}, {Vec3{0, 3, 0}, own(2, 20, 0.7)}}) {
    const std::vector<double> f =
        Solver(scene).potential({place, place + step * oblique, place - step * oblique});
    EXPECT_NEAR(f[0], (f[1] + f[2]) / 2 - singular, 1e-6);
  }
}

TEST(Potential, RepeatsWithThePeriodicBox) {
  const Scene scene = crystal({{2}, cloud(3)}, 3, 11);
  const Vec3 edge = (*scene.cell)[0], inside = scene.spheres[1].position + 0.1 * oblique;
  const std::vector<double> f =
      Solver(scene).potential({0.5 * edge, -0.5 * edge, inside, inside + edge});
  EXPECT_NEAR(f[0] / f[1], 1, 0.02);
  EXPECT_NEAR(f[2] / f[3], 1, 1e-10);
}

} // namespace
