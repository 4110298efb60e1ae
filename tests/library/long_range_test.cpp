// The sum over all periodic images: against Madelung's constants, direct sums and itself.
#include <gmock/gmock.h>

#include <numeric>
#include <utility>

#include "library/support/errors.h"

#ifdef POLSPHERE_HAVE_FFT
namespace long_range {

using testing::HasSubstr;

Scene ionic_lattice(const std::array<Vec3, 3> &cell, Vec3 second, double charge) {
  Scene scene = solvent(0, 0);
  scene.cell = cell;
  scene.add({0.1, 0.2, 0.05}, 0, 1, point_ion());
  scene.add(Vec3{0.1, 0.2, 0.05} + second, 0, charge, point_ion());
  return scene;
}

const std::array<Vec3, 3> cube{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

TEST(LongRange, MadelungConstants) {
  const double sphere_of_one_ion = std::cbrt(3 / (8 * M_PI));
  const std::vector<std::pair<Scene, double>> lattices{
      {ionic_lattice({{{1, 1, 0}, {0, 1, 1}, {1, 0, 1}}}, {1, 0, 0}, -1), -1.747564594633},
      {ionic_lattice(cube, {0.5, 0.5, 0.5}, -1), -1.762674773071 / std::sqrt(0.75)},
      {ionic_lattice(cube, {0.5, 0.5, 0.5}, 1), -2 * 0.895929255682 / sphere_of_one_ion}};
  for (const auto &[lattice, energy] : lattices)
    for (const double cutoff : {0.7, 2.0}) {
      const Result found = solve(summed(lattice, 0, cutoff, 1e-7));
      EXPECT_NEAR(found.energy / lattice.solvent_coulomb(), energy, 1e-6) << cutoff;
      EXPECT_NEAR((found.virial[0] + found.virial[1] + found.virial[2]) / found.energy, 1, 1e-5);
      EXPECT_EQ(found.report.net_charge, 1 + lattice.spheres[1].charge);
    }
}

// Lorentz's field is all that a dipole feels on a cubic lattice with a conducting boundary.
TEST(LongRange, DipolesOnACubicLattice) {
  Scene scene = solvent(0, 1);
  scene.cell = cube;
  scene.add({0.3, 0.1, 0.7}, 0.2, 0, dipolar(scene.settings.dielectric));
  scene.spheres[0].dipole = oblique;
  EXPECT_NEAR(solve(summed(scene, 0, 1, 1e-6)).energy / scene.solvent_coulomb(), -2 * M_PI / 3,
              1e-5);
}

TEST(LongRange, WithSaltEqualsALongDirectSum) {
  const Scene box = crystal(all_materials(), 12, 1).with(&Settings::nmax, 3);
  for (const int order : {1, 2, 3, 4, all_orders}) {
    Scene direct = box.with(&Settings::order, order).with(&Settings::kappa, 0.5);
    direct.settings.cutoff = 28;
    direct.settings.smooth = 0;
    const Scene mesh = summed(direct, 0.5, 7, 1e-4);
    ASSERT_GT(Solver(mesh).plan().splitting, 0);
    EXPECT_LT(difference(solve(mesh), solve(direct)), 1e-4) << order;
  }
}

TEST(LongRange, WithContactsEqualsALongDirectSum) {
  Scene direct = converging(crystal({{2}, {200}}, 6, 2), 3e-3).with(&Settings::kappa, 0.3);
  direct.settings.cutoff = 36;
  direct.settings.tol = 1e-6;
  const Scene mesh = summed(direct, 0.3, 5, 3e-3);
  ASSERT_TRUE(Solver(mesh).plan().contact);
  EXPECT_LT(difference(solve(mesh), solve(direct)), 3e-3);
}

// With every degree on the mesh nothing else depends on the cutoff.
TEST(LongRange, TheSplittingDoesNotMatter) {
  for (const int nmax : {1, 2, 3, 4}) {
    const Scene box = crystal(insulators(), 7, nmax).with(&Settings::nmax, nmax);
    Solver near(summed(box, 0, 4, 1e-6)), far(summed(box, 0, 8, 1e-6));
    ASSERT_EQ(far.plan().mesh_degree, nmax);
    ASSERT_GT(near.plan().splitting, 1.5 * far.plan().splitting);
    EXPECT_LT(difference(near.compute(), far.compute()), 1e-6) << nmax;
  }
}

TEST(LongRange, ForceTorqueAndVirialAreGradients) {
  for (const double kappa : {0.0, 0.1})
    for (const int order : {1, 2, 3, all_orders}) {
      Scene box = crystal(order == 2 ? uniform_materials() : insulators(), 7, 3);
      box.settings.order = order;
      box.settings.nmax = 2;
      box.weight = some_weight;
      EXPECT_LT(gradient_error(summed(box, kappa, 4, 1e-3)), 1e-5) << kappa << " " << order;
    }
}

// A bond's weight scales the whole coupling of its pair, in which the mesh has a part.
TEST(LongRange, ABondTakesAwayThePairsOwnCoupling) {
  Scene scene = solvent(0, 0);
  scene.cell = {{{9, 0, 0}, {0, 9, 0}, {0, 0, 9}}};
  scene.add({1, 1, 1}, 0, 1, point_ion());
  scene.add(Vec3{1, 1, 1} + 0.8 * oblique, 0, -1, point_ion());
  const double unbonded = solve(summed(scene, 0, 4, 1e-6)).energy;
  scene.weight = [](int, int) { return 0.0; };
  EXPECT_NEAR(solve(summed(scene, 0, 4, 1e-6)).energy - unbonded, scene.solvent_coulomb() / 0.8,
              1e-12);
}

TEST(LongRange, SpheresShareTheTotals) {
  for (const int order : {2, all_orders}) {
    const Scene box = crystal(insulators(), 7, 4).with(&Settings::order, order);
    const Result found = solve(summed(box.with(&Settings::nmax, 2), 0, 4, 1e-3));
    EXPECT_NEAR(std::accumulate(found.sphere_energy.begin(), found.sphere_energy.end(), 0.0),
                found.energy, 1e-12);
    for (int part = 0; part < 6; part++) {
      double sum = 0;
      for (const Virial &virial : found.sphere_virial) sum += virial[part];
      EXPECT_NEAR(sum, found.virial[part], 1e-11) << order << " " << part;
    }
  }
}

TEST(LongRange, ThreadsAndInstructionSetsChangeNothing) {
  for (const double accuracy : {1e-2, 1e-5}) {
    const Scene scene =
        summed(crystal(insulators(), 9, 5).with(&Settings::nmax, 4), 0, 4, accuracy);
    const Result plain = solve(scene);
    EXPECT_LT(difference(solve(scene.with(&Settings::threads, 3)), plain), 1e-10);
    for (const polsphere_isa isa : instruction_sets())
      EXPECT_LT(difference(solve(scene.with(&Settings::isa, isa)), plain), 1e-10);
  }
}

double automatic(Scene scene) {
  const double cutoff = std::exchange(scene.settings.cutoff, 1);
  scene.settings.smooth = 0;
  Solver solver(scene);
  scene.settings.cutoff = cutoff;
  solver.check(polsphere_configure(solver.handle(), &scene.settings));
  const polsphere_system system = solver.host.system();
  polsphere_cutoff chosen;
  solver.check(polsphere_choose_cutoff(solver.handle(), &system, system.box, false, &chosen));
  return chosen.cutoff;
}

TEST(LongRange, TheAccuracyHoldsInLiquids) {
  for (const Suspension &suspension :
       {Suspension{{{2}}, 0, 4, 0.2}, Suspension{{{3000}}, 0, 4, 0.4},
        Suspension{{{2}}, 0.1, 4, 0.02, 0.1, 1, false}, Suspension{{{200}}, 0, 4, 0.1, 0.1, 5},
        Suspension{{janus(2)}, 0.2, 4, 0.2}, Suspension{{{2}}, 1, 4, 0.3, 0.03, 1, false}}) {
    const Scene scene = liquid(suspension).with(&Settings::nmax, 4).with(&Settings::tol, 1e-7);
    const Field exact = solve(summed(scene, suspension.kappa, 6, 1e-6)).force;
    for (const double accuracy : {1e-2, 1e-3})
      for (const double cutoff :
           {4.0, 8.0, automatic(summed(scene, suspension.kappa, INFINITY, accuracy))})
        EXPECT_LT(
            relative_error(solve(summed(scene, suspension.kappa, cutoff, accuracy)).force, exact),
            accuracy)
            << describe(suspension) << " cutoff " << cutoff;
  }
}

// At degree 1 no range adds an error of its own.
TEST(LongRange, TheEstimateIncludesTheMesh) {
  const Scene scene = liquid({{{2}}, 0, 4, 0.2}).with(&Settings::nmax, 1);
  const Field exact = solve(summed(scene, 0, 6, 1e-7)).force;
  for (const double accuracy : {3e-2, 1e-4}) {
    Solver solver(summed(scene, 0, 4, accuracy));
    const double error = relative_error(solver.compute().force, exact);
    EXPECT_NEAR(std::log2(solver.estimate().mesh / error), 0, 1) << accuracy;
    EXPECT_EQ(solver.estimate().cutoff, 0);
  }
}

TEST(LongRange, TimestepsKeepTheAccuracy) {
  Scene scene = summed(liquid({{{2}}, 0, 4, 0.2}), 0, 4, 1e-2);
  scene.settings.nmax = POLSPHERE_NMAX_AUTO;
  scene.settings.tol = 1e-6;
  Solver solver(scene.with(&Settings::sweeps, 2));
  solver.compute();
  Result last;
  for (const Scene &moved : trajectory(scene, Motion::brownian, 8)) {
    last = solver.step(moved);
    scene.spheres = moved.spheres;
  }
  const Scene converged = summed(scene.with(&Settings::nmax, 12), 0, 6, 1e-4);
  EXPECT_LT(relative_error(last.force, solve(converged).force), 1e-2);
}

TEST(LongRange, TheMeshFollowsABoxThatGrows) {
  const auto lattice = [](double edge) {
    return summed(ionic_lattice({edge * cube[0], edge * cube[1], edge * cube[2]},
                                edge * Vec3{0.5, 0.5, 0.5}, -1),
                  0, 1, 1e-5);
  };
  Solver solver(lattice(1));
  EXPECT_FALSE(solver.compute().report.outgrown);
  solver.host.load(lattice(3));
  const Result found = solver.compute();
  EXPECT_TRUE(found.report.outgrown);
  EXPECT_NEAR(found.energy / lattice(3).solvent_coulomb(), -1.762674773071 / std::sqrt(6.75), 1e-4);
}

TEST(LongRange, PlentyOfSaltNeedsNoMesh) {
  const Scene scene = summed(crystal(uniform_materials(), 5, 6), 8, 3, 1e-4);
  EXPECT_EQ(Solver(scene).plan().splitting, 0);
  EXPECT_LT(difference(solve(scene), solve(scene.with(&Settings::longrange, false))), 1e-14);
}

void expect_refusal(const Scene &scene, const char *reason, Mode mode = Mode::one_process) {
  EXPECT_THAT([&] { solve(scene, mode); }, testing::ThrowsMessage<Failure>(HasSubstr(reason)));
}

TEST(LongRange, RefusesWhatHasNoAnswer) {
  expect_refusal(summed(cluster({{2}}, 3, 1), 0, 4, 0), "this box is open");
  expect_refusal(summed(crystal({held_at(1)}, 3, 1), 0, 4, 0), "a held potential");
  expect_refusal(summed(crystal({regulated(2, 1)}, 3, 1), 0, 4, 0), "regulation");
  expect_refusal(summed(crystal({{2}}, 3, 1), 0, 4, 0), "points_to_waves", Mode::many_processes);
  expect_refusal(summed(ionic_lattice(cube, oblique, -1), 0, 1e-3, 0), "use a longer cutoff");
}

} // namespace long_range
#endif
