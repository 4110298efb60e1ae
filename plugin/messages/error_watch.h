// When the force error is estimated, and when the result is worth a line in the log.
#pragma once

#include "atoms/basis.h"
#include "atoms/step_clock.h"
#include "messages/adviser.h"

#include <string>

namespace LAMMPS_NS::Polsphere {

class ErrorWatch : protected Pointers {
public:
  ErrorWatch(LAMMPS *lmp, const StyleInput &input, const Mirror &mirror, const Handle &handle,
             const Adviser &adviser)
      : Pointers(lmp), input_(input), mirror_(mirror), handle_(handle), adviser_(adviser) {}

  // Collective.
  void after_forces(const polsphere_system &system, Step step, bool is_wanted);

  [[nodiscard]] bool is_on() const { return input_.style.estimate; }
  [[nodiscard]] const polsphere_estimate &latest() const { return latest_; }
  [[nodiscard]] bigint latest_step() const { return latest_step_; }

private:
  bool count_timestep(Step step);
  [[nodiscard]] bool is_due() const;
  bool estimate(polsphere_system system);
  void estimate_first(const polsphere_system &system);
  void estimate_again(const polsphere_system &system);

  const StyleInput &input_;
  const Mirror &mirror_;
  const Handle &handle_;
  const Adviser &adviser_;

  polsphere_estimate latest_{}, logged_{};
  bigint latest_step_ = 0;
  bigint counted_step_ = -1;
  bigint steps_ = 0, steps_at_latest_ = 0; // of all runs, whatever reset_timestep does
  double price_ = 0;                       // the timesteps that pay for an estimate

  Basis<bigint, bigint, double> first_basis_;
};

} // namespace LAMMPS_NS::Polsphere
