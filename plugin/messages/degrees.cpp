#include "messages/degrees.h"

#include "messages/compose.h"

#include <functional>
#include <map>

namespace LAMMPS_NS::Polsphere {
namespace {

// Neighbours join into ranges, and a list that is still too long to read gives way to its length.
std::string name_types(const std::vector<int> &types) {
  constexpr size_t LONGEST_LIST = 30;
  std::string list;
  for (size_t first = 0, last = 0; first < types.size(); first = ++last) {
    while (last + 1 < types.size() && types[last + 1] == types[last] + 1) last++;
    list += compose(last > first ? " {}-{}" : " {}", types[first], types[last]);
  }
  if (list.size() > LONGEST_LIST) return compose("{} types", types.size());
  return (types.size() > 1 ? "types" : "type") + list;
}

std::string degrees_by_type(const polsphere_plan &plan, const std::vector<int> &members) {
  std::map<int, std::vector<int>, std::greater<>> types_of;
  for (size_t k = 0; k < members.size(); k++) types_of[plan.degrees[k]].push_back(members[k]);
  std::string text;
  for (const auto &[degree, types] : types_of)
    text += compose(", {}{} for {}", text.empty() ? "degree " : "", degree, name_types(types));
  return text;
}

// With the reason, where contact auto would otherwise have meant yes.
std::string contact_state(const polsphere_settings &typed, const LibraryView &view) {
  if (view.plan().contact) return "yes";
  const bool expected = typed.contact == POLSPHERE_CONTACT_AUTO &&
                        typed.order == POLSPHERE_ORDER_INF && typed.nmax == POLSPHERE_NMAX_AUTO;
  if (!expected || view.plan().largest_radius == 0) return "no";
  if (view.fractional_weight() == 0) return "no (too many kinds of sphere)";
  return compose("no (special_bonds coul has the weight {:g})", view.fractional_weight());
}

} // namespace

std::string describe_degrees(const TypedStyle &typed, const LibraryView &view) {
  return "contact " + contact_state(typed.settings, view) +
         degrees_by_type(view.plan(), view.members()) +
         (view.plan().solved_caps ? "; solved pairs take the caps" : "") +
         (view.plan().pairwise ? "; a step is one pass, with no solve" : "");
}

} // namespace LAMMPS_NS::Polsphere
