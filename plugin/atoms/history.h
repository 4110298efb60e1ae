// The library's history, a row for each owned atom.
#pragma once

#include "atoms/arrays.h"

#include "pointers.h"

#include <vector>

namespace LAMMPS_NS::Polsphere {

class History : protected Pointers {
public:
  using Pointers::Pointers;

  // A new width clears the rows.
  double *rows(int width);

  // While no fix carries the rows along, each serves for as long as its atom keeps its index.
  void remember_atoms();
  void drop_rows_of_other_atoms();

  void copy(int from, int to);
  void clear(int i);
  int pack(int i, double *buffer);
  int unpack(int i, const double *buffer);

  [[nodiscard]] size_t bytes() const { return bytes_of(numbers_) + bytes_of(ids_); }

private:
  void make_room(int atoms);
  [[nodiscard]] size_t start(int i) const { return static_cast<size_t>(width_) * i; }

  int width_ = 0;
  std::vector<double> numbers_;
  std::vector<tagint> ids_;
};

} // namespace LAMMPS_NS::Polsphere
