// cutoff auto: has the library choose one before each run.
#pragma once

#include "atoms/basis.h"
#include "input/style_input.h"
#include "messages/handle.h"

#include "pointers.h"

namespace LAMMPS_NS::Polsphere {

// Its calls are collective, and do nothing if the cutoff was typed as a number.
class AutoCutoff : protected Pointers {
public:
  // The input and the handle must outlive it.
  AutoCutoff(LAMMPS *lmp, StyleInput &input, const Handle &handle)
      : Pointers(lmp), input_(input), handle_(handle) {}

  // Writes the cutoff and smooth into the input. The handle is left with other materials.
  void choose();
  // Before any forces. Logs once for each choice.
  void report();

private:
  [[nodiscard]] std::vector<int> lend_materials() const;
  [[nodiscard]] double largest_radius() const;
  void cover_bonds(const std::vector<int> &materials);
  void leave_room_to_fill();
  void fit_tiles();
  void move_to(double cutoff);
  [[nodiscard]] std::string summary() const;

  StyleInput &input_;
  const Handle &handle_;
  polsphere_cutoff chosen_{};
  double kappa_ = 0; // that it was chosen for
  bigint choices_ = 0;
  Basis<bigint> logged_;
};

} // namespace LAMMPS_NS::Polsphere
