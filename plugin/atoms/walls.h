// The walls of all the script's fixes, as one pair style sees them.
#pragma once

#include "atoms/basis.h"
#include "messages/handle.h"

#include "fix.h"
#include "pair.h"

#include <optional>
#include <string>
#include <vector>

namespace LAMMPS_NS::Polsphere {

struct TypedWall {
  polsphere_wall wall;
  std::string variable; // that gives its potential or its sigma, if any
};

// A fix that has walls. They are constant for as long as it lives, but for their variables.
class WallOwner : public Fix {
public:
  using Fix::Fix;

  [[nodiscard]] const std::vector<TypedWall> &walls() const { return walls_; }
  // Of the pair style, from 1; or 0 if the walls act on all.
  [[nodiscard]] int instance() const { return instance_; }
  // Higher for every later fix, also for one that takes the ID of another.
  [[nodiscard]] int serial() const { return instance_me; }

protected:
  std::vector<TypedWall> walls_;
  int instance_ = 0;
};

// Fails unless all the periodic images of a sphere are at one height above the wall.
void check_box_beside(LAMMPS *lmp, const polsphere_wall &wall);

class Walls : protected Pointers {
public:
  // The pair style and the handle must outlive it.
  Walls(LAMMPS *lmp, const Pair &pair, const Handle &handle)
      : Pointers(lmp), pair_(pair), handle_(handle) {}

  // Collective. Keeps the handle's walls equal to those of the present fixes.
  void follow_fixes();
  // Collective. Gives them the present values of their variables.
  void evaluate();

  [[nodiscard]] bool any() const { return !walls_.empty(); }

  [[nodiscard]] bigint edition() const { return edition_; } // counts the changes of the fixes

  // Tells the library where to put this rank's share of the force on each wall, and of the charge.
  // The charge takes work, which a wall that is just a mirror is spared.
  void ask_for_results(const polsphere_settings &settings, polsphere_output &output);
  // Those shares for the fix's wall of this index: 0 before any forces, or if it acts on another
  // instance.
  [[nodiscard]] double force_on(const WallOwner &owner, int index) const;
  [[nodiscard]] std::optional<double> charge_on(const WallOwner &owner, int index) const;

private:
  [[nodiscard]] bool acts_here(const WallOwner &owner) const;
  [[nodiscard]] double entry_of(const std::vector<double> &values, const WallOwner &owner,
                                int index) const;
  void gather();
  void lend();

  const Pair &pair_;
  const Handle &handle_;
  Basis<int, int> fixes_basis_;
  bigint edition_ = 0;
  std::vector<polsphere_wall> walls_;
  std::vector<std::string> variables_;
  std::vector<int> owners_; // the serial of each wall's fix
  std::vector<double> forces_, charges_;
  bool spares_charges_ = false;
};

} // namespace LAMMPS_NS::Polsphere
