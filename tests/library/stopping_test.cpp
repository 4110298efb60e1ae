// Calls that end early: by the caller's wish, or at a table that cannot be solved.
#include <gmock/gmock.h>

#include <ctime>

#include "library/support/errors.h"
#include "library/support/moves.h"

namespace stopping {

// The linker sends the library's calls of these two functions here.
int solves_until_singular = -1;
int looks_until_late = -1;

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's names
extern "C" {
bool __real_ps_solve_linear(int count, int columns, double *matrix, int *pivots, double *x);
int __real_timespec_get(timespec *time, int base);

bool __wrap_ps_solve_linear(int count, int columns, double *matrix, int *pivots, double *x) {
  const bool is_of_table = columns > 1;
  if (is_of_table && solves_until_singular >= 0 && solves_until_singular-- == 0) return false;
  return __real_ps_solve_linear(count, columns, matrix, pivots, x);
}

// The clock stands still, and then jumps, so that a test chooses where a call is interrupted.
int __wrap_timespec_get(timespec *time, int base) {
  if (looks_until_late < 0) return __real_timespec_get(time, base);
  *time = {looks_until_late-- > 0 ? 1 : 2, 0};
  return base;
}
}
// NOLINTEND(bugprone-reserved-identifier)

Scene on_a_floor() {
  Scene scene = converging(cluster({{2}, {800}}, 10, 1), 0.1).with(&Settings::tol, 1e-8);
  scene.settings.cutoff = 4;
  double lowest = 0;
  for (int i = 0; i < scene.size(); i++)
    lowest = std::min(lowest, scene.spheres[i].position.z - scene.radius(i));
  scene.walls = {floor_at(lowest - 0.1, 2)};
  return scene;
}

Scene with_solved_caps() {
  Scene scene = converging(cluster(of_radius(1, {janus(2)}), 3, 1), 0.03).with(&Settings::kappa, 8);
  scene.settings.order = 2;
  scene.settings.contact = POLSPHERE_CONTACT_YES;
  return scene;
}

template <class Call> polsphere_status status_of(const Call &call) {
  try {
    call();
  } catch (const Failure &failure) {
    return failure.status;
  }
  return POLSPHERE_OK;
}

// Interrupts ever later, until the call gets through. One handle serves all the tries.
template <class Call> void interrupt_throughout(polsphere *handle, const Call &call) {
  polsphere_set_interrupt(
      handle, [](void *) { return true; }, nullptr);
  int interrupted = 0;
  for (int looks = 1;; looks += 1 + looks / 2, interrupted++) {
    looks_until_late = looks;
    const polsphere_status status = status_of(call);
    if (status == POLSPHERE_OK) break;
    ASSERT_EQ(status, POLSPHERE_INTERRUPTED);
  }
  EXPECT_GE(looks_until_late, 0);
  looks_until_late = -1;
  EXPECT_GE(interrupted, 3);
}

TEST(Interrupt, LeavesNoTraceInTheForces) {
  for (const Scene &scene :
       {on_a_floor(), with_solved_caps(), cluster(all_materials(), 9, 2).with(&Settings::order, 3),
        cluster({{2}}, 4, 3).with(&Settings::direct, true)}) {
    Solver solver(scene.with(&Settings::threads, 2));
    Result found;
    interrupt_throughout(solver.handle(), [&] { found = solver.compute(); });
    EXPECT_LT(difference(found, solve(scene)), 1e-7);
  }
}

TEST(Interrupt, LeavesNoTraceInTheEstimate) {
  const Scene scene = converging(cluster({{800}}, 10, 1, 0.05), 0.1);
  Solver solver(scene);
  polsphere_estimate found{};
  interrupt_throughout(solver.handle(), [&] { found = solver.estimate(); });
  EXPECT_GT(found.degree, 0);
  EXPECT_EQ(found.degree, Solver(scene).estimate().degree);
}

TEST(Interrupt, LosesNoSphereOfMonteCarlo) {
  const Scene scene = cluster({{2}, {800}}, 6, 1).with(&Settings::accuracy, 1e-6);
  Moves moves(scene);
  moves.remove(0);
  moves.accept();
  double change = NAN;
  interrupt_throughout(moves.handle(), [&] { change = moves.exchange(0, 1); });
  EXPECT_NEAR(change / (solve(moves.tried).energy - solve(moves.scene).energy), 1, 1e-5);
}

// Another process may need no such table, and waits in the reduction after that for the radii.
void expect_recovery_from_singular_tables(const Scene &scene) {
  const Result expected = solve(scene);
  solves_until_singular = 1 << 30;
  solve(scene);
  const int solves = (1 << 30) - solves_until_singular;
  for (const int failing : {3, solves / 2, solves - 3}) {
    Solver solver(scene, Mode::many_processes);
    solver.plan();
    const int reductions = solver.host.reductions;
    solves_until_singular = failing;
    EXPECT_EQ(status_of([&] { solver.compute(); }), POLSPHERE_NOT_CONVERGED);
    EXPECT_THAT(polsphere_message(solver.handle()), testing::HasSubstr("singular at a gap"));
    EXPECT_EQ(solver.host.reductions, reductions + 2);
    EXPECT_LT(difference(solver.compute(), expected), 1e-7);
  }
  solves_until_singular = -1;
}

TEST(SingularTable, EndsTheCallInAReductionAndIsNotKept) {
  expect_recovery_from_singular_tables(
      on_a_floor().with(&Settings::nmax, 3).with(&Settings::contact, POLSPHERE_CONTACT_YES));
  expect_recovery_from_singular_tables(with_solved_caps());
}

} // namespace stopping
