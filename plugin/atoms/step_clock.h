// Tells the steps of a trajectory from every other reason that LAMMPS has to ask for forces.
#pragma once

#include "polsphere.h"

#include "pointers.h"

#include <cstdint>

namespace LAMMPS_NS::Polsphere {

enum class Step : std::uint8_t {
  NEXT,   // the timestep after the last call's, so the history predicts it
  BROKEN, // a timestep that it does not predict: after a trial or an edit, or inside respa
  TRIAL,  // a Monte Carlo move that may be rejected
  SURVEY, // a minimizer's try, or a frame of rerun
  PROBE,  // run 0, the start of any run, dynamical_matrix, third_order, numdiff, fep, hftn
};

// Somebody may subtract the result from that of a nearby configuration.
inline bool may_be_differenced(Step step) { return step == Step::PROBE; }

// Every rank makes the same calls, and gets the same answers.
class StepClock : protected Pointers {
public:
  using Pointers::Pointers;

  void pair_initialized();
  void fixes_initialized();
  void run_resumed() { starting_ = true; }
  void atoms_edited() { on_trajectory_ = false; }
  // Integrators, minimizers and Monte Carlo moves tell the fixes before and after they compute
  // forces. Those who only observe, such as compute fep and fix numdiff, do not.
  void forces_begin() { in_force_stage_ = true; }
  void forces_end() { in_force_stage_ = false; }

  [[nodiscard]] bool observing() const;
  // The last call surely saw the true positions of its step.
  [[nodiscard]] bool on_trajectory() const { return on_trajectory_; }

  // Once for each call of compute().
  Step advance(int eflag, int vflag);

  // What the call that advance() has just counted may do to the plan.
  [[nodiscard]] polsphere_stage stage_of(Step step) const;

private:
  [[nodiscard]] Step classify(int eflag, int vflag) const;
  [[nodiscard]] bool is_trial(int eflag, int vflag) const;

  bigint last_ = 0;
  int fix_initializations_ = 0; // since that of the pair style
  bool has_monte_carlo_ = false;
  bool starting_ = true;
  bool on_trajectory_ = false;
  bool in_force_stage_ = false;
};

} // namespace LAMMPS_NS::Polsphere
