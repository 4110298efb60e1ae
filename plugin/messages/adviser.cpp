#include "messages/adviser.h"

#include "atoms/box.h"

#include "update.h"

namespace LAMMPS_NS::Polsphere {

void Adviser::consult(polsphere_occasion occasion, const polsphere_system *system) const {
  const polsphere_box box = present_box(lmp);
  const polsphere_context context{
      &input_.style,     update->unit_style, &box, view_.members().data(),
      update->ntimestep, input_.revision,    false};
  handle_.check(polsphere_advise(handle_.get(), system, &context, occasion));
  handle_.relay();
}

} // namespace LAMMPS_NS::Polsphere
