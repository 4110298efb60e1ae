#include "atoms/host.h"

#include "atom.h"
#include "comm.h"

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstring>
#include <type_traits>

namespace LAMMPS_NS::Polsphere {
namespace {

// hybrid sizes its buffers before the degree is known, so wider rows travel in several rounds.
constexpr int DOUBLES_A_ROUND = 128;

// Rows are short, so pieces of a fixed size beat a call of memcpy, and add as vectors.
template <typename Work> void in_pieces(size_t size, Work work) {
  size_t done = 0;
  for (; done + 16 <= size; done += 16) work(done, std::integral_constant<size_t, 16>());
  if (done < size) work(done, std::integral_constant<size_t, sizeof(double)>());
}

void copy_row(void *to, const void *from, size_t size) {
  in_pieces(size, [=](size_t offset, auto bytes) {
    std::memcpy(static_cast<char *>(to) + offset, static_cast<const char *>(from) + offset, bytes);
  });
}

template <typename Number> void add_row(char *row, const void *received, size_t size) {
  in_pieces(size, [=](size_t offset, auto bytes) {
    std::array<Number, bytes / sizeof(Number)> sum;
    std::array<Number, bytes / sizeof(Number)> term;
    std::memcpy(sum.data(), row + offset, bytes);
    std::memcpy(term.data(), static_cast<const char *>(received) + offset, bytes);
    for (size_t k = 0; k < sum.size(); k++) sum[k] += term[k];
    std::memcpy(row + offset, sum.data(), bytes);
  });
}

} // namespace

HostPair::HostPair(LAMMPS *lmp) : Pair(lmp), transform_(lmp) {
  comm_forward = comm_reverse = comm_reverse_off = DOUBLES_A_ROUND;
}

polsphere_host HostPair::host() {
  polsphere_host host{};
  host.context = this;
  host.owners_to_ghosts = exchange<Direction::TO_GHOSTS>;
  host.ghosts_to_owners = exchange<Direction::TO_OWNERS>;
  host.name = name;
  if (comm->nprocs > 1) host.reduce = reduce;
  if (!transform_.is_needed()) return host;
  host.points_to_waves = [](void *context, const polsphere_block *points, polsphere_block *waves) {
    return static_cast<HostPair *>(context)->transform_.points_to_waves(*points, *waves);
  };
  host.waves_to_points = [](void *context, const polsphere_block *points) {
    static_cast<HostPair *>(context)->transform_.waves_to_points(*points);
  };
  return host;
}

template <HostPair::Direction direction>
void HostPair::exchange(void *context, polsphere_rows rows) noexcept {
  auto *pair = static_cast<HostPair *>(context);
  constexpr size_t ROUND = DOUBLES_A_ROUND * sizeof(double);
  const size_t stride = rows.width * (rows.single ? sizeof(float) : sizeof(double));
  for (size_t offset = 0; offset < stride; offset += ROUND) {
    pair->slice_ = {static_cast<char *>(rows.data) + offset, stride,
                    std::min(ROUND, stride - offset), rows.single};
    if constexpr (direction == Direction::TO_GHOSTS)
      pair->comm->forward_comm(pair);
    else
      pair->comm->reverse_comm(pair);
  }
}

void HostPair::reduce(void *context, double *values, int count, polsphere_reduction how) noexcept {
  MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, how == POLSPHERE_SUM ? MPI_SUM : MPI_MAX,
                static_cast<HostPair *>(context)->world);
}

void HostPair::name(void *context, int sphere, char *text, size_t size) noexcept {
  const Atom &atoms = *static_cast<HostPair *>(context)->atom;
  if (atoms.tag_enable)
    std::snprintf(text, size, "atom " TAGINT_FORMAT, atoms.tag[sphere]);
  else
    std::snprintf(text, size, "an atom of type %d", atoms.type[sphere]);
}

int HostPair::pack_forward_comm(int count, int *atoms, double *buffer, int /*wraps*/,
                                int * /*shift*/) {
  const Slice slice = slice_;
  for (int k = 0; k < count; k++, buffer += slice.doubles())
    copy_row(buffer, slice.row(atoms[k]), slice.size);
  return count * slice.doubles();
}

void HostPair::unpack_forward_comm(int count, int first, double *buffer) {
  const Slice slice = slice_;
  for (int k = 0; k < count; k++, buffer += slice.doubles())
    copy_row(slice.row(first + k), buffer, slice.size);
}

int HostPair::pack_reverse_comm(int count, int first, double *buffer) {
  const Slice slice = slice_;
  for (int k = 0; k < count; k++, buffer += slice.doubles())
    copy_row(buffer, slice.row(first + k), slice.size);
  return count * slice.doubles();
}

void HostPair::unpack_reverse_comm(int count, int *atoms, double *buffer) {
  const Slice slice = slice_;
  for (int k = 0; k < count; k++, buffer += slice.doubles()) {
    if (slice.single)
      add_row<float>(slice.row(atoms[k]), buffer, slice.size);
    else
      add_row<double>(slice.row(atoms[k]), buffer, slice.size);
  }
}

} // namespace LAMMPS_NS::Polsphere
