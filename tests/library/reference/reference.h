// A slow solver that follows the equations of Siryk and Rocchia to the letter: complex harmonics,
// Clebsch-Gordan sums, a dense solve and the integrated stress tensor. It shares no code and no
// method with the library. Its Bessel values are unscaled, so it serves kappa a up to 100, and
// degrees up to 9 without salt. It knows neither overlaps nor settings.accuracy.
#pragma once

#include <vector>

#include "library/reference/surface.h"
#include "library/support/scene.h"

namespace reference {

class Solution {
public:
  explicit Solution(const Scene &scene);

  // The sum of the screening orders up to one, or of all_orders.
  Result sum(int order) const;

  // The two parts of the force of one order alone, or of all_orders, without any switch's force.
  struct Parts {
    Field maxwell, osmotic;
  };
  Parts parts(int order) const;

  // Over each surface, in the full solution.
  std::vector<double> mean_potentials() const;

private:
  // The field of a source, or of one of its images, at a target. Each pair has two.
  struct Link {
    int target, source;
    Vec3 offset;             // from the target to the source
    double strength, growth; // the weight times the switch, and its derivative in the distance
    Translation::Matrix matrix;
  };
  using State = std::vector<Waves>; // for each sphere

  void link(const Scene &scene, const Translation &translation, Vec3 shift);
  State isolated() const;
  State respond_to(const State &previous) const;
  std::vector<State> series(int highest) const;
  const State &converged() const;
  double energy(const State &sources) const;
  void add_forces(const State &targets, const State &sources, Result &result) const;

  int nmax_;
  double kappa_;
  double energy_unit_; // eps0 eps_sol / kappa
  std::vector<Surface> surfaces_;
  std::vector<Link> links_;
  mutable State converged_; // solved on demand
};

} // namespace reference
