#include "messages/error_watch.h"

#include "messages/errors.h"
#include "messages/summary.h"

#include "update.h"

#include <algorithm>
#include <cmath>

namespace LAMMPS_NS::Polsphere {
namespace {

// Work is counted and not timed, so that all ranks agree and a run repeats.
constexpr double STEPS_PER_COST = 100;
constexpr double UNKNOWN_COST = 1000;
constexpr double RARER_WITHIN_A_RUN = 4;
constexpr double CLEARLY = 2; // a smaller change may be the estimate's own scatter

bool clearly_differ(double first, double second) {
  constexpr double WORTH_A_LINE = 0.01;
  return std::max(first, second) > std::max(CLEARLY * std::min(first, second), WORTH_A_LINE);
}

bool clearly_differ(const polsphere_estimate &first, const polsphere_estimate &second) {
  return clearly_differ(first.degree, second.degree) || clearly_differ(first.order, second.order) ||
         clearly_differ(first.cutoff, second.cutoff) || clearly_differ(first.mesh, second.mesh) ||
         clearly_differ(first.nonlinear, second.nonlinear);
}

std::string describe_estimate(const polsphere_estimate &estimate, bool longrange) {
  if (!estimate.valid) return "no error estimate, as there is no force to compare with";
  return compose("estimated force error: degree {}, order {}, {} {}{}{}", percent(estimate.degree),
                 percent(estimate.order), longrange ? "mesh" : "cutoff",
                 percent(longrange ? estimate.mesh : estimate.cutoff),
                 estimate.nonlinear > 0 ? ", nonlinear " + percent(estimate.nonlinear) : "",
                 estimate.melted ? " (on a disordered copy of the lattice)" : "");
}

} // namespace

void ErrorWatch::after_forces(const polsphere_system &system, Step step, bool is_wanted) {
  const bool is_timestep = count_timestep(step);
  if (!is_on()) return;
  const auto inputs =
      std::tuple{input_.revision, mirror_.walls().edition(), mirror_.settings().dielectric};
  if (!first_basis_.holds(inputs))
    first_basis_.ensure(inputs, [&] { estimate_first(system); });
  else if (is_wanted || (is_timestep && is_due()))
    estimate_again(system);
}

// respa may ask for forces several times in one.
bool ErrorWatch::count_timestep(Step step) {
  const bool is_new =
      (step == Step::NEXT || step == Step::BROKEN) && update->ntimestep != counted_step_;
  if (!is_new) return false;
  counted_step_ = update->ntimestep;
  steps_++;
  return true;
}

// One within a run must leave enough steps to pay for that at its end.
bool ErrorWatch::is_due() const {
  const auto saved = static_cast<double>(steps_ - steps_at_latest_);
  const auto left = static_cast<double>(update->laststep - update->ntimestep);
  return left == 0 ? saved >= price_ : saved >= RARER_WITHIN_A_RUN * price_ && left >= 2 * price_;
}

bool ErrorWatch::estimate(polsphere_system system) {
  system.next_step = steps_ > 0;
  const bool succeeded = handle_.succeeded(
      polsphere_estimate_error(handle_.get(), &system, mirror_.spheres().periodic(), &latest_));
  if (!succeeded) latest_ = {};
  latest_step_ = update->ntimestep;
  steps_at_latest_ = steps_;
  price_ = STEPS_PER_COST * (latest_.cost > 0 ? latest_.cost : UNKNOWN_COST);
  return succeeded;
}

void ErrorWatch::estimate_first(const polsphere_system &system) {
  inform(lmp, estimate(system) ? describe_estimate(latest_, mirror_.settings().longrange)
                               : "no error estimate, as its tighter solve failed");
  logged_ = latest_;
  adviser_.consult(POLSPHERE_AT_ESTIMATE);
}

// The end of a run is always logged if that run alone has paid for it.
void ErrorWatch::estimate_again(const polsphere_system &system) {
  const bool ends_long_run = update->ntimestep == update->laststep &&
                             static_cast<double>(update->laststep - update->firststep) >= price_;
  if (!estimate(system) || !latest_.valid) return;
  if (ends_long_run || clearly_differ(latest_, logged_)) {
    inform(lmp, compose("at step {}, {}", latest_step_,
                        describe_estimate(latest_, mirror_.settings().longrange)));
    logged_ = latest_;
  }
  adviser_.consult(POLSPHERE_AT_ESTIMATE);
}

} // namespace LAMMPS_NS::Polsphere
