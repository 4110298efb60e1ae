#include "atoms/bonded_reach.h"

#include "atoms/list_range.h"
#include "messages/errors.h"

#include "atom.h"
#include "comm.h"
#include "domain.h"
#include "neighbor.h"
#include "update.h"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace LAMMPS_NS::Polsphere {
namespace {

double largest_on_any_rank(LAMMPS *lmp, double value) {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, lmp->world);
  return value;
}

double distance_to_image(Domain &domain, const double *from, const double *to) {
  double image[3];
  domain.closest_image(from, to, image);
  return std::hypot(image[0] - from[0], image[1] - from[1], image[2] - from[2]);
}

// Shows every rank's items to every other, one rank's at a time.
template <typename Item, typename Take>
void pass_around(LAMMPS *lmp, std::vector<Item> &items, Take take) {
  const auto receive = [](int count, char *bytes, void *taker) {
    for (int k = 0; k < count; k++) {
      Item item;
      std::memcpy(&item, bytes + k * sizeof item, sizeof item);
      (*static_cast<Take *>(taker))(item);
    }
  };
  constexpr int MESSAGE_TAG = 1, SKIP_OWN = 0;
  lmp->comm->ring(static_cast<int>(items.size()), sizeof(Item), items.data(), MESSAGE_TAG, receive,
                  nullptr, &take, SKIP_OWN);
}

} // namespace

double BondedReach::radius_of(int i) const {
  return materials_[i] < 0 ? -1 : radius_of_atom(*atom, types_, i);
}

// Each pair is seen by the rank that owns its later atom. No ghosts are needed: before a run there
// are none, and those of a pair that is too far apart may be missing.
template <typename Visit> void BondedReach::visit_pairs(const Visit &visit) const {
  const auto answer = [&](const Call &call) {
    const int j = atom->map(call.to);
    if (j < 0 || j >= atom->nlocal) return false;
    const bool both_take_part = call.radius >= 0 && radius_of(j) >= 0;
    visit(Pair{call, distance_to_image(*domain, call.position, atom->x[j]),
               call.radius + radius_of(j), both_take_part && weights_[call.bonds_apart] != 1});
    return true;
  };
  std::vector<Call> unanswered;
  for (int i = 0; i < atom->nlocal; i++) {
    const int *within = atom->nspecial[i];
    const double *x = atom->x[i];
    for (int k = 0; k < within[2]; k++) {
      const int bonds_apart = 1 + (k >= within[0]) + (k >= within[1]);
      const Call call{
          atom->tag[i], atom->special[i][k], bonds_apart, {x[0], x[1], x[2]}, radius_of(i)};
      if (call.from < call.to && !answer(call)) unanswered.push_back(call);
    }
  }
  pass_around(lmp, unanswered, answer);
}

double BondedReach::least_cutoff() const {
  constexpr double STRETCH = 1.15;
  if (atom->molecular != Atom::MOLECULAR) return 0;
  double longest_bond = 0;
  visit_pairs([&](const Pair &pair) {
    if (pair.call.bonds_apart == 1) longest_bond = std::max(longest_bond, pair.distance);
  });
  longest_bond = largest_on_any_rank(lmp, longest_bond);
  double widest = 0;
  visit_pairs([&](const Pair &pair) {
    const double straight = STRETCH * pair.call.bonds_apart * longest_bond;
    if (pair.is_scaled) widest = std::max(widest, straight - pair.contact);
  });
  return largest_on_any_rank(lmp, widest);
}

void BondedReach::require_listed(double cutoff) const {
  if (atom->molecular != Atom::MOLECULAR) return;
  double widest = cutoff + neighbor->skin;
  std::string complaint;
  visit_pairs([&](const Pair &pair) {
    const double gap = pair.distance - pair.contact;
    if (!pair.is_scaled || gap <= widest) return;
    widest = gap;
    complaint = compose(
        "atoms {} and {} are a 1-{} pair at a gap of {:.4g} in step {}, beyond the neighbor list "
        "of the cutoff {:g}, where longrange cannot apply special_bonds; give a cutoff above the "
        "widest gap that such a pair will reach",
        pair.call.from, pair.call.to, pair.call.bonds_apart + 1, gap, update->ntimestep, cutoff);
  });
  fail_if_any(lmp, complaint);
}

} // namespace LAMMPS_NS::Polsphere
