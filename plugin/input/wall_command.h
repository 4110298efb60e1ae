// The words of fix wall/polsphere. The library reads each wall's, once LAMMPS's own are replaced.
#pragma once

#include "atoms/walls.h"

#include <string>
#include <vector>

namespace LAMMPS_NS::Polsphere {

struct WallCommand {
  std::vector<TypedWall> walls;
  int instance = 0;
};

// Throws a Refusal.
WallCommand parse_wall_command(LAMMPS *lmp, std::vector<std::string> words);

} // namespace LAMMPS_NS::Polsphere
