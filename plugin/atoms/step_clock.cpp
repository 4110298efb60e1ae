#include "atoms/step_clock.h"

#include "atoms/fixes.h"

#include "force.h"
#include "update.h"

#include <cstring>

namespace LAMMPS_NS::Polsphere {
namespace {

enum Activity { IDLE, DYNAMICS, MINIMIZATION }; // the values of Update::whichflag

} // namespace

void StepClock::pair_initialized() {
  fix_initializations_ = 0;
  starting_ = true;
  in_force_stage_ = false;
}

void StepClock::fixes_initialized() {
  fix_initializations_++;
  has_monte_carlo_ = any_foreign_fix(lmp, [](const Fix &fix) {
    return utils::strmatch(fix.style, "/swap") ||
           utils::strmatch(fix.style, "^charge/regulation") ||
           utils::strmatch(fix.style, "^s?g[ce]mc") || utils::strmatch(fix.style, "^hmc");
  });
}

polsphere_stage StepClock::stage_of(Step step) const {
  const bool holds = has_monte_carlo_ || update->whichflag == MINIMIZATION;
  if (update->setupflag && (in_force_stage_ || update->whichflag == IDLE))
    return holds ? POLSPHERE_STAGE_START_HOLD : POLSPHERE_STAGE_START;
  return !holds && (step == Step::NEXT || step == Step::BROKEN) ? POLSPHERE_STAGE_STEP
                                                                : POLSPHERE_STAGE_HOLD;
}

bool StepClock::observing() const { return !in_force_stage_ || update->whichflag == IDLE; }

// A Monte Carlo fix asks for the energy alone, on its own step and before it schedules the next.
// From 2026 on it sets a further bit, ENERGY_ONLY.
bool StepClock::is_trial(int eflag, int vflag) const {
  if ((eflag & (ENERGY_GLOBAL | ENERGY_ATOM)) != ENERGY_GLOBAL || vflag != VIRIAL_NONE)
    return false;
  return any_foreign_fix(lmp, [this](const Fix &fix) {
    return fix.force_reneighbor && fix.next_reneighbor == update->ntimestep;
  });
}

Step StepClock::classify(int eflag, int vflag) const {
  if (observing()) return Step::PROBE;
  if (update->whichflag == MINIMIZATION)
    return std::strcmp(update->minimize_style, "hftn") == 0 ? Step::PROBE : Step::SURVEY;
  // rerun initializes the fixes anew for each frame.
  if (update->setupflag) return fix_initializations_ > 1 ? Step::SURVEY : Step::PROBE;
  if (is_trial(eflag, vflag)) return Step::TRIAL;
  if (starting_) return Step::PROBE;
  return on_trajectory_ && update->ntimestep == last_ + 1 ? Step::NEXT : Step::BROKEN;
}

Step StepClock::advance(int eflag, int vflag) {
  const Step step = classify(eflag, vflag);
  const bigint now = update->ntimestep;
  on_trajectory_ = !observing() && step != Step::TRIAL && (update->setupflag || now != last_);
  last_ = now;
  starting_ = false;
  return step;
}

} // namespace LAMMPS_NS::Polsphere
