// Two bodies under the nonlinear equation: against its limits, and against other solvers.
#include <gmock/gmock.h>

#include "library/reference/plates.h"
#include "library/support/real_surfaces.h"

extern "C" {
#include "terms/nonlinear/dimer.h"
}

namespace nonlinear_pair {

using namespace real;

const Scene linear = electrolyte().with(&Settings::nonlinear, POLSPHERE_NONLINEAR_NO);

// The grid's own linear solution, which the correction subtracts, against that of the multipoles.
TEST(LinearLimit, TheGridAgreesWithTheMultipolesOnEveryKindOfSurface) {
  Material regulated = surface(-0.7);
  regulated.regulation = 3 * unit_capacitance();
  const std::vector<std::pair<Ball, Ball>> pairs = {
      {{0.1, surface(1)}, {0.3, surface(0.5, 1, 1.4)}},
      {{300, surface(1, 1, conductor)}, {1000, surface(-0.3, 1, conductor)}},
      {{0.2, surface(1)}, {30, surface(0, 1, conductor)}},
      {{4, coated(surface(1, 1, conductor), 0.05, 0.03)}, {6, coated(regulated, 1, 0.5)}}};
  const std::vector<double> gaps = {3, 0.5, 0.05};
  for (const auto &[first, second] : pairs) {
    const Scene scene = two(first, second, 1, linear.with(&Settings::accuracy, 3e-4));
    const polsphere_material lent[2] = {lend(first.material), lend(second.material)};
    const ps_real_body bodies[2] = {ps_body_of_sphere(&scene.settings, &lent[0], scene.radius(0)),
                                    ps_body_of_sphere(&scene.settings, &lent[1], scene.radius(1))};
    ps_fault fault{};
    std::vector<double> on_grid(gaps.size());
    ps_solve_dimer(&fault, bodies, PS_LINEAR, 3, gaps.data(), on_grid.data());
    EXPECT_LT(worst_ratio(on_grid, forces_at(scene, gaps)), 3e-4) << first.kappa_a;
  }
}

TEST(LinearLimit, IsApproachedAsTheSquareOfThePotential) {
  const auto excess = [](double zeta) {
    const Ball first{3, surface(zeta)}, second{5, surface(0.7 * zeta)};
    return forces_at(two(first, second, 1), {0.7})[0] /
               forces_at(two(first, second, 1, linear), {0.7})[0] -
           1;
  };
  EXPECT_NEAR(excess(1e-6), 0, 1e-6);
  EXPECT_LT(excess(0.1), -1e-3);
  EXPECT_NEAR(excess(0.1) / excess(0.05), 4, 0.05);
}

// At this size the curvature changes the force by under 1e-4.
constexpr double large = 3e5;

std::vector<double> by_derjaguin(double radius, plates::Salt salt, const plates::Charging &charging,
                                 const std::vector<double> &gaps) {
  std::vector<double> forces;
  forces.reserve(gaps.size());
  for (const double gap : gaps) forces.push_back(2 * pi * radius * energy(salt, charging, gap));
  return forces;
}

plates::Charging regulating(plates::Salt salt, double zeta, double p) {
  const double diffuse = (salt.density(zeta + 1e-5) - salt.density(zeta - 1e-5)) / 2e-5;
  const double capacitance = diffuse * (1 - p) / std::max(p, 1e-8);
  return [=](double y) { return salt.density(zeta) - capacitance * (y - zeta); };
}

TEST(DerjaguinsLimit, HoldsBetweenGouyChapmanPlatesUpTo200Millivolts) {
  const std::vector<double> gaps = {0.05, 0.3, 1, 2.5, 6};
  struct Case {
    int cations, anions;
    double zeta, p;
  };
  for (const auto &[cations, anions, zeta, p] : {Case{1, 1, -1, 1},
                                                 {1, 1, 7.8, 1},
                                                 {1, 1, -3, 0.4},
                                                 {1, 1, 4, 0},
                                                 {2, 1, -3, 1},
                                                 {2, 1, 3, 0.7}}) {
    const plates::Salt salt{1.0 * cations, 1.0 * anions};
    const Ball ball{large, surface(zeta, p, 1e-6)};
    EXPECT_LT(worst_ratio(forces_at(two(ball, ball, 1, electrolyte(cations, anions)), gaps),
                          by_derjaguin(large / 2, salt, regulating(salt, zeta, p), gaps)),
              1e-3)
        << cations << ":" << anions << ", zeta " << zeta << ", p " << p;
  }
}

TEST(DerjaguinsLimit, HoldsForGroupsOnASphereAndOnAWall) {
  const double sites = 300, pK = 7, stern = 40;
  const plates::Charging mass_action = [=](double y) {
    return plates::bisect(
        [=](double density) {
          return density + sites / (1 + std::pow(10, pK - pH) * std::exp(-y - density / stern));
        },
        -sites, 0);
  };
  const double gap = 0.4;
  const double expected = by_derjaguin(large, {}, mass_action, {gap})[0];
  const Ball ball{large, ionizable(-sites, pK, stern)};
  EXPECT_NEAR(2 * forces_at(two(ball, ball, 1), {gap})[0] / expected, 1, 1e-3);

  Scene scene = electrolyte();
  scene.add({0, 0, (large + gap) / kappa}, large / kappa, 0, ball.material);
  scene.walls = {wall_of(ball.material)};
  const Result result = solve(scene);
  EXPECT_NEAR(result.force[0].z / unit_force() / expected, 1, 1e-3);
  EXPECT_NEAR(result.wall_force[0] / result.force[0].z, -1, 1e-12);
}

// From finite volumes on two grids, extrapolated, which are good to 5e-4.
TEST(FiniteVolumes, AgreeWhereTheCurvatureMatters) {
  const std::vector<double> gaps = {3, 0.5, 0.05};
  const auto check = [&](const Ball &first, const Ball &second,
                         const std::vector<double> &expected) {
    EXPECT_LT(worst_ratio(forces_at(two(first, second, 1), gaps), expected), 1e-3) << first.kappa_a;
  };
  check({0.1, surface(4)}, {0.1, surface(4)}, {0.0395562, 3.96744, 40.7162});
  check({5, surface(2.3, 0, conductor)}, {8, surface(1, 0, conductor)},
        {3.27167, 18.7124, -257.503});
  check({20, surface(2)}, {28, surface(-1.8)}, {-22.7428, -242.742, -305.476});
  check({10, surface(4)}, {10, Material{0.6}}, {0.461565, 94.7932, 503.305});
}

TEST(AWall, IsTheLimitOfALargeSphere) {
  const Ball ball{2, surface(3, 0.8, 1.4)};
  polsphere_wall of_given_charge = floor_at(0, 0.6);
  of_given_charge.has_bare = true;
  of_given_charge.bare = 2 * std::sinh(-2.0 / 2) * unit_density();
  const std::vector<std::pair<polsphere_wall, Material>> walls = {
      {of_given_charge, surface(-2)},
      {wall_of(surface(1.5, 0)), surface(1.5, 0)},
      {floor_at(0, 0.6), surface(0)},
      {floor_at(0, conductor), surface(0, 0)}};
  for (const auto &[wall, like] : walls) {
    Scene scene = electrolyte();
    scene.add({0, 0, (ball.kappa_a + 0.6) / kappa}, ball.kappa_a / kappa, 0, ball.material);
    scene.walls = {wall};
    const polsphere_material lent[2] = {lend(ball.material), lend(like)};
    const ps_real_body bodies[2] = {ps_body_of_sphere(&scene.settings, &lent[0], scene.radius(0)),
                                    ps_body_of_sphere(&scene.settings, &lent[1], 1e6)};
    ps_fault fault{};
    const double gap = 0.6;
    double expected = 0;
    ps_solve_dimer(&fault, bodies, PS_NONLINEAR, 1, &gap, &expected);
    EXPECT_NEAR(solve(scene).force[0].z / unit_force() / expected, 1, 1e-3) << *like.zeta;
  }
}

TEST(AMetalWall, AttractsAsTheMirrorImageOfOppositeChargeWould) {
  Scene scene = electrolyte();
  scene.add({0, 0, 4.3 / kappa}, 4 / kappa, 0, surface(3));
  scene.walls = {floor_at(0, conductor)};
  const double image = forces_at(two({4, surface(3)}, {4, surface(-3)}, 1), {0.6})[0];
  EXPECT_NEAR(solve(scene).force[0].z / unit_force() / image, 1, 1e-3);
}

// Spheres far away widen the spread of their material's radii.
TEST(ASpreadOfRadii, GivesTheForceOfTablesMadeForThePair) {
  Material charged{0.6};
  charged.bare = alone({2, surface(2)}).bare;
  const std::vector<double> gaps = {0.1, 0.5, 2};
  for (const Material &material :
       {surface(4), charged, coated(ionizable(-20, 6.5, 10), 0.1, 0.5)}) {
    const Scene pair = two({1.73, material}, {2.21, material}, 1);
    Scene spread = pair;
    spread.spheres[1].material = 0;
    spread.materials.resize(1);
    spread.spheres.push_back({{90, 0, 0}, 1.6 / kappa});
    spread.spheres.push_back({{0, 90, 0}, 2.5 / kappa});
    EXPECT_LT(worst_ratio(forces_at(spread, gaps), forces_at(pair, gaps)), 2e-3);
  }
}

TEST(ARisingKappa, GivesTheForceOfAFreshStart) {
  Material charged{0.6};
  charged.bare = alone({4, surface(3)}).bare;
  Scene scene = two({4, charged}, {6, ionizable(-100, 7, 40)}, 0.5);
  Solver solver(scene);
  for (int step = 0; step <= 12; step++) {
    scene.settings.kappa = kappa * std::pow(1.03, step);
    solver.check(polsphere_configure(solver.handle(), &scene.settings));
    const Result result = solver.compute();
    if (step % 3 == 0) {
      EXPECT_LT(difference(result, solve(scene)), 1e-3) << step;
    }
  }
}

TEST(ANewAcidityOrWall, GivesTheForceOfAFreshStart) {
  Scene scene = electrolyte();
  scene.add({0, 0, 4.5 / kappa}, 4 / kappa, 0, ionizable(-100, 7, 40));
  scene.walls = {wall_of(surface(-3))};
  Solver solver(scene);
  solver.compute();
  scene.settings.pH += 1;
  solver.check(polsphere_configure(solver.handle(), &scene.settings));
  EXPECT_LT(difference(solver.compute(), solve(scene)), 1e-9);
  scene.walls[0].zeta /= 2;
  solver.check(polsphere_set_walls(solver.handle(), 1, scene.walls.data()));
  EXPECT_LT(difference(solver.compute(), solve(scene)), 1e-9);
}

TEST(Contact, IsPassedWithoutAJumpInTheForceOrTheEnergy) {
  for (const Ball &other : {Ball{5, surface(3)}, Ball{2, surface(-2, 0.5)}}) {
    Scene scene = two({5, surface(3)}, other, 1e-9);
    Solver solver(scene);
    const Result outside = solver.compute();
    scene.spheres[1].position += -2e-9 / kappa * oblique;
    solver.host.load(scene);
    EXPECT_LT(difference(solver.compute(), outside), 1e-5);
  }
}

} // namespace nonlinear_pair
