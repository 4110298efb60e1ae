// Asks the library for its advice, and writes that to the log.
#pragma once

#include "atoms/library_view.h"

namespace LAMMPS_NS::Polsphere {

class Adviser : protected Pointers {
public:
  Adviser(LAMMPS *lmp, const StyleInput &input, const LibraryView &view, const Handle &handle)
      : Pointers(lmp), input_(input), view_(view), handle_(handle) {}

  // Collective.
  void consult(polsphere_occasion occasion, const polsphere_system *system = nullptr) const;

private:
  const StyleInput &input_;
  const LibraryView &view_;
  const Handle &handle_;
};

} // namespace LAMMPS_NS::Polsphere
