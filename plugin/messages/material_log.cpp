#include "messages/material_log.h"

#include "messages/errors.h"

#include "atom.h"

#include <algorithm>
#include <cmath>

namespace LAMMPS_NS::Polsphere {

void MaterialLog::before_forces() {
  basis_.ensure({input_.revision, view_.setups()}, [this] { log_changes(); });
}

void MaterialLog::log_changes() {
  logged_.resize(input_.types.size());
  for (const int type : view_.members()) {
    const Description &description = input_.types[type];
    std::string line;
    if (description.has_effective_charge()) line = effective_charges(type);
    if (description.numbers.has_confine) line = confinement(type);
    if (!line.empty() && line != logged_[type]) inform(lmp, line);
    logged_[type] = line;
  }
}

MaterialLog::Radii MaterialLog::radii_of(int type) const {
  const polsphere_material &numbers = input_.types[type].numbers;
  if (numbers.has_radius) return {numbers.radius, numbers.radius};
  Radii maxima = {-INFINITY, -INFINITY}; // the smallest travels negated
  for (int i = 0; i < atom->nlocal; i++)
    if (atom->type[i] == type)
      maxima = {std::max(maxima[0], -atom->radius[i]), std::max(maxima[1], atom->radius[i])};
  MPI_Allreduce(MPI_IN_PLACE, maxima.data(), 2, MPI_DOUBLE, MPI_MAX, world);
  return {-maxima[0], maxima[1]};
}

// Empty if there is no atom, or one with a bad radius, which the forces will name.
std::string MaterialLog::effective_charges(int type) const {
  const polsphere_material material = input_.types[type].material();
  const Radii radii = radii_of(type);
  std::string line = compose("type {} has the effective charge", type);
  for (size_t end = 0; end < (radii[0] == radii[1] ? 1 : 2); end++) {
    double charge = 0;
    if (polsphere_effective_charge(handle_.get(), &material, radii[end], &charge) != POLSPHERE_OK)
      return "";
    line += compose("{} {:.5g} at radius {:.5g}", end > 0 ? ", to" : "", charge, radii[end]);
  }
  return line;
}

std::string MaterialLog::confinement(int type) const {
  const polsphere_material material = input_.types[type].material();
  polsphere_confinement found{};
  if (polsphere_measure_confinement(handle_.get(), &material, &found) != POLSPHERE_OK) return "";
  const auto &[x, y, z] = found.dipole_before;
  const auto &[new_x, new_y, new_z] = found.dipole_after;
  return compose("confine moved {} of the {} point charges of type {}; their dipole changed by "
                 "{:.4g}, from a length of {:.4g} to {:.4g}",
                 found.moved, material.point_count, type,
                 std::hypot(new_x - x, new_y - y, new_z - z), std::hypot(x, y, z),
                 std::hypot(new_x, new_y, new_z));
}

} // namespace LAMMPS_NS::Polsphere
