// The library's two callbacks for the mesh. No rank of several holds the whole of it.
#pragma once

#include "mesh/real_fft.h"
#include "polsphere.h"

#include "pointers.h"

#include <array>
#include <optional>
#include <string>

namespace LAMMPS_NS::Polsphere {

// Its calls are collective.
class Transform : protected Pointers {
public:
  explicit Transform(LAMMPS *lmp) : Pointers(lmp), exchange_(lmp), fft_(lmp) {}

  // On one rank, the library's own transform is faster.
  [[nodiscard]] bool is_needed() const;
  // Fails if it is needed, and this LAMMPS cannot provide it.
  void require();

  bool points_to_waves(const polsphere_block &points, polsphere_block &waves) noexcept;
  void waves_to_points(const polsphere_block &points) noexcept;

  [[nodiscard]] size_t bytes() const;

private:
  const std::string &lack();
  bool make_room(const MeshSize &size, const Block &pencil);

  std::optional<std::string> lack_;
  BlockExchange exchange_;
  RealFft fft_;
};

} // namespace LAMMPS_NS::Polsphere
