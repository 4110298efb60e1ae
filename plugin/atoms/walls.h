// The walls of all the script's fixes, as one pair style sees them.
#pragma once

#include "atoms/basis.h"
#include "messages/handle.h"

#include "fix.h"

#include <string>
#include <vector>

namespace LAMMPS_NS::Polsphere {

// A fix that has walls. They are constant for as long as it lives.
class WallOwner : public Fix {
public:
  using Fix::Fix;

  [[nodiscard]] const std::vector<polsphere_wall> &walls() const { return walls_; }
  // Higher for every later fix, also for one that takes the ID of another.
  [[nodiscard]] int serial() const { return instance_me; }

protected:
  std::vector<polsphere_wall> walls_;
};

// Fails unless all the periodic images of a sphere are at one height above the wall.
void check_box_beside(LAMMPS *lmp, const polsphere_wall &wall);

class Walls : protected Pointers {
public:
  // The handle must outlive it.
  Walls(LAMMPS *lmp, const Handle &handle) : Pointers(lmp), handle_(handle) {}

  // Collective. Keeps the handle's walls equal to those of the present fixes.
  void follow_fixes();

  [[nodiscard]] bool any() const { return !walls_.empty(); }

  [[nodiscard]] bigint edition() const { return edition_; } // counts the changes

  // Where the library may put this rank's share of the force on each wall; null without walls.
  double *forces() { return any() ? forces_.data() : nullptr; }
  // That share for the fix's wall of this index, or 0 before any forces.
  [[nodiscard]] double force_on(const WallOwner &owner, int index) const;

private:
  void gather();

  const Handle &handle_;
  Basis<int, int> fixes_basis_;
  bigint edition_ = 0;
  std::vector<polsphere_wall> walls_;
  std::vector<int> owners_; // the serial of each wall's fix
  std::vector<double> forces_;
};

} // namespace LAMMPS_NS::Polsphere
