#include "input/wall_command.h"

#include "input/words.h"
#include "messages/errors.h"

#include "domain.h"
#include "lattice.h"
#include "update.h"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

namespace LAMMPS_NS::Polsphere {
namespace {

using Words = std::vector<std::string>;

bool is_face(const std::string &word) {
  return utils::strmatch(word, "^[xyz]lo$") || utils::strmatch(word, "^[xyz]hi$");
}

// Removes a keyword of the whole fix, and returns its value.
std::optional<std::string> take_keyword(Words &words, const std::string &keyword,
                                        const char *allowed) {
  const auto found = std::find(words.begin(), words.end(), keyword);
  if (found == words.end()) return std::nullopt;
  if (found + 1 == words.end())
    throw Refusal(compose("{0} is missing its value; write {0} {1}", keyword, allowed));
  std::string value = found[1];
  words.erase(found, found + 2);
  if (std::count(words.begin(), words.end(), keyword) > 0)
    throw Refusal(
        compose("{} is given twice; it holds for all walls of the fix, so keep one", keyword));
  return value;
}

int take_instance(Words &words) {
  const auto word = take_keyword(words, "instance", "1");
  const int instance = word ? parse_instance(*word) : 0;
  if (word && instance == 0)
    throw Refusal(
        compose("instance is {}; it must be the number of a polsphere style, from 1", *word));
  return instance;
}

// Any value but 0 lets the library check it beside the wall's other words.
std::string take_variable(Words &words) {
  for (size_t k = 1; k < words.size(); k++) {
    if (!utils::strmatch(words[k], "^v_")) continue;
    if (words[k - 1] != "potential" && words[k - 1] != "sigma")
      throw Refusal(compose("a wall takes a variable such as {} only for its potential or its "
                            "sigma; give a number",
                            words[k]));
    return std::exchange(words[k], "1e-30").substr(2);
  }
  return "";
}

void scale_position(LAMMPS *lmp, const std::optional<std::string> &units, const std::string &face,
                    polsphere_wall &wall) {
  const Lattice &lattice = *lmp->domain->lattice;
  const double spacing =
      std::array{lattice.xlattice, lattice.ylattice, lattice.zlattice}[wall.axis];
  if (units == "lattice") wall.position *= spacing;
  if (!units && spacing * wall.position != wall.position)
    warn(lmp,
         compose("the wall {} is at {:g} in box units, but LAMMPS's own walls take that number "
                 "in lattice units, for {:g}; add units box or units lattice",
                 face, wall.position, spacing * wall.position));
}

// As for LAMMPS's own walls, EDGE is that of the box when the fix is defined.
TypedWall parse_wall(LAMMPS *lmp, const Handle &handle, const std::optional<std::string> &units,
                     Words words) {
  const bool is_at_edge = words.size() > 1 && is_face(words[0]) && words[1] == "EDGE";
  if (is_at_edge) words[1] = "0";
  TypedWall typed{{}, take_variable(words)};
  std::vector<const char *> pointers;
  for (const std::string &word : words) pointers.push_back(word.c_str());
  const polsphere_reading reading{lmp->update->unit_style, nullptr};
  polsphere_wall &wall = typed.wall;
  handle.require(polsphere_parse_wall(handle.get(), &reading, static_cast<int>(pointers.size()),
                                      pointers.data(), &wall));
  handle.relay(compose("wall {}: ", words[0]));
  scale_position(lmp, units, words[0], wall);
  if (is_at_edge) wall.position = (wall.upper ? lmp->domain->boxhi : lmp->domain->boxlo)[wall.axis];
  wall.varies = !typed.variable.empty();
  if (wall.varies) wall.potential = wall.sigma = 0;
  return typed;
}

} // namespace

// Each face starts a wall.
WallCommand parse_wall_command(LAMMPS *lmp, Words words) {
  WallCommand command;
  command.instance = take_instance(words);
  const auto units = take_keyword(words, "units", "box or units lattice");
  if (units && units != "box" && units != "lattice")
    throw Refusal(compose("units is {}; it must be box or lattice", *units));

  const Handle handle(lmp);
  std::vector<polsphere_wall> walls;
  auto first = words.begin();
  do {
    const auto next = first == words.end() ? first : std::find_if(first + 1, words.end(), is_face);
    command.walls.push_back(parse_wall(lmp, handle, units, {first, next}));
    walls.push_back(command.walls.back().wall);
    first = next;
  } while (first != words.end());
  handle.require(polsphere_set_walls(handle.get(), static_cast<int>(walls.size()), walls.data()));
  return command;
}

} // namespace LAMMPS_NS::Polsphere
