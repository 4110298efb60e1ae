#include "atoms/list_range.h"

#include "atoms/fixes.h"
#include "messages/errors.h"

#include "atom.h"
#include "comm.h"
#include "domain.h"
#include "force.h"
#include "neighbor.h"
#include "pair.h"

#include <algorithm>
#include <cmath>

namespace LAMMPS_NS::Polsphere {
namespace {

constexpr double ABSENT = -1;
constexpr double MOST_SUBDOMAINS = 1e9; // LAMMPS counts those within reach in an int

} // namespace

double radius_of_atom(const Atom &atoms, const Descriptions &types, int i) {
  const polsphere_material &numbers = types[atoms.type[i]].numbers;
  return numbers.has_radius ? numbers.radius : atoms.radius[i];
}

std::vector<double> largest_present(LAMMPS *lmp, const Descriptions &types) {
  const Atom &atoms = *lmp->atom;
  std::vector<double> largest(types.size(), ABSENT);
  for (int i = 0; i < atoms.nlocal; i++) {
    const int type = atoms.type[i];
    if (!types[type].is_sphere()) continue;
    const double radius = radius_of_atom(atoms, types, i);
    // The library names the atom of a radius that is not finite.
    if (std::isfinite(radius)) largest[type] = std::max(largest[type], radius);
  }
  MPI_Allreduce(MPI_IN_PLACE, largest.data(), static_cast<int>(largest.size()), MPI_DOUBLE, MPI_MAX,
                lmp->world);
  return largest;
}

// Fixes that insert atoms or change types force a new list, except fix set; so do those that
// reshape the box.
bool ListRange::atoms_may_change() const {
  return any_foreign_fix(lmp, [](const Fix &fix) {
    return fix.diam_flag || (fix.force_reneighbor && !fix.box_change) ||
           std::strcmp(fix.style, "set") == 0;
  });
}

void ListRange::survey(const Descriptions &types, const polsphere_settings &settings) {
  cutoff_ = settings.cutoff;
  radius_ = largest_present(lmp, types);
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
  check_size(types);
  check_collections(types);
}

// Beside a granular style, LAMMPS takes the reach of each collection from contact alone. That of
// the first is the shortest.
void ListRange::check_collections(const Descriptions &types) const {
  if (neighbor->style != Neighbor::MULTI || !neighbor->custom_collection_flag ||
      !neighbor->interval_collection_flag || !force->pair->finitecutflag)
    return;
  double range = 0;
  for (size_t type = 1; type < types.size(); type++)
    if (types[type].is_sphere()) range = std::max(range, 2 * radius_[type] + cutoff_);
  if (neighbor->collection2cut[0] < range)
    fail(lmp, compose("beside a granular style, neigh_modify collection/interval lists pairs "
                      "only up to contact, from {:g} on, and would lose those up to {:g} "
                      "apart; use collection/type, or neighbor bin",
                      neighbor->collection2cut[0], range));
}

// How often an atom, with its images, lies within the distance of another, at an even density.
double ListRange::copies_within(double distance) const {
  constexpr double BALL_IN_CUBE = 0.52;
  double copies = BALL_IN_CUBE;
  for (int axis = 0; axis < domain->dimension; axis++) {
    const double boxes = distance / domain->prd[axis];
    if (boxes * comm->procgrid[axis] > MOST_SUBDOMAINS)
      fail(lmp, compose("the cutoff of {:g} is too long for this box: the limit is {:g} box "
                        "lengths; lower the cutoff or maxradius",
                        cutoff_, MOST_SUBDOMAINS / comm->procgrid[axis]));
    copies *= domain->periodicity[axis] ? 2 * boxes : std::min(1.0, boxes);
  }
  return copies;
}

// LAMMPS would fill the memory with ghosts, or overrun its page of neighbours, before it noticed.
void ListRange::check_size(const Descriptions &types) const {
  std::vector<double> atoms(types.size());
  for (int i = 0; i < atom->nlocal; i++) atoms[atom->type[i]]++;
  MPI_Allreduce(MPI_IN_PLACE, atoms.data(), static_cast<int>(atoms.size()), MPI_DOUBLE, MPI_SUM,
                world);
  const bool smaller_lists_pair = neighbor->style == Neighbor::MULTI;
  for (size_t i = 1; i < types.size(); i++) {
    double neighbors = 0;
    for (size_t j = 1; j < types.size(); j++) {
      if (!types[i].is_sphere() || !types[j].is_sphere()) continue;
      if (smaller_lists_pair && radius_[j] < radius_[i]) continue;
      // A type without atoms gets ghost layers all the same.
      const double count = i == j ? std::max(1.0, atoms[j]) : atoms[i] > 0 ? atoms[j] : 0;
      neighbors += count * copies_within(radius_[i] + radius_[j] + cutoff_ + neighbor->skin);
    }
    if (neighbors > neighbor->pgsize)
      fail(lmp, compose("the cutoff of {:g} is too long for this box: a sphere of type {} has "
                        "about {:.2g} neighbors, and the limit is the page of {}; lower the "
                        "cutoff or maxradius, or use neigh_modify one {:.0f} page {:.0f}",
                        cutoff_, i, neighbors, neighbor->pgsize, std::ceil(2 * neighbors),
                        10 * std::ceil(2 * neighbors)));
  }
}

double ListRange::request(int i, int j) {
  if (i == j) listed_[i] = true;
  return radius_[i] + radius_[j] + cutoff_;
}

// With one cutoff for ghosts and bins, these serve the largest type's range for every type.
bool ListRange::widen(const Descriptions &types) {
  if (neighbor->style > Neighbor::BIN || comm->mode != Comm::SINGLE) return false;
  double largest = 0;
  for (size_t type = 1; type < types.size(); type++)
    if (listed_[type]) largest = std::max(largest, radius_[type]);
  const std::vector<double> present = largest_present(lmp, types);
  bool grown = false;
  for (size_t type = 1; type < types.size(); type++) {
    if (!listed_[type] || present[type] <= radius_[type] || present[type] > largest) continue;
    radius_[type] = largest;
    grown = true;
  }
  if (grown) lengthen_list();
  return grown;
}

void ListRange::lengthen_list() {
  for (size_t i = 1; i < radius_.size(); i++)
    for (size_t j = 1; j < radius_.size(); j++) {
      if (!listed_[i] || !listed_[j]) continue;
      const double range = radius_[i] + radius_[j] + cutoff_ + neighbor->skin;
      double &square = neighbor->cutneighsq[i][j];
      square = std::max(square, std::min(range * range, neighbor->cutneighmaxsq));
    }
}

std::vector<double> ListRange::covered(const Descriptions &types, const std::vector<int> &members,
                                       double cutoff) const {
  const std::vector<double> present = largest_present(lmp, types);
  std::vector<double> covered;
  for (const int type : members) {
    covered.push_back(listed_[type] ? radius_[type] + (cutoff_ - cutoff) / 2 : ABSENT);
    if (present[type] != ABSENT && present[type] > covered.back())
      fail(lmp, compose("the neighbor list of this run does not cover type {} at radius {:g} "
                        "and cutoff {:g}; give maxradius for spheres that grow, and run with "
                        "pre yes after a change of cutoff, radii or types",
                        type, present[type], cutoff));
  }
  return covered;
}

} // namespace LAMMPS_NS::Polsphere
