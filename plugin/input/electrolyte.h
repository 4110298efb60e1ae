// The kappa of a salt concentration, which follows the script's dielectric.
#pragma once

#include "atoms/basis.h"
#include "input/style_input.h"

namespace LAMMPS_NS::Polsphere {

class Electrolyte : protected Pointers {
public:
  // The input and the handle must outlive it.
  Electrolyte(LAMMPS *lmp, StyleInput &input, const Handle &handle)
      : Pointers(lmp), input_(input), handle_(handle) {}

  // Collective. Keeps the input's kappa equal to that of its concentration, if it has one.
  void follow_dielectric();
  // Fails if kappa is not the script's to vary.
  void check_kappa_is_typed() const;

private:
  StyleInput &input_;
  const Handle &handle_;
  Basis<bigint, double> kappa_basis_;
};

} // namespace LAMMPS_NS::Polsphere
