#include "atoms/applied_field.h"

#include "input/variables.h"
#include "messages/errors.h"

#include "atom.h"
#include "domain.h"
#include "force.h"

#include <algorithm>

namespace LAMMPS_NS::Polsphere {

bool AppliedField::is_periodic() const {
  return domain->xperiodic || domain->yperiodic || (domain->zperiodic && domain->dimension == 3);
}

// Beside walls the library decides, since the field may lie across the periodic edges.
void AppliedField::check(bool has_walls) const {
  if (!is_on()) return;
  for (const std::string &name : input_.style.efield_variable)
    if (!name.empty()) require_variable(lmp, "efield", name);
  for (size_t type = 1; type < input_.types.size() && is_periodic() && !has_walls; type++) {
    const polsphere_material &numbers = input_.types[type].numbers;
    if (input_.types[type].is_sphere() && input_.types[type].exchanges_charge())
      fail(lmp, compose("type {} has {}, but the potential of efield is not periodic; give it a "
                        "fixed charge, or use boundary f f f",
                        type, numbers.has_potential ? "a held potential" : "regulation"));
  }
}

void AppliedField::evaluate() {
  if (!is_on()) return;
  const auto &names = input_.style.efield_variable;
  for (size_t axis = 0; axis < names.size(); axis++) {
    const double value = names[axis].empty() ? input_.style.efield[axis]
                                             : evaluate_variable(lmp, "efield", names[axis]);
    force_per_charge_[axis] = force->qe2f * value; // as fix efield does, in every unit style
  }
}

void AppliedField::apply_to(polsphere_system &system) {
  if (!is_on()) return;
  std::copy(force_per_charge_.begin(), force_per_charge_.end(), system.efield);
  if (!is_periodic()) return;
  double *unwrapped = room_for(unwrapped_, 3 * static_cast<size_t>(atom->nlocal));
  system.unwrapped = unwrapped;
  for (int i = 0; i < atom->nlocal; i++, unwrapped += 3)
    domain->unmap(atom->x[i], atom->image[i], unwrapped);
}

} // namespace LAMMPS_NS::Polsphere
