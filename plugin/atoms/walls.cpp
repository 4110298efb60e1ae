#include "atoms/walls.h"

#include "input/variables.h"
#include "messages/errors.h"

#include "domain.h"
#include "force.h"
#include "modify.h"

#include <algorithm>
#include <cmath>

namespace LAMMPS_NS::Polsphere {
namespace {

std::string name_of(int axis) { return {static_cast<char>('x' + axis)}; }

template <typename Visit> void for_each_owner(LAMMPS *lmp, const Visit &visit) {
  for (int k = 0; const Fix *fix = lmp->modify->get_fix_by_index(k); k++)
    if (const auto *owner = dynamic_cast<const WallOwner *>(fix)) visit(*owner);
}

// How far an edge of the box leads along an earlier axis.
double tilt(const Domain &domain, int axis, int edge) {
  if (!domain.triclinic) return 0;
  return axis == 1 ? domain.yz : edge == 1 ? domain.xy : domain.xz;
}

std::string face_of(const polsphere_wall &wall) {
  return name_of(wall.axis) + (wall.upper ? "hi" : "lo");
}

} // namespace

void check_box_beside(LAMMPS *lmp, const polsphere_wall &wall) {
  const Domain &domain = *lmp->domain;
  if (wall.axis >= domain.dimension)
    fail(lmp, compose("the wall {} cannot take dimension 2, which is periodic in z; use dimension "
                      "3, and fix planeforce to keep the spheres at one height",
                      face_of(wall)));
  if (domain.periodicity[wall.axis])
    fail(lmp, compose("the wall {0} needs a box that is not periodic in {1}; use the boundary f, s "
                      "or m in {1}",
                      face_of(wall), name_of(wall.axis)));
  for (int edge = wall.axis + 1; edge < domain.dimension; edge++)
    if (domain.periodicity[edge] && tilt(domain, wall.axis, edge) != 0)
      fail(lmp, compose("the tilt {0}{1} of {2:g} takes the periodic images in {1} across the wall "
                        "{3}; remove the tilt, or put the wall across z",
                        name_of(wall.axis), name_of(edge), tilt(domain, wall.axis, edge),
                        face_of(wall)));
}

// A new fix changes the newest serial, and a removal alone changes the count.
void Walls::follow_fixes() {
  int count = 0, newest = -1;
  for_each_owner(lmp, [&](const WallOwner &owner) {
    count++;
    newest = std::max(newest, owner.serial());
  });
  fixes_basis_.ensure({count, newest}, [this] { gather(); });
  for (const polsphere_wall &wall : walls_) check_box_beside(lmp, wall);
}

bool Walls::acts_here(const WallOwner &owner) const {
  return owner.instance() == 0 || force->pair_match("polsphere", 1, owner.instance()) == &pair_;
}

void Walls::gather() {
  walls_.clear();
  variables_.clear();
  owners_.clear();
  for_each_owner(lmp, [this](const WallOwner &owner) {
    if (!acts_here(owner)) return;
    for (const TypedWall &typed : owner.walls()) {
      walls_.push_back(typed.wall);
      variables_.push_back(typed.variable);
      owners_.push_back(owner.serial());
    }
  });
  forces_.assign(walls_.size(), 0);
  charges_ = forces_;
  edition_++;
  lend();
}

void Walls::lend() {
  together(lmp, [this] {
    handle_.require(
        polsphere_set_walls(handle_.get(), static_cast<int>(walls_.size()), walls_.data()));
  });
}

void Walls::evaluate() {
  bool varies = false;
  for (size_t k = 0; k < walls_.size(); k++) {
    polsphere_wall &wall = walls_[k];
    if (!wall.varies) continue;
    varies = true;
    (wall.has_potential ? wall.potential : wall.sigma) =
        evaluate_variable(lmp, "the wall " + face_of(wall), variables_[k]);
  }
  if (varies) lend();
}

void Walls::ask_for_results(const polsphere_settings &settings, polsphere_output &output) {
  if (!any()) return;
  spares_charges_ = !settings.longrange && !settings.efield &&
                    std::none_of(walls_.begin(), walls_.end(),
                                 [](const polsphere_wall &wall) { return wall.has_potential; });
  output.wall_force = forces_.data();
  if (!spares_charges_) output.wall_charge = charges_.data();
}

double Walls::entry_of(const std::vector<double> &values, const WallOwner &owner, int index) const {
  const auto first = std::find(owners_.begin(), owners_.end(), owner.serial());
  return first == owners_.end() ? 0 : values[first - owners_.begin() + index];
}

double Walls::force_on(const WallOwner &owner, int index) const {
  return entry_of(forces_, owner, index);
}

std::optional<double> Walls::charge_on(const WallOwner &owner, int index) const {
  if (spares_charges_ && acts_here(owner) && std::isinf(owner.walls()[index].wall.permittivity))
    return std::nullopt;
  return entry_of(charges_, owner, index);
}

} // namespace LAMMPS_NS::Polsphere
