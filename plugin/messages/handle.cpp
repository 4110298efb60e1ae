#include "messages/handle.h"

#include "messages/errors.h"

#include "error.h"

#include <new>

namespace LAMMPS_NS::Polsphere {

Handle::Handle(LAMMPS *lmp) : Pointers(lmp), handle_(polsphere_create(), polsphere_destroy) {
  if (!handle_) throw std::bad_alloc();
}

void Handle::require(polsphere_status status) const {
  if (status != POLSPHERE_OK) throw Refusal(polsphere_message(get()));
}

void Handle::check(polsphere_status status) const {
  if (succeeded(status)) return;
  fail_if_any(lmp, status == POLSPHERE_FAILED_ELSEWHERE ? "" : polsphere_message(get()));
}

bool Handle::succeeded(polsphere_status status) const {
  // The other ranks may be waiting in an exchange, so only an abort can end them.
  if (status == POLSPHERE_OUT_OF_MEMORY)
    error->one(FLERR, std::string("polsphere: ") + polsphere_message(get()));
  return status == POLSPHERE_OK;
}

void Handle::relay(const std::string &prefix) const {
  const polsphere_advice advice = polsphere_last_advice(get());
  for (const polsphere_note *note = advice.notes; note < advice.notes + advice.count; note++)
    (note->is_warning ? warn : inform)(lmp, prefix + note->text);
}

} // namespace LAMMPS_NS::Polsphere
