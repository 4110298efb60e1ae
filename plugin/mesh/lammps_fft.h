// The distributed Fourier transform of LAMMPS's KSPACE package, for one size of mesh.
#pragma once

#include "mesh/blocks.h"

#include "pointers.h"

#include <complex>
#include <memory>
#include <string>
#include <vector>

namespace LAMMPS_NS::Polsphere {

// The calls that plan or transform are collective.
class LammpsFft {
public:
  using Values = std::vector<std::complex<double>>;

  LammpsFft() = default;
  LammpsFft(const LammpsFft &) = delete;
  LammpsFft &operator=(const LammpsFft &) = delete;
  ~LammpsFft();

  // Comes first. Returns what this LAMMPS lacks for a transform in double precision, or nothing.
  std::string try_out(LAMMPS *lmp);

  // Returns false on every rank if one had no memory.
  bool plan(LAMMPS *lmp, const MeshSize &size);
  // On this rank. A plan may end when another is made.
  [[nodiscard]] bool serves(const MeshSize &size) const { return plan_ && size == size_; }

  // In place, on this rank's pencil, and without scaling. The first has the exponent -i k x.
  void forward(Values &values) const;
  void backward(Values &values) const;

  [[nodiscard]] size_t bytes() const { return sizeof(Values::value_type) * scratch_; }

private:
  struct Destroy {
    void operator()(void *plan) const;
  };

  std::unique_ptr<void, Destroy> plan_;
  MeshSize size_{};
  int forward_ = 1; // LAMMPS's direction with that exponent
  int scratch_ = 0; // complex numbers
};

// Collective.
bool on_all_ranks(LAMMPS *lmp, bool condition);

} // namespace LAMMPS_NS::Polsphere
