#include "library/support/errors.h"

#include <algorithm>
#include <cstdio>
#include <functional>

namespace {

// Far below every error that is measured here.
constexpr double tolerance = 1e-7;

Field force(const Scene &scene) { return solve(scene.with(&Settings::tol, tolerance)).force; }

// Unlike std::max, this keeps a NaN.
void raise_to(double &worst, double error) {
  if (std::isnan(error) || error > worst) worst = error;
}

// Of the energy, as a change is applied by a growing amount.
double derivative(Solver &solver, const Scene &scene,
                  const std::function<void(Scene &, double)> &change) {
  constexpr double step = 3e-5;
  const auto energy = [&](double amount) {
    Scene changed = scene;
    change(changed, amount);
    solver.load(changed);
    return solver.compute().energy;
  };
  return (8 * (energy(step) - energy(-step)) - energy(2 * step) + energy(-2 * step)) / (12 * step);
}

// Moves every point along one axis, in proportion to its coordinate on another.
void strain(Scene &scene, int by_axis, int along_axis, double amount) {
  const Vec3 along = std::array<Vec3, 3>{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}[along_axis];
  const auto deform = [&](Vec3 &point) { point += amount * point[by_axis] * along; };
  for (Sphere &sphere : scene.spheres) deform(sphere.position);
  if (scene.cell) std::for_each(scene.cell->begin(), scene.cell->end(), deform);
}

} // namespace

double difference(const Result &found, const Result &expected) {
  const double force = norm(expected.force);
  const auto relative = [force](double a, double b) {
    return std::abs(a - b) / (std::abs(b) + force);
  };
  double worst = relative_error(found.force, expected.force);
  raise_to(worst, norm(found.torque - expected.torque) / (norm(expected.torque) + force));
  raise_to(worst, relative(found.energy, expected.energy));
  for (std::size_t l = 0; l < std::min(found.order_energy.size(), expected.order_energy.size());
       l++)
    raise_to(worst, relative(found.order_energy[l], expected.order_energy[l]));
  for (std::size_t k = 0; k < expected.virial.size(); k++)
    raise_to(worst, relative(found.virial[k], expected.virial[k]));
  return worst;
}

double difference(const std::vector<double> &found, const std::vector<double> &expected) {
  double worst = 0, largest = 0;
  for (std::size_t k = 0; k < expected.size(); k++) {
    raise_to(worst, std::abs(found.at(k) - expected[k]));
    raise_to(largest, std::abs(expected[k]));
  }
  return worst / largest;
}

double gradient_error(const Scene &scene, Mode mode) {
  Solver solver(scene, mode);
  const Result result = solver.compute();
  double worst = 0;
  const auto compare = [&](double work, const std::function<void(Scene &, double)> &change) {
    raise_to(worst, std::abs(work + derivative(solver, scene, change)));
  };
  for (std::size_t k = 0; k < scene.walls.size(); k++)
    compare(result.wall_force[k], [k](Scene &moved, double by) { moved.walls[k].position += by; });
  Random random(scene.size());
  for (int trial = 0; trial < 2; trial++) {
    const Field way = random.field(scene.size());
    compare(dot(result.force, way), [&](Scene &moved, double amount) {
      for (int i = 0; i < moved.size(); i++) moved.spheres[i].position += amount * way[i];
    });
    compare(dot(result.torque, way), [&](Scene &turned, double amount) {
      for (int i = 0; i < turned.size(); i++) turned.spheres[i].turn(rotation(amount * way[i]));
    });
  }
  for (std::size_t k = 0; k < virial_axes.size(); k++) {
    if (virial_axes[k][0] == scene.across() || virial_axes[k][1] == scene.across()) continue;
    compare(result.virial[k], [k](Scene &strained, double amount) {
      strain(strained, virial_axes[k][0], virial_axes[k][1], amount);
    });
  }
  return worst / norm(result.force);
}

AccuracyGauge::AccuracyGauge(const Scene &scene) : scene_(scene), full_(force(scene)) {}

double AccuracyGauge::share_of_promise(double accuracy) const {
  return relative_error(force(scene_.with(&Settings::accuracy, accuracy)), full_) / accuracy;
}

double degree_error(const Scene &scene) {
  Scene finer = scene.with(&Settings::accuracy, 0);
  // A few spheres can afford what a very unequal pair needs.
  const int nmax = Solver(scene).plan().nmax, more = scene.size() < 10 ? nmax + 6 : 6;
  finer.settings.nmax = std::min<int>(nmax + more, POLSPHERE_MAX_NMAX);
  return relative_error(force(scene), force(finer));
}

TrueErrors true_errors(const Scene &scene) {
  const Field found = force(scene);
  // Without salt the sum over images has no limit, so a periodic box gets a generous cutoff.
  const double reach = std::min(4 / scene.settings.kappa, 12.0);
  const double far = scene.cell ? scene.settings.cutoff + reach : INFINITY;
  const Scene uncut =
      scene.with(&Settings::cutoff, far).with(&Settings::smooth, scene.cell ? reach / 4 : 0);
  return {degree_error(scene),
          relative_error(found, force(scene.with(&Settings::order, all_orders))),
          relative_error(found, force(uncut))};
}

double ample_cutoff(double kappa) { return std::min(6 / kappa, 4.0); }

std::string describe(const Suspension &suspension) {
  std::array<char, 128> text{};
  (void)std::snprintf(
      text.data(), text.size(), "kappa a %-4g cutoff %-4g filling %.2f gap %-5g sizes %g:1 %s",
      suspension.kappa, suspension.cutoff, suspension.volume_fraction, suspension.smallest_gap,
      suspension.size_ratio, suspension.mixed_signs ? "mixed" : "like ");
  return text.data();
}
