// Single moves against whole solves of the spheres before and after them.
#include <gmock/gmock.h>

#include <map>

#include "library/support/allocations.h"
#include "library/support/moves.h"
#include "library/support/real_surfaces.h"
#include "library/support/walls.h"

namespace single_moves {

using testing::HasSubstr;
using testing::ThrowsMessage;

// One handle, so that its tables are made once.
class Judge {
public:
  explicit Judge(const Scene &scene) : box_(boxed(scene)) {}

  double energy(const Scene &scene) {
    box_.move_to(scene);
    box_.system.tol_suffices = true;
    return box_.compute().energy;
  }

private:
  Boxed box_;
};

// The worst RMS error of any kind of change, over its RMS size. Every finite trial is accepted, so
// each starts from what the others have left.
double worst_error(const Scene &scene, const Scene &judged_as, double hard_core, int rounds) {
  Moves moves(scene, hard_core);
  Judge judge(judged_as);
  Random random(3);
  double before = judge.energy(scene);
  std::map<Change, std::array<double, 2>> miss_and_size;
  for (int round = 0; round < rounds; round++)
    for (const Change kind : all_changes) {
      double change = INFINITY;
      for (int tries = 0; tries < 10000 && std::isinf(change); tries++)
        change = moves.propose(kind, random, 0.3);
      if (std::isnan(change)) continue;
      moves.accept();
      const double expected = judge.energy(moves.scene) - before;
      before += expected;
      miss_and_size[kind][0] += std::pow(change - expected, 2);
      miss_and_size[kind][1] += std::pow(expected, 2);
    }
  double worst = 0;
  for (const auto &[kind, sums] : miss_and_size) {
    if (const double error = std::sqrt(sums[0] / sums[1]); !(error <= worst)) worst = error;
  }
  return worst;
}

// A fixed degree is the same function for both, and so only the trial's own error is left.
double error_at_own_degree(const Scene &scene, double hard_core = 0.05) {
  const Scene tight = scene.with(&Settings::accuracy, 1e-5);
  return worst_error(tight, tight, hard_core, 8);
}

Scene with_contacts(const Scene &scene) {
  return scene.with(&Settings::contact, POLSPHERE_CONTACT_YES);
}

TEST(SingleMoves, InAClusterOfEveryMaterial) {
  EXPECT_LT(error_at_own_degree(cluster(all_materials(), 14, 1)), 1e-5);
}

TEST(SingleMoves, InAShearedBoxWithImagesOfThemselves) {
  EXPECT_LT(error_at_own_degree(crystal(all_materials(), 9, 2)), 1e-5);
}

TEST(SingleMoves, InABoxOfManyBins) {
  const Scene scene = liquid({{{2}}, 1, 1.5, 0.1, 0.1, 2, true, 3});
  EXPECT_LT(error_at_own_degree(scene.with(&Settings::nmax, 2)), 1e-5);
}

TEST(SingleMoves, WhereSpheresOverlap) {
  EXPECT_LT(error_at_own_degree(cluster({{2}, {300}, patchy(60)}, 10, 4, -0.4), -INFINITY), 1e-5);
}

TEST(SingleMoves, AtTheFirstOrder) {
  const Scene scene = between(cluster(all_materials(), 12, 5), {charged(floor_at(0, 3), 0.1)}, 0.2);
  EXPECT_LT(error_at_own_degree(scene.with(&Settings::order, 1)), 1e-8);
}

TEST(SingleMoves, InASlitBetweenGlassAndAnElectrode) {
  const Scene scene = between(crystal({{2}, {300}, dipolar(5)}, 8, 6).with(&Settings::nmax, 3),
                              {charged(floor_at(0, 3), 0.1), electrode(ceiling_at(0, 1), 0.1)}, 1);
  EXPECT_LT(error_at_own_degree(scene), 1e-5);
}

TEST(SingleMoves, InAnAppliedField) {
  Scene scene = cluster(all_materials(), 10, 7).with(&Settings::kappa, 0);
  scene.settings.efield = true;
  scene.efield = {0.02, -0.05, 0.03};
  EXPECT_LT(error_at_own_degree(scene), 1e-5);
}

TEST(SingleMoves, WithSolvedPairsAtAWall) {
  const Scene heap = with_contacts(cluster(of_radius(1, {{2}, {conductor}}), 8, 8));
  const Scene scene = between(heap.with(&Settings::nmax, 3), {charged(floor_at(0, 3), 0.1)}, 0.1);
  EXPECT_LT(error_at_own_degree(scene), 1e-5);
}

// ---- Under the control of the error, against the converged energy ----

Scene automatic(Scene scene, double accuracy) {
  scene = converging(scene, accuracy).with(&Settings::auto_cutoff, true);
  scene.settings.cutoff = INFINITY;
  scene.settings.smooth = 0;
  scene.settings.tol = 1e-6;
  return scene;
}

double share_of_accuracy(const Scene &scene, double hard_core) {
  Scene converged = converging(scene, 5e-4).with(&Settings::tol, 1e-6);
  converged.settings.cutoff = 12 / scene.settings.kappa;
  converged.settings.smooth = 1 / scene.settings.kappa;
  return worst_error(automatic(scene, 1e-2), converged, hard_core, 12) / 1e-2;
}

TEST(SingleMoves, KeepTheAccuracyAmongLikeChargesInThickLayers) {
  const Suspension like{{{2}}, 1.5, 4, 0.15, 0.2, 1, false};
  EXPECT_LT(share_of_accuracy(liquid(like), 0.2), 1);
}

TEST(SingleMoves, KeepTheAccuracyUnderTheNonlinearEquation) {
  Scene scene = liquid({{real::surface(2), real::surface(-1)}, real::kappa, 4, 0.2, 0.11});
  scene.settings = real::electrolyte().settings;
  EXPECT_LT(share_of_accuracy(scene, 0.1), 1);
}

// Against whole solves under the very plan of the trials.
double worst_error_of_turns(const Scene &scene) {
  Moves moves(scene, 0.04);
  Random random(1);
  const auto whole_energy = [&](const Scene &spheres) {
    const Boxed lent = boxed(spheres);
    polsphere_system system = lent.system;
    system.stage = POLSPHERE_STAGE_HOLD;
    double energy = NAN;
    polsphere_output output{};
    output.energy = &energy;
    moves.check(polsphere_compute(moves.handle(), &system, &output));
    return energy;
  };
  double worst = 0;
  for (int k = 0; k < 6; k++) {
    const double change = moves.propose(Change::turn, random, 0);
    const double expected = whole_energy(moves.tried) - whole_energy(moves.scene);
    if (const double error = std::abs(change / expected - 1); !(error <= worst)) worst = error;
  }
  return worst;
}

Scene heap_of(const std::vector<Material> &materials, int count, double kappa) {
  const Scene heap = converging(cluster(of_radius(1, materials), count, 9, 0.05), 1e-2);
  return heap.with(&Settings::kappa, kappa).with(&Settings::tol, 1e-9);
}

// Solved caps add to their neighbours' sources, which respond.
TEST(SingleMoves, FollowTheEnergyOfSolvedCaps) {
  const Scene scene = heap_of({janus(300)}, 7, 4);
  const polsphere_plan plan = Solver(scene).plan();
  ASSERT_TRUE(plan.solved_caps && !plan.pairwise);
  EXPECT_LT(worst_error_of_turns(scene), 2e-3);
}

// With nothing to iterate, a trial is the whole change, down to those sources in the walls' field.
TEST(SingleMoves, FollowSolvedCapsBetweenChargedWalls) {
  const Scene scene = between(heap_of({janus(2), {2}}, 5, 8),
                              {charged(floor_at(0, 3), 20), charged(ceiling_at(0, 3), -20)}, 0.4);
  const polsphere_plan plan = Solver(scene).plan();
  ASSERT_TRUE(plan.solved_caps && plan.pairwise);
  EXPECT_LT(worst_error_of_turns(scene), 1e-5);
}

// ---- Over a run ----

Scene held_liquid() {
  Scene scene = liquid({{held_at(0.05)}, 1, 3, 0.1, 0.21});
  return scene.with(&Settings::nmax, 1).with(&Settings::accuracy, 0.1).with(&Settings::tol, 1e-8);
}

// So loose an accuracy leaves each trial a clear bias, which must not add up.
TEST(SingleMoves, TheirSumDoesNotDrift) {
  Moves moves(held_liquid(), 0.2);
  Judge judge(moves.scene);
  Random random(1);
  double sum = moves.state().energy;
  double sizes = 0;
  for (int k = 0; k < 4000; k++) {
    const double change = moves.propose(Change::move, random, 1);
    if (std::isinf(change)) continue;
    moves.accept();
    sum += change;
    sizes += std::abs(change);
  }
  EXPECT_DOUBLE_EQ(moves.state().energy, sum);
  EXPECT_NEAR(sum, judge.energy(moves.scene), 1e-4 * sizes);
}

TEST(SingleMoves, ATinyOneAfterLargeOnesIsTheWorkOfTheForce) {
  Moves moves(held_liquid().with(&Settings::accuracy, 1e-3), 0.2);
  Random random(2);
  for (int k = 0; k < 60; k++)
    if (!std::isinf(moves.propose(Change::move, random, 1))) moves.accept();
  const Field force = boxed(moves.scene).compute().force;
  Random directions(1);
  double miss = 0;
  for (int i = 0; i < moves.scene.size(); i++) {
    const Vec3 along = directions.direction();
    const double work = moves.move(i, moves.scene.spheres[i].position + 1e-6 * along);
    miss += std::pow(work / 1e-6 + dot(force[i], along), 2);
  }
  EXPECT_LT(std::sqrt(3 * miss) / norm(force), 1e-3);
}

// Held spheres screen each other so well that a move changes a thousandth of what a removal does.
TEST(SingleMoves, AreNotSwampedByWhatRemovalsLeave) {
  const Scene dense = liquid({{held_at(0.05)}, 1, 6, 0.4, 0.06}).with(&Settings::kappa, 0.3);
  const Scene scene =
      dense.with(&Settings::nmax, 2).with(&Settings::smooth, 2).with(&Settings::accuracy, 3e-2);
  Moves moves(scene, 0.05);
  Judge judge(scene.with(&Settings::tol, 1e-9));
  Random random(6);
  for (const int gone : {3, 17, 9, 22}) {
    moves.remove(gone);
    moves.accept();
  }
  const double before = judge.energy(moves.scene);
  std::vector<double> found;
  std::vector<double> expected;
  while (found.size() < 10)
    if (const double change = moves.propose(Change::move, random, 0.1); std::isfinite(change)) {
      found.push_back(change);
      expected.push_back(judge.energy(moves.tried) - before);
    }
  EXPECT_LT(difference(found, expected), scene.settings.accuracy);
}

TEST(SingleMoves, ADroppedOneLeavesNoTrace) {
  Moves moves(held_liquid());
  Random random(4);
  const Vec3 place = moves.scene.spheres[3].position + Vec3{0.1, 0, 0};
  const double first = moves.move(3, place);
  for (const Change change : all_changes) moves.propose(change, random, 1);
  EXPECT_NEAR(moves.move(3, place), first, 1e-6 * std::abs(first));
}

TEST(SingleMoves, FillAnEmptyBoxWithSpheresOfNewSizesAndEmptyItAgain) {
  const Scene full = automatic(liquid({{{2}}, 3, 4, 0.1, 0.2, 1.5, false}), 1e-2);
  Scene empty = full;
  empty.spheres.clear();
  Moves moves(empty);
  for (const Sphere &sphere : full.spheres) {
    moves.insert(sphere);
    moves.accept();
  }
  Scene converged = converging(full, 1e-3).with(&Settings::auto_cutoff, false);
  converged.settings.cutoff = 4;
  const double energy = boxed(converged).compute().energy;
  EXPECT_NEAR(moves.state().energy, energy, 1e-2 * energy);
  while (moves.state().count > 0) {
    moves.remove(0);
    moves.accept();
  }
  EXPECT_NEAR(moves.state().energy, 0, 1e-2 * energy);
}

// Conductors that start far apart need no degree, and then gather.
TEST(SingleMoves, TightenThePlanAsTheSpheresGather) {
  const Suspension metal{{{conductor}}, 2, 4, 0.02};
  const Scene start = converging(lattice(metal), 1e-2).with(&Settings::tol, 1e-6);
  Moves moves(start);
  const int first_degree = polsphere_last_report(moves.handle()).nmax;
  Scene heap = cluster(of_radius(1, {{conductor}}), start.size(), 1, 0.05);
  for (int k = 0; k < 1000; k++) {
    moves.move(k % start.size(), heap.spheres[k % start.size()].position);
    moves.accept();
  }
  EXPECT_GT(polsphere_last_report(moves.handle()).nmax, first_degree);
  EXPECT_LT(polsphere_last_report(moves.handle()).checked_error, 1e-2);
}

TEST(SingleMoves, FollowNewSettingsAndWalls) {
  Moves moves(between(cluster({{2}, {300}}, 6, 1), {charged(floor_at(0, 3), 0.1)}, 0.5));
  const auto expect_right_removal = [&] {
    const double change = moves.remove(1);
    EXPECT_NEAR(change, solve(moves.tried).energy - solve(moves.scene).energy,
                3e-3 * std::abs(change));
    EXPECT_NEAR(moves.state().energy, solve(moves.scene).energy, 1e-9);
  };
  moves.remove(1);
  moves.tried.settings.kappa = moves.scene.settings.kappa *= 2;
  moves.check(polsphere_configure(moves.handle(), &moves.scene.settings));
  EXPECT_THAT([&] { moves.accept(); }, ThrowsMessage<Failure>(HasSubstr("changed since")));
  expect_right_removal();
  moves.tried.walls[0].sigma = moves.scene.walls[0].sigma = -0.3;
  moves.check(polsphere_set_walls(moves.handle(), 1, moves.scene.walls.data()));
  expect_right_removal();
}

TEST(SingleMoves, AllocateNothingOnceSteady) {
  if (!can_count_allocations()) GTEST_SKIP();
  Moves moves(held_liquid());
  const auto try_all = [&] {
    for (int i = 0; i < moves.scene.size(); i++) {
      const Vec3 place = moves.scene.spheres[i].position + Vec3{0.1, 0.1, 0};
      moves.check(polsphere_try_move(moves.handle(), i, &place.x, &moves.trial));
    }
  };
  try_all();
  const long before = allocation_count();
  try_all();
  EXPECT_EQ(allocation_count(), before);
}

// ---- The hard core, and bad input ----

Scene two_above_a_wall() {
  Scene scene = solvent(1, 2);
  scene.add({0, 0, 2}, 1, 1, {2});
  scene.add({3, 0, 2}, 0.5, 1, janus(2));
  scene.walls = {floor_at(0, 3)};
  return scene;
}

TEST(SingleMoves, TheHardCoreIsAGapToSpheresAndWalls) {
  Moves moves(two_above_a_wall(), 0.25);
  EXPECT_TRUE(std::isfinite(moves.move(1, {1.76, 0, 2})));
  EXPECT_NEAR(moves.trial.smallest_gap, 0.26, 1e-12);
  EXPECT_TRUE(std::isfinite(moves.move(1, {3, 0, 0.76})));
  EXPECT_EQ(moves.move(1, {3, 0, 0.74}), INFINITY);
  EXPECT_EQ(moves.move(1, {1.74, 0, 2}), INFINITY);
  EXPECT_NEAR(moves.trial.smallest_gap, 0.24, 1e-12);
  EXPECT_THAT([&] { moves.accept(); }, ThrowsMessage<Failure>(HasSubstr("no trial")));
  EXPECT_EQ(Moves(two_above_a_wall()).move(1, {3, 0, -0.1}), INFINITY);
  EXPECT_THAT([] { Moves(two_above_a_wall(), 1.2); },
              ThrowsMessage<Failure>(HasSubstr("gap of 1, within the hard core of 1.2")));
}

TEST(SingleMoves, ANewStartDropsTheTrialAndChecksTheCore) {
  Moves moves(two_above_a_wall().with(&Settings::cutoff, 5));
  const Boxed again = boxed(moves.scene);
  moves.remove(0);
  moves.check(polsphere_start_moves(moves.handle(), &again.system, 0));
  EXPECT_EQ(polsphere_accept(moves.handle()), POLSPHERE_BAD_INPUT);
  for (const double core : {5.0, std::nan("")}) {
    EXPECT_EQ(polsphere_start_moves(moves.handle(), &again.system, core), POLSPHERE_BAD_INPUT);
    EXPECT_THAT(polsphere_message(moves.handle()), HasSubstr("below the cutoff of 5"));
    EXPECT_EQ(moves.state().count, 0);
  }
}

TEST(SingleMoves, BadTrialsAreRefusedAndChangeNothing) {
  Moves moves(two_above_a_wall());
  const double good = moves.move(0, {0.1, 0, 2});
  const auto refuses = [&](Sphere sphere, const char *words) {
    EXPECT_THAT([&] { moves.insert(sphere); }, ThrowsMessage<Failure>(HasSubstr(words)));
    EXPECT_EQ(polsphere_accept(moves.handle()), POLSPHERE_BAD_INPUT);
  };
  refuses({{NAN, 0, 2}}, "sphere 2 would be at (nan");
  refuses({{9, 0, 2}, -1}, "radius -1");
  refuses({{9, 0, 2}, 1, 0, 2}, "material 2");
  refuses({{9, 0, 2}, 1, INFINITY}, "sphere 2 has charge inf");
  refuses({{9, 0, 2}, 0.5, 0, 1, {0, {}}}, "no orientation");
  for (const int index : {-1, 2})
    EXPECT_EQ(polsphere_try_remove(moves.handle(), index, &moves.trial), POLSPHERE_BAD_INPUT);
  EXPECT_EQ(polsphere_try_move(moves.handle(), 0, nullptr, &moves.trial), POLSPHERE_BAD_INPUT);
  EXPECT_EQ(moves.state().count, 2);
  EXPECT_NEAR(moves.move(0, {0.1, 0, 2}), good, 1e-12);
}

TEST(SingleMoves, RefuseWhatIsNotLocal) {
  const Scene scene = crystal({{2}}, 4, 1);
  EXPECT_THAT([&] { Moves(scene.with(&Settings::order, 2)); },
              ThrowsMessage<Failure>(HasSubstr("use order inf, or 1")));
  EXPECT_THAT([&] { Moves(summed(scene, 0.1, 3, 1e-2)); },
              ThrowsMessage<Failure>(HasSubstr("under longrange")));
  Solver parallel(cluster({{2}}, 4, 1), Mode::many_processes);
  polsphere_system system = parallel.host.system();
  system.pairs = nullptr;
  EXPECT_EQ(polsphere_start_moves(parallel.handle(), &system, 0), POLSPHERE_BAD_INPUT);
  EXPECT_THAT(polsphere_message(parallel.handle()), HasSubstr("one process"));
  polsphere_trial trial;
  EXPECT_EQ(polsphere_try_remove(parallel.handle(), 0, &trial), POLSPHERE_BAD_INPUT);
  EXPECT_THAT(polsphere_message(parallel.handle()), HasSubstr("polsphere_start_moves"));
}

} // namespace single_moves
