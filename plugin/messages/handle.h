// Owns the library's handle and turns its statuses into LAMMPS errors.
#pragma once

#include "pointers.h"
#include "polsphere.h"

#include <memory>
#include <string>

namespace LAMMPS_NS::Polsphere {

class Handle : protected Pointers {
public:
  explicit Handle(LAMMPS *lmp);

  [[nodiscard]] polsphere *get() const { return handle_.get(); }

  // After a call that one rank can make alone: throws a Refusal.
  void require(polsphere_status status) const;
  // After a collective call: stops every rank, and costs no message on success.
  void check(polsphere_status status) const;
  // After a collective call that the run can do without.
  [[nodiscard]] bool succeeded(polsphere_status status) const;

  // Writes the notes of the last call to the log, on rank 0.
  void relay(const std::string &prefix = "") const;

private:
  std::unique_ptr<polsphere, void (*)(polsphere *)> handle_;
};

} // namespace LAMMPS_NS::Polsphere
