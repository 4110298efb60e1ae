// The transform of real points, by LAMMPS's complex one at half the size.
//
// Two neighbours along the first edge make one complex number. The waves of the even and of the odd
// points are then told apart with the help of the opposite wave, which another rank may hold.
#pragma once

#include "mesh/block_exchange.h"
#include "mesh/lammps_fft.h"

namespace LAMMPS_NS::Polsphere {

class RealFft : protected Pointers {
public:
  explicit RealFft(LAMMPS *lmp) : Pointers(lmp), opposites_(lmp) {}

  // On this rank alone, for an even first size. Throws std::bad_alloc.
  void make_room(const MeshSize &size);
  [[nodiscard]] bool is_planned() const { return fft_.serves(halved(size_)); }

  // The rest is collective. These two are as LammpsFft's.
  std::string try_out() { return fft_.try_out(lmp); }
  bool plan();

  // This rank's pencil of each. A transform spoils the points.
  double *points() { return reinterpret_cast<double *>(packed_.data()); }
  double *waves() { return reinterpret_cast<double *>(waves_.data()); }
  void forward();
  void backward();

  [[nodiscard]] size_t bytes() const;

private:
  static MeshSize halved(const MeshSize &size) { return {size[0] / 2, size[1], size[2]}; }

  MeshSize size_{};
  LammpsFft fft_;
  BlockExchange opposites_;
  LammpsFft::Values packed_, opposite_, waves_;
  LammpsFft::Values phases_; // from an even point to the next, for each wave along the first edge
};

} // namespace LAMMPS_NS::Polsphere
