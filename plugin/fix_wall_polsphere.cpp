#include "fix_wall_polsphere.h"

#include "messages/errors.h"
#include "pair_polsphere.h"

#include "domain.h"
#include "force.h"
#include "update.h"

#include <algorithm>

namespace LAMMPS_NS::Polsphere {
namespace {

bool is_face(const char *word) {
  return utils::strmatch(word, "^[xyz]lo$") || utils::strmatch(word, "^[xyz]hi$");
}

// As for LAMMPS's own walls, that of the box when the fix is defined.
double edge_at(const Domain &domain, const char *face) {
  return (face[1] == 'l' ? domain.boxlo : domain.boxhi)[face[0] - 'x'];
}

polsphere_wall parse_wall(LAMMPS *lmp, const Handle &handle, std::vector<const char *> words) {
  std::string edge;
  if (words.size() > 1 && is_face(words[0]) && std::string(words[1]) == "EDGE") {
    edge = compose("{}", edge_at(*lmp->domain, words[0]));
    words[1] = edge.c_str();
  }
  const polsphere_reading reading{lmp->update->unit_style, nullptr};
  polsphere_wall wall{};
  handle.require(polsphere_parse_wall(handle.get(), &reading, static_cast<int>(words.size()),
                                      words.data(), &wall));
  handle.relay(compose("wall {}: ", words[0]));
  return wall;
}

// Throws a Refusal. Each face starts a wall.
std::vector<polsphere_wall> parse_walls(LAMMPS *lmp, char **first, char **end) {
  const Handle handle(lmp);
  std::vector<polsphere_wall> walls;
  do {
    char **next = first == end ? end : std::find_if(first + 1, end, is_face);
    walls.push_back(parse_wall(lmp, handle, {first, next}));
    first = next;
  } while (first != end);
  handle.require(polsphere_set_walls(handle.get(), static_cast<int>(walls.size()), walls.data()));
  return walls;
}

} // namespace

FixWallPolsphere::FixWallPolsphere(LAMMPS *lmp, int count, char **words)
    : WallOwner(lmp, count, words) {
  if (igroup != 0)
    fail(lmp, compose("fix {} polarizes with every sphere, and so acts on them all; use the group "
                      "all, not {}",
                      STYLE, words[1]));
  together(lmp, [&] { walls_ = parse_walls(lmp, words + 3, words + count); });
  for (const polsphere_wall &wall : walls_) check_box_beside(lmp, wall);
  vector_flag = 1;
  size_vector = static_cast<int>(walls_.size());
  global_freq = 1;
  extvector = 1;
}

// Commands such as write_data initialize the fixes too, and may come before pair_style.
void FixWallPolsphere::init() {
  if (update->whichflag != 0 && PairPolsphere::instances(lmp).empty())
    fail(lmp, compose("fix {} needs pair_style polsphere, alone or in a hybrid style; add it, or "
                      "use unfix {}",
                      STYLE, id));
}

double FixWallPolsphere::compute_vector(int index) {
  if (utils::strmatch(force->pair_style, "^hybrid/scaled"))
    fail(lmp, compose("the vector of fix {} cannot take pair_style hybrid/scaled, which does not "
                      "tell its factors; use hybrid/overlay, or sum the forces on the spheres",
                      id));
  double sum = 0;
  for (const PairPolsphere *pair : PairPolsphere::instances(lmp))
    if (pair->compute_flag && force->pair->compute_flag)
      sum += pair->walls().force_on(*this, index);
  MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_DOUBLE, MPI_SUM, world);
  return sum;
}

} // namespace LAMMPS_NS::Polsphere
