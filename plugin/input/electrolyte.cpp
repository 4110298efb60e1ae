#include "input/electrolyte.h"

#include "messages/errors.h"

#include "force.h"

namespace LAMMPS_NS::Polsphere {

void Electrolyte::follow_dielectric() {
  TypedStyle &style = input_.style;
  if (style.molar == 0) return;
  kappa_basis_.ensure({input_.revision, force->dielectric}, [&] {
    together(lmp, [&] { style.settings.kappa = complete_settings(lmp, handle_, style).kappa; });
  });
}

void Electrolyte::check_kappa_is_typed() const {
  if (input_.style.molar > 0)
    fail(lmp, compose("kappa cannot vary while it follows the salt concentration of {:g} M; give "
                      "pair_style a number for kappa",
                      input_.style.molar));
}

} // namespace LAMMPS_NS::Polsphere
