// Moves values between the library's blocks, which overlap and wrap, and the ranks' pencils.
#pragma once

#include "mesh/blocks.h"

#include "pointers.h"

#include <vector>

namespace LAMMPS_NS::Polsphere {

class BlockExchange : protected Pointers {
public:
  explicit BlockExchange(LAMMPS *lmp);

  // Collective. Tells the other ranks of this one's block.
  void announce(const MeshSize &size, const Block &block);
  // In place of that: each rank's block holds the rows opposite those of its pencil, in reverse.
  void face_pencils(const MeshSize &size);
  // On this rank alone. Throws std::bad_alloc.
  void make_room();

  // Both are collective, and serve the block last announced. The first overwrites the pencil.
  void add_up(const double *block, double *pencil);
  void hand_out(const double *pencil, double *block);

  [[nodiscard]] size_t bytes() const;

private:
  // Rows on their way, sorted by the rank at the other end.
  struct Rows {
    std::vector<int> counts, starts;
    std::vector<double> values;

    void make_room();
  };

  [[nodiscard]] Block pencil(int rank) const;
  [[nodiscard]] int count_shared(const Block &block, const Block &pencil) const;
  template <typename Visit> void for_block_rows(const Visit &visit);
  template <typename Visit> void for_pencil_runs(const Visit &visit);
  void send(Rows &from, Rows &to);

  MeshSize size_{};
  std::vector<Block> blocks_; // of all ranks
  Rows of_block_, of_pencil_;
};

} // namespace LAMMPS_NS::Polsphere
