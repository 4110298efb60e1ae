// Many spheres under the nonlinear equation, and what it goes with.
#include <gmock/gmock.h>

#include <fstream>
#include <map>
#include <sstream>

#include "library/support/advised.h"
#include "library/support/allocations.h"
#include "library/support/boxed.h"
#include "library/support/real_surfaces.h"

namespace nonlinear {

using namespace real;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using testing::ThrowsMessage;

struct KnownLiquid {
  Scene scene;
  Field forces; // by finite elements
};

Vec3 mirrored(Vec3 v, int image, double about) {
  return {(image & 1) != 0 ? about - v.x : v.x, (image & 2) != 0 ? about - v.y : v.y,
          (image & 4) != 0 ? about - v.z : v.z};
}

KnownLiquid known_liquid(const std::string &wanted) {
  KnownLiquid liquid{electrolyte().with(&Settings::accuracy, 3e-3).with(&Settings::tol, 1e-6), {}};
  liquid.scene.settings.cutoff = 10 / kappa;
  liquid.scene.settings.smooth = 2 / kappa;
  std::ifstream file(POLSPHERE_SOURCE_DIR "/tests/library/reference/liquids.txt");
  for (std::string line, name; std::getline(file, line);) {
    double edge = 0, radius = 0, zeta = 0;
    Vec3 x, force;
    std::istringstream(line) >> name >> edge >> radius >> x.x >> x.y >> x.z >> zeta >> force.x >>
        force.y >> force.z;
    for (int image = 0; image < 8 && name == wanted; image++) {
      liquid.scene.cell = {Vec3{edge / kappa, 0, 0}, {0, edge / kappa, 0}, {0, 0, edge / kappa}};
      liquid.scene.add(1 / kappa * mirrored(x, image, edge), radius / kappa, 0,
                       surface(zeta, 1, 1e-6));
      liquid.forces.push_back(unit_force() * mirrored(force, image, 0));
    }
  }
  return liquid;
}

// With the error that each may have.
const std::map<std::string, double> liquids = {
    {"thin", 0.003}, {"medium", 0.01}, {"mixed", 0.01}, {"dilute", 0.01}, {"crowded", 0.05}};

TEST(NonlinearLiquid, IsNearFiniteElementsAndTheEstimateKnowsHowNear) {
  for (const auto &[name, allowed] : liquids) {
    const KnownLiquid liquid = known_liquid(name);
    SCOPED_TRACE(name);
    Solver solver(liquid.scene);
    const double error = relative_error(solver.compute().force, liquid.forces);
    EXPECT_LT(error, allowed);
    const polsphere_estimate parts = solver.estimate();
    const double estimate = std::hypot(parts.nonlinear, parts.degree);
    EXPECT_GT(estimate, error / 3);
    EXPECT_LT(estimate, error * 3);
  }
}

TEST(NonlinearLiquid, LeftLinearIsKnownToBeFarOff) {
  for (const auto &[name, allowed] : liquids) {
    const KnownLiquid liquid = known_liquid(name);
    Solver solver(liquid.scene.with(&Settings::nonlinear, POLSPHERE_NONLINEAR_NO));
    const double error = relative_error(solver.compute().force, liquid.forces);
    EXPECT_GT(error, 0.15);
    EXPECT_NEAR(std::log(solver.estimate().nonlinear / error), 0, std::log(3)) << name;
  }
}

TEST(NonlinearLiquid, IsTheSameWithAMesh) {
  const Scene plain = known_liquid("crowded").scene;
  Boxed ample(plain.with(&Settings::longrange, true)
                  .with(&Settings::cutoff, 3.5 / kappa)
                  .with(&Settings::smooth, 0.7 / kappa));
  EXPECT_LT(relative_error(ample.compute().force, solve(plain).force), 3e-3);
  polsphere_plan plan{};
  polsphere_prepare(ample.solver.handle(), &ample.system, &plan);
  EXPECT_GT(plan.splitting, 0);
}

Material charged_by(double charge) {
  Material material{0.6};
  material.bare = charge;
  return material;
}

// Every way to be corrected, beside a pattern, an ion and a linear charge, which stay linear.
Scene motley(double smallest_gap) {
  Material neutral{conductor};
  neutral.charge = 0;
  const std::vector<Material> materials =
      of_radius(0.9, {surface(3), charged_by(-9), ionizable(-30, 6.5, 10), neutral,
                      surface(1, 0, conductor), Material{3}, dipolar(2), point_ion()});
  Scene scene = cluster(materials, 10, 3, smallest_gap);
  scene.settings = electrolyte().with(&Settings::nmax, 3).settings;
  scene.settings.nonlinear = POLSPHERE_NONLINEAR_YES;
  scene.settings.cutoff = 1.2;
  scene.settings.smooth = 0.9;
  return scene;
}

TEST(NonlinearForce, IsTheGradientOfTheEnergy) {
  EXPECT_LT(gradient_error(motley(0.05)), 1e-6);
  Scene overlapping = motley(-0.01);
  overlapping.weight = some_weight;
  EXPECT_LT(gradient_error(overlapping, Mode::many_processes), 1e-5);
}

TEST(NonlinearForce, IsTheGradientAtEveryDepthOfAnOverlap) {
  for (const double gap : {-0.05, -0.3, -1.0, -3.0})
    EXPECT_LT(gradient_error(two({4, surface(3)}, {3, surface(2)}, gap)), 1e-5) << gap;
}

TEST(NonlinearForce, IsTheGradientInAPeriodicSpreadOfRadii) {
  Scene scene = crystal({surface(-2.5)}, 5, 2);
  const Settings box = scene.settings;
  scene.settings = electrolyte()
                       .with(&Settings::cutoff, box.cutoff)
                       .with(&Settings::smooth, box.smooth)
                       .settings;
  EXPECT_LT(gradient_error(scene, Mode::pairs_twice), 1e-6);
}

TEST(NonlinearForce, IsTheGradientInASlit) {
  Scene scene = electrolyte().with(&Settings::cutoff, 1.5).with(&Settings::smooth, 1.3);
  scene.add({0, 0, 1.1}, 1, 0, surface(2));
  scene.add({2.1, 0.3, 1.5}, 1, 0, surface(2));
  scene.add({0.9, 1.8, 0.799}, 0.8, 0, surface(-1, 0.5));
  scene.walls = {wall_of(surface(3, 0.6)), floor_at(2.7, conductor)};
  scene.walls[1].upper = true;
  EXPECT_LT(gradient_error(scene), 1e-5);
}

TEST(NonlinearForce, IsTheSameOnEveryProcessorAndAddsUpOverSpheres) {
  const Scene scene = motley(0.05);
  Solver solver(scene);
  const Result expected = solver.compute();
  double energy = 0, virial = 0;
  for (int i = 0; i < scene.size(); i++) {
    energy += expected.sphere_energy[i];
    virial += expected.sphere_virial[i][0];
  }
  EXPECT_NEAR(energy / expected.energy, 1, 1e-12);
  EXPECT_NEAR(virial / expected.virial[0], 1, 1e-12);
  for (const polsphere_isa isa : instruction_sets()) {
    solver.load(scene.with(&Settings::isa, isa).with(&Settings::threads, 3));
    EXPECT_LT(difference(solver.compute(), expected), 1e-10) << polsphere_isa_name(isa);
  }
}

TEST(NonlinearForce, GivesEachOfTwoEqualSpheresHalfOfTheEnergy) {
  const Result result = solve(two({3, surface(3)}, {3, surface(3)}, 0.3));
  EXPECT_NEAR(result.sphere_energy[0] / result.energy, 0.5, 1e-9);
}

Scene suspension_at(double zeta) {
  Scene scene = liquid({{surface(zeta)}, kappa, 2, 0.25, 0.05, 0.8});
  const Settings box = scene.settings;
  scene.settings =
      electrolyte().with(&Settings::accuracy, 1e-2).with(&Settings::tol, 1e-6).settings;
  scene.settings.cutoff = box.cutoff;
  scene.settings.smooth = box.smooth;
  return scene;
}

TEST(NonlinearTimesteps, KeepTheAccuracyInSinglePrecision) {
  const Scene start = suspension_at(2).with(&Settings::sweeps, 2);
  Solver solver(start, Mode::many_processes);
  solver.compute();
  const std::vector<Scene> path = trajectory(start, Motion::brownian, 6);
  Result last;
  for (const Scene &moved : path) last = solver.step(moved);
  EXPECT_GT(solver.host.single_exchanges, 0);
  const Result expected =
      solve(path.back().with(&Settings::sweeps, 0).with(&Settings::accuracy, 1e-3));
  EXPECT_LT(relative_error(last.force, expected.force), 1e-2);
  EXPECT_NEAR(last.energy / expected.energy, 1, 1e-2);
}

TEST(NonlinearTimesteps, AllocateNothingOnceSteady) {
  if (!can_count_allocations()) GTEST_SKIP() << "the C library cannot be watched";
  EXPECT_EQ(allocations_once_steady(suspension_at(2), Mode::one_process), 0);
}

// ---- What stays linear ----

TEST(NonlinearNo, IsTheLinearModelOfTheEffectiveCharges) {
  const Ball ball{4, surface(3)};
  Ball same{4, {ball.material.permittivity}};
  same.material.charge = alone(ball).effective;
  const Result linear = solve(two(same, same, 0.5));
  const Scene scene = two(ball, ball, 0.5);
  EXPECT_LT(difference(solve(scene.with(&Settings::nonlinear, POLSPHERE_NONLINEAR_NO)), linear),
            1e-7);
  EXPECT_GT(difference(solve(scene), linear), 0.3);
  EXPECT_LT(difference(solve(scene.with(&Settings::nmax, 40)), linear), 1e-3);
}

TEST(NonlinearAuto, LeavesSingleOrdersToTheLinearEquation) {
  const Scene scene = two({4, surface(3)}, {3, surface(-1)}, 0.5);
  Solver real(scene), linear(scene.with(&Settings::nonlinear, POLSPHERE_NONLINEAR_NO));
  for (const int order : {1, 2})
    EXPECT_LT(relative_error(real.vectors(POLSPHERE_MAXWELL, order),
                             linear.vectors(POLSPHERE_MAXWELL, order)),
              1e-12);
  const Field whole = real.compute().force;
  EXPECT_LT(relative_error(real.vectors(POLSPHERE_FORCE), whole), 1e-9);
  EXPECT_LT(
      relative_error(real.vectors(POLSPHERE_MAXWELL) + real.vectors(POLSPHERE_OSMOTIC), whole),
      1e-9);
}

TEST(NonlinearAuto, GivesALoneSphereItsEffectiveChargeAndFarField) {
  for (const Material &material : {surface(3), surface(3, 0), coated(surface(3, 0), 0.3, 0.1)}) {
    Scene scene = electrolyte();
    scene.add({}, 2 / kappa, 0, material);
    Solver solver(scene);
    const double charge = alone({2, material}).effective;
    EXPECT_NEAR(solver.scalars(POLSPHERE_CHARGE)[0] / charge, 1, 1e-6);
    const double far = scene.solvent_coulomb() * charge / 3 * std::exp(-3) / (5 / kappa);
    EXPECT_NEAR(solver.potential({{5 / kappa, 0, 0}})[0] / far, 1, 1e-6);
  }
}

TEST(NonlinearAuto, CorrectsASphereOnlyWhileItHasNoChargeOfItsOwn) {
  Material neutral{0.6};
  Scene scene = two({4, surface(4)}, {4, neutral}, 0.3);
  neutral.charge = 0;
  Solver solver(scene);
  const Result corrected = solver.compute();
  EXPECT_LT(difference(corrected, solve(two({4, surface(4)}, {4, neutral}, 0.3))), 1e-12);
  scene.spheres[1].charge = 1e-9;
  solver.host.load(scene);
  EXPECT_GT(difference(solver.compute(), corrected), 0.1);
}

TEST(NonlinearLimits, AreRefusedUnderYesAndLeftLinearUnderAuto) {
  Scene many = electrolyte().with(&Settings::accuracy, 0.1);
  for (int k = 0; k < 49; k++) many.add({3.0 * k, 0, 0}, 1, 0, surface(1 + 0.01 * k));
  const std::vector<std::pair<Scene, std::string>> cases = {
      {two({0.05, surface(2)}, {0.05, surface(2)}, 0.1), "kappa a = 0.05"},
      {two({3, surface(13)}, {3, surface(13)}, 1), "13 kT/e"},
      {two({3, surface(-9)}, {3, surface(-9)}, 1, electrolyte(3, 1)), "up to 8 in this salt"},
      {many, "kinds for which"}};
  for (const auto &[scene, reason] : cases) {
    const Scene &given = scene;
    EXPECT_THAT([&] { solve(given.with(&Settings::nonlinear, POLSPHERE_NONLINEAR_YES)); },
                ThrowsMessage<Failure>(AllOf(HasSubstr(reason), HasSubstr("use nonlinear auto"))));
    EXPECT_LT(
        difference(solve(scene), solve(scene.with(&Settings::nonlinear, POLSPHERE_NONLINEAR_NO))),
        1e-12);
    EXPECT_THAT(Advised(scene).at(POLSPHERE_AT_PLAN),
                AllOf(HasSubstr(reason), HasSubstr("stay linear")));
  }
}

TEST(NonlinearYes, BringsContactsOrSaysWhyNot) {
  const Scene scene = two({4, surface(3)}, {4, surface(3)}, 0.5)
                          .with(&Settings::nonlinear, POLSPHERE_NONLINEAR_YES);
  EXPECT_LT(difference(solve(scene.with(&Settings::nmax, 2)), solve(scene)), 1e-3);
  EXPECT_THAT([&] { solve(scene.with(&Settings::order, 2)); },
              ThrowsMessage<Failure>(HasSubstr("order 2 cannot take nonlinear yes")));
  EXPECT_THAT([&] { solve(scene.with(&Settings::contact, POLSPHERE_CONTACT_NO)); },
              ThrowsMessage<Failure>(HasSubstr("contact no cannot take nonlinear yes")));
  EXPECT_FALSE(Solver(scene.with(&Settings::kappa, 0)).plan().nonlinear);
}

// ---- Advice ----

TEST(NonlinearAdvice, NeverLeadsToTheLinearEquationAlone) {
  const Scene scene = two({10, surface(2)}, {10, surface(2)}, 0.5);
  const Scene dlvo = scene.with(&Settings::order, 1).with(&Settings::nmax, 4);
  EXPECT_THAT(Advised(dlvo).at(POLSPHERE_AT_ESTIMATE),
              AllOf(HasSubstr("remove order 1, nmax 4"), Not(HasSubstr("use order inf"))));
  EXPECT_THAT(Advised(scene.with(&Settings::nmax, 2)).at(POLSPHERE_AT_ESTIMATE),
              AllOf(HasSubstr("remove nmax 2"), Not(HasSubstr("use nmax"))));
  EXPECT_EQ(Advised(scene).at(POLSPHERE_AT_ESTIMATE), "");

  Ball linear{10, {0.6}};
  linear.material.charge = alone({10, surface(2)}).effective;
  Advised by_charge(two(linear, linear, 0.5).with(&Settings::order, 1));
  by_charge.style.temperature = 0.6;
  EXPECT_THAT(by_charge.at(POLSPHERE_AT_ESTIMATE), HasSubstr("needs zeta or bare too"));
}

TEST(NonlinearAdvice, NamesThePairsThatStayLinearAndHowFarOffTheyAre) {
  Material pattern = janus(0.6);
  Advised advised(two({2.5, surface(3)}, {2.5, pattern}, 0.3));
  EXPECT_THAT(advised.at(POLSPHERE_AT_PLAN), HasSubstr("but those with material 1 stay linear"));
  EXPECT_THAT(advised.at(POLSPHERE_AT_ESTIMATE),
              AllOf(HasSubstr("material 0 and material 1 stay linear"), HasSubstr("% too"),
                    HasSubstr("a pattern has no nonlinear model")));
  const Scene distant = two({10, surface(2)}, {10, surface(2)}, 8).with(&Settings::nmax, 8);
  EXPECT_EQ(Advised(distant).at(POLSPHERE_AT_ESTIMATE), "");
}

TEST(NonlinearAdvice, WarnsWhereThePotentialStaysHighBetweenTheSpheres) {
  Scene scene = known_liquid("crowded").scene;
  for (Material &material : scene.materials) material.zeta = 4 * volt;
  const auto warning = HasSubstr("potential between the spheres");
  EXPECT_THAT(Advised(scene).at(POLSPHERE_AT_ESTIMATE), warning);
  for (const char *name : {"thin", "medium", "dilute"})
    EXPECT_THAT(Advised(known_liquid(name).scene).at(POLSPHERE_AT_ESTIMATE), Not(warning));
}

} // namespace nonlinear
