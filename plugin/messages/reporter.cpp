#include "messages/reporter.h"

#include "messages/degrees.h"
#include "messages/errors.h"
#include "messages/summary.h"
#include "restart/dielectric.h"

#include "update.h"

#include <cmath>

namespace LAMMPS_NS::Polsphere {

Reporter::SetupBasis::Values Reporter::setup_inputs() const {
  return {input_.revision, view_.setups(), view_.walls().edition(), view_.settings().dielectric};
}

void Reporter::echo_input() {
  echo_basis_.ensure(setup_inputs(), [&] { adviser_.consult(POLSPHERE_AT_SETUP); });
}

void Reporter::before_forces(const polsphere_system &system) {
  script_basis_.ensure(setup_inputs(), [&] {
    compare_dielectric(lmp);
    warnings_.about_script(view_.spheres(), view_.weights(), view_.plan().splitting > 0);
    warnings_.about_fix_efield(view_.settings());
  });
  advice_basis_.ensure(view_.plans(), [&] { adviser_.consult(POLSPHERE_AT_PLAN, &system); });
}

// The plan is known only now, since the first forces decide it.
void Reporter::after_forces() {
  summary_basis_.ensure(setup_inputs(), [&] { log_plan(); });
  plan_basis_.ensure(view_.plans(), [&] {
    log_new_degrees();
    log_new_mesh();
  });
  adviser_.consult(POLSPHERE_AT_STEP);
}

void Reporter::log_plan() {
  logged_degrees_ = describe_degrees(input_.style, view_);
  summarize_plan(lmp, view_.settings(), view_.plan(), logged_degrees_);
  logged_mesh_ = describe_mesh(view_.settings(), view_.plan());
  if (!logged_mesh_.empty()) inform(lmp, logged_mesh_);
  mesh_logged_at_ = update->ntimestep;
}

// Radii, kappa and bonds may all change within a run.
void Reporter::log_new_degrees() {
  const std::string degrees = describe_degrees(input_.style, view_);
  if (degrees != logged_degrees_)
    inform(lmp, compose("from step {}: {}", update->ntimestep, degrees));
  logged_degrees_ = degrees;
}

// The box and kappa may change within a run, and kappa at every step.
void Reporter::log_new_mesh() {
  constexpr bigint QUIET_STEPS = 100;
  const std::string mesh = describe_mesh(view_.settings(), view_.plan());
  if (mesh == logged_mesh_ || std::abs(update->ntimestep - mesh_logged_at_) < QUIET_STEPS) return;
  inform(lmp, compose("from step {}: {}", update->ntimestep, mesh));
  logged_mesh_ = mesh;
  mesh_logged_at_ = update->ntimestep;
}

} // namespace LAMMPS_NS::Polsphere
