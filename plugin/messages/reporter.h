// What the log says around an evaluation, and when it says it again.
#pragma once

#include "atoms/basis.h"
#include "atoms/library_view.h"
#include "messages/adviser.h"
#include "messages/warnings.h"

namespace LAMMPS_NS::Polsphere {

// The calls around the forces are collective.
class Reporter : protected Pointers {
public:
  Reporter(LAMMPS *lmp, const StyleInput &input, const LibraryView &view, const Handle &handle)
      : Pointers(lmp), input_(input), view_(view), adviser_(lmp, input, view, handle),
        warnings_(lmp) {}

  void echo_input();
  void before_forces(const polsphere_system &system);
  void after_forces();

private:
  using SetupBasis = Basis<bigint, bigint, bigint, double>;

  [[nodiscard]] SetupBasis::Values setup_inputs() const;
  void log_plan();
  void log_new_degrees();
  void log_new_mesh();

  const StyleInput &input_;
  const LibraryView &view_;
  Adviser adviser_;
  Warnings warnings_;

  std::string logged_degrees_, logged_mesh_;
  bigint mesh_logged_at_ = 0;
  Basis<bigint> advice_basis_, plan_basis_;
  SetupBasis echo_basis_, script_basis_, summary_basis_;
};

} // namespace LAMMPS_NS::Polsphere
