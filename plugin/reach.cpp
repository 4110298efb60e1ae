#include "reach.h"

#include "errors.h"
#include "fix_history.h"

#include "atom.h"
#include "comm.h"
#include "domain.h"
#include "modify.h"

#include <algorithm>
#include <cmath>

namespace LAMMPS_NS::Polsphere {
namespace {

constexpr double ABSENT = -1;
constexpr double NEAREST_IMAGES = 27;
constexpr double MOST_IMAGE_ATOMS = 1e8;
constexpr double MOST_SUBDOMAINS = 1e9; // LAMMPS counts those within reach in an int

} // namespace

std::vector<double> Reach::largest_present(const Descriptions &types) const {
  std::vector<double> largest(types.size(), ABSENT);
  for (int i = 0; i < atom->nlocal; i++) {
    const Description &type = types[atom->type[i]];
    if (!type.is_sphere()) continue;
    const double radius = type.numbers.has_radius ? type.numbers.radius : atom->radius[i];
    // The library names the atom of a radius that is not finite.
    if (std::isfinite(radius)) largest[atom->type[i]] = std::max(largest[atom->type[i]], radius);
  }
  MPI_Allreduce(MPI_IN_PLACE, largest.data(), static_cast<int>(largest.size()), MPI_DOUBLE, MPI_MAX,
                world);
  return largest;
}

// Fixes that insert atoms or change types all force a new list; so do those that reshape the box.
bool Reach::atoms_may_change() const {
  const std::vector<Fix *> &fixes = modify->get_fix_list();
  return std::any_of(fixes.begin(), fixes.end(), [](const Fix *fix) {
    return fix->diam_flag ||
           (fix->force_reneighbor && !fix->box_change && !dynamic_cast<const FixHistory *>(fix));
  });
}

void Reach::survey(const Descriptions &types, const polsphere_settings &settings) {
  cutoff_ = settings.cutoff;
  radius_ = largest_present(types);
  listed_.assign(types.size(), false);
  const double overall =
      std::max(settings.maxradius, *std::max_element(radius_.begin(), radius_.end()));
  const bool any_size = settings.maxradius > 0 || atoms_may_change();
  for (size_t type = 1; type < types.size(); type++) {
    if (types[type].numbers.has_radius)
      radius_[type] = types[type].numbers.radius;
    else if (any_size || radius_[type] == ABSENT)
      radius_[type] = overall;
  }
}

// Refuses a distance for which LAMMPS would fill the memory with ghosts.
void Reach::check_size(double distance) const {
  double images = 1;
  double subdomains = 0;
  for (int axis = 0; axis < domain->dimension; axis++) {
    const double boxes = distance / domain->prd[axis];
    if (domain->periodicity[axis]) images *= 1 + 2 * boxes;
    subdomains = std::max(subdomains, boxes * comm->procgrid[axis]);
  }
  const double image_atoms = images * std::max(1.0, static_cast<double>(atom->natoms));
  if (subdomains > MOST_SUBDOMAINS || (images > NEAREST_IMAGES && image_atoms > MOST_IMAGE_ATOMS))
    fail(lmp, fmt::format("the cutoff of {:g} and the radii reach {:g} from a centre, too far for "
                          "this box: the limits are {:g} periodic images of atoms and {:g} box "
                          "lengths; lower the cutoff or maxradius",
                          cutoff_, distance, MOST_IMAGE_ATOMS, MOST_SUBDOMAINS));
}

double Reach::request(int i, int j) {
  if (i == j) listed_[i] = true;
  const double distance = radius_[i] + radius_[j] + cutoff_;
  check_size(distance);
  return distance;
}

std::vector<double> Reach::covered(const Descriptions &types, const std::vector<int> &members,
                                   double cutoff) const {
  const std::vector<double> present = largest_present(types);
  std::vector<double> covered;
  for (const int type : members) {
    covered.push_back(listed_[type] ? radius_[type] + (cutoff_ - cutoff) / 2 : ABSENT);
    if (present[type] != ABSENT && present[type] > covered.back())
      fail(lmp, fmt::format("the neighbor list of this run does not cover type {} at radius {:g} "
                            "and cutoff {:g}; give maxradius for spheres that grow, and run with "
                            "pre yes after a change of cutoff, radii or types",
                            type, present[type], cutoff));
  }
  return covered;
}

} // namespace LAMMPS_NS::Polsphere
