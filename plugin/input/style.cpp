#include "input/style.h"

#include "messages/errors.h"

#include "comm.h"
#include "force.h"
#include "update.h"

#include <cmath>

namespace LAMMPS_NS::Polsphere {

TypedStyle parse_style(const Handle &handle, const std::vector<const char *> &words) {
  TypedStyle style;
  handle.require(
      polsphere_parse_style(handle.get(), static_cast<int>(words.size()), words.data(), &style));
  if (std::isinf(style.settings.cutoff) && !style.auto_cutoff)
    throw Refusal("cutoff is inf; it must be a positive finite number, or auto, since a neighbor "
                  "list must end");
  for (size_t axis = 0; axis < style.efield_variable.size(); axis++) {
    if (style.efield_word[axis] == 0) continue;
    const std::string word = words[style.efield_word[axis]];
    style.efield_variable[axis] = word.substr(word.find('_') + 1);
  }
  return style;
}

polsphere_isa default_isa(const Handle &handle) {
  return parse_style(handle, {"0", "auto"}).settings.isa;
}

polsphere_settings complete_settings(LAMMPS *lmp, const Handle &handle, const TypedStyle &style) {
  const polsphere_medium medium{lmp->update->unit_style, lmp->force->dielectric, lmp->force->qqr2e};
  polsphere_settings settings{};
  handle.require(polsphere_complete_style(handle.get(), &style, &medium, &settings, nullptr));
  settings.threads = lmp->comm->nthreads;
  return settings;
}

} // namespace LAMMPS_NS::Polsphere
