// Asks the library for its advice, and writes that to the log.
#pragma once

#include "atoms/mirror.h"

namespace LAMMPS_NS::Polsphere {

class Adviser : protected Pointers {
public:
  Adviser(LAMMPS *lmp, const StyleInput &input, const Mirror &mirror, const Handle &handle)
      : Pointers(lmp), input_(input), mirror_(mirror), handle_(handle) {}

  // Collective.
  void consult(polsphere_occasion occasion, const polsphere_system *system = nullptr) const;

private:
  const StyleInput &input_;
  const Mirror &mirror_;
  const Handle &handle_;
};

} // namespace LAMMPS_NS::Polsphere
