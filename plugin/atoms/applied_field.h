// The keyword efield at run time: its variables, its units, and the atoms' unwrapped positions.
#pragma once

#include "atoms/arrays.h"
#include "input/style_input.h"

#include "pointers.h"

#include <array>
#include <vector>

namespace LAMMPS_NS::Polsphere {

// Without the keyword, no call does anything.
class AppliedField : protected Pointers {
public:
  AppliedField(LAMMPS *lmp, const StyleInput &input) : Pointers(lmp), input_(input) {}

  // Collective. Refuses a missing variable, and materials that have no answer in this box.
  void check(bool has_walls) const;
  // Collective. Not from within a compute: the variables may invoke others.
  void evaluate();
  // Gives the system the field as last evaluated.
  void apply_to(polsphere_system &system);

  [[nodiscard]] size_t bytes() const { return bytes_of(unwrapped_); }

private:
  [[nodiscard]] bool is_on() const { return input_.style.settings.efield; }
  [[nodiscard]] bool is_periodic() const;

  const StyleInput &input_;
  std::array<double, 3> force_per_charge_{};
  std::vector<double> unwrapped_;
};

} // namespace LAMMPS_NS::Polsphere
