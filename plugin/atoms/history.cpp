#include "atoms/history.h"

#include "atom.h"

#include <algorithm>

namespace LAMMPS_NS::Polsphere {

double *History::rows(int width) {
  if (width != width_) numbers_.clear();
  width_ = width;
  make_room(atom->nlocal);
  return numbers_.data();
}

// Ghosts have no rows, so these grow with the owned atoms rather than with LAMMPS's arrays. One
// number more gives a rank without atoms an array too.
void History::make_room(int atoms) {
  const size_t size = start(atoms) + 1;
  if (numbers_.capacity() < size) numbers_.reserve(size + size / 8);
  if (numbers_.size() < size) numbers_.resize(size);
}

void History::remember_atoms() { ids_.assign(atom->tag, atom->tag + atom->nlocal); }

void History::drop_rows_of_other_atoms() {
  for (int i = 0; i < atom->nlocal; i++)
    if (i >= static_cast<int>(ids_.size()) || ids_[i] != atom->tag[i]) clear(i);
  remember_atoms();
}

void History::copy(int from, int to) {
  make_room(std::max(from, to) + 1);
  if (from != to) std::copy_n(&numbers_[start(from)], width_, &numbers_[start(to)]);
}

void History::clear(int i) {
  make_room(i + 1);
  std::fill_n(&numbers_[start(i)], width_, 0.0);
}

// The width travels too: fix hmc may unpack a row that it packed under another plan.
int History::pack(int i, double *buffer) {
  make_room(i + 1);
  buffer[0] = width_;
  std::copy_n(&numbers_[start(i)], width_, buffer + 1);
  return 1 + width_;
}

int History::unpack(int i, const double *buffer) {
  const int width = static_cast<int>(buffer[0]);
  clear(i);
  if (width == width_) std::copy_n(buffer + 1, width_, &numbers_[start(i)]);
  return 1 + width;
}

} // namespace LAMMPS_NS::Polsphere
