#include "atoms/applied_field.h"

#include "messages/errors.h"

#include "atom.h"
#include "domain.h"
#include "force.h"
#include "input.h"
#include "modify.h"
#include "update.h"
#include "variable.h"

#include <algorithm>

namespace LAMMPS_NS::Polsphere {

bool AppliedField::is_periodic() const {
  return domain->xperiodic || domain->yperiodic || (domain->zperiodic && domain->dimension == 3);
}

// Indices move when a variable is deleted, which a run with pre no would not hear of.
int AppliedField::find_variable(const std::string &name) const {
  const int index = input->variable->find(name.c_str());
  if (index < 0 || !input->variable->equalstyle(index))
    fail(lmp, compose("efield uses the variable {0}, which {1}; define it by variable {0} equal",
                      name, index < 0 ? "does not exist" : "is not equal-style"));
  return index;
}

void AppliedField::check() const {
  if (!is_on()) return;
  for (const std::string &name : input_.style.efield_variable)
    if (!name.empty()) static_cast<void>(find_variable(name));
  for (size_t type = 1; type < input_.types.size() && is_periodic(); type++) {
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
  const bool varies =
      std::any_of(names.begin(), names.end(), [](auto &name) { return !name.empty(); });
  if (varies) modify->clearstep_compute();
  for (size_t axis = 0; axis < names.size(); axis++) {
    const double value = names[axis].empty()
                             ? input_.style.efield[axis]
                             : input->variable->compute_equal(find_variable(names[axis]));
    force_per_charge_[axis] = force->qe2f * value; // as fix efield does, in every unit style
  }
  if (varies) modify->addstep_compute(update->ntimestep + 1);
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
