// What the log says of the charges that the library has changed: by zeta, bare and confine.
#pragma once

#include "atoms/basis.h"
#include "atoms/library_view.h"

#include <array>

namespace LAMMPS_NS::Polsphere {

class MaterialLog : protected Pointers {
public:
  MaterialLog(LAMMPS *lmp, const StyleInput &input, const LibraryView &view, const Handle &handle)
      : Pointers(lmp), input_(input), view_(view), handle_(handle) {}

  // Collective. Looks at each setup, and repeats no line that still holds.
  void before_forces();

private:
  using Radii = std::array<double, 2>; // the smallest and the largest

  void log_changes();
  [[nodiscard]] Radii radii_of(int type) const;
  [[nodiscard]] std::string effective_charges(int type) const;
  [[nodiscard]] std::string confinement(int type) const;

  const StyleInput &input_;
  const LibraryView &view_;
  const Handle &handle_;
  Basis<bigint, bigint> basis_;
  std::vector<std::string> logged_; // for each type
};

} // namespace LAMMPS_NS::Polsphere
