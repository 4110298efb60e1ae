// What the log says around an evaluation, and when it says it again.
#pragma once

#include "atoms/basis.h"
#include "atoms/mirror.h"
#include "messages/error_watch.h"
#include "messages/warnings.h"

namespace LAMMPS_NS::Polsphere {

// The calls around the forces are collective.
class Reporter : protected Pointers {
public:
  Reporter(LAMMPS *lmp, const StyleInput &input, const Mirror &mirror, const Handle &handle)
      : Pointers(lmp), input_(input), mirror_(mirror), adviser_(lmp, input, mirror, handle),
        warnings_(lmp), errors_(lmp, input, mirror, handle, adviser_) {}

  void echo_input();
  void before_forces(const polsphere_system &system);
  void after_forces(const polsphere_system &system, const polsphere_report &report, Step step);

  [[nodiscard]] const ErrorWatch &errors() const { return errors_; }

private:
  using SetupBasis = Basis<bigint, bigint, bigint, double>;

  [[nodiscard]] SetupBasis::Values setup_inputs() const;
  void summarize();
  void log_new_degrees();
  void log_new_mesh();
  void log_trimming(const polsphere_report &report);

  const StyleInput &input_;
  const Mirror &mirror_;
  Adviser adviser_;
  Warnings warnings_;
  ErrorWatch errors_;
  std::string logged_degrees_, logged_mesh_;
  bigint mesh_logged_at_ = 0;
  int trimmed_degree_ = -1; // as last logged, and at which step
  bigint trimmed_at_ = 0;

  Basis<bigint> plan_basis_;
  SetupBasis echo_basis_, summary_basis_;
};

} // namespace LAMMPS_NS::Polsphere
