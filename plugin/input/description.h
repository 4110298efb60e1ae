// What pair_coeff has said about an atom type.
#pragma once

#include "polsphere.h"

#include <cstdint>
#include <vector>

namespace LAMMPS_NS::Polsphere {

struct Description {
  // Restart records hold these values.
  enum class Kind : std::uint8_t { OMITTED = 0, NULL_TYPE = 1, SPHERE = 2 };

  Kind kind = Kind::OMITTED;
  polsphere_material numbers{}; // its arrays are the two below
  std::vector<polsphere_point> points;
  std::vector<polsphere_cap> caps;

  static Description of(const polsphere_material &material) {
    return {Kind::SPHERE,
            material,
            {material.points, material.points + material.point_count},
            {material.caps, material.caps + material.cap_count}};
  }

  [[nodiscard]] polsphere_material material() const {
    polsphere_material whole = numbers;
    whole.point_count = static_cast<int>(points.size());
    whole.points = points.data();
    whole.cap_count = static_cast<int>(caps.size());
    whole.caps = caps.data();
    return whole;
  }

  [[nodiscard]] bool is_sphere() const { return kind == Kind::SPHERE; }
  [[nodiscard]] bool has_pattern() const { return !points.empty() || !caps.empty(); }
  [[nodiscard]] bool exchanges_charge() const {
    const polsphere_chemistry &chemistry = numbers.chemistry;
    return numbers.has_potential || numbers.regulation > 0 || chemistry.group_count > 0 ||
           (chemistry.has_p && chemistry.p < 1);
  }
  [[nodiscard]] bool has_effective_charge() const {
    return numbers.has_zeta || numbers.has_bare || numbers.chemistry.group_count > 0;
  }
};

// Indexed by atom type, so the first entry is unused.
using Descriptions = std::vector<Description>;

} // namespace LAMMPS_NS::Polsphere
