#include "mesh/block_exchange.h"

#include "atoms/arrays.h"

#include "comm.h"

#include <algorithm>
#include <climits>
#include <new>

namespace LAMMPS_NS::Polsphere {
namespace {

int mpi_count(size_t count) {
  if (count > INT_MAX) throw std::bad_alloc();
  return static_cast<int>(count);
}

} // namespace

BlockExchange::BlockExchange(LAMMPS *lmp) : Pointers(lmp), blocks_(comm->nprocs) {
  for (Rows *rows : {&of_block_, &of_pencil_}) {
    rows->counts.resize(blocks_.size());
    rows->starts.resize(blocks_.size());
  }
}

Block BlockExchange::pencil(int rank) const { return pencil_of(size_, rank, comm->nprocs); }

void BlockExchange::announce(const MeshSize &size, const Block &block) {
  constexpr int NUMBERS = sizeof(Block) / sizeof(int);
  size_ = size;
  Block own = block;
  MPI_Allgather(&own, NUMBERS, MPI_INT, blocks_.data(), NUMBERS, MPI_INT, world);
}

void BlockExchange::face_pencils(const MeshSize &size) {
  size_ = size;
  for (int rank = 0; rank < comm->nprocs; rank++) {
    Block &block = blocks_[rank] = pencil(rank);
    for (int axis = 1; axis < 3; axis++)
      block.first[axis] = 1 - block.first[axis] - block.count[axis];
  }
}

int BlockExchange::count_shared(const Block &block, const Block &pencil) const {
  size_t count = 0;
  for_shared_rows(size_, block, pencil, [&](size_t, size_t) { count += block.count[0]; });
  return mpi_count(count);
}

void BlockExchange::Rows::make_room() {
  size_t total = 0;
  for (size_t rank = 0; rank < counts.size(); rank++) {
    starts[rank] = mpi_count(total);
    total += counts[rank];
  }
  room_for(values, total);
}

void BlockExchange::make_room() {
  const Block own_pencil = pencil(comm->me);
  for (int rank = 0; rank < comm->nprocs; rank++) {
    of_block_.counts[rank] = count_shared(blocks_[comm->me], pencil(rank));
    of_pencil_.counts[rank] = count_shared(blocks_[rank], own_pencil);
  }
  of_block_.make_room();
  of_pencil_.make_room();
}

// Calls visit(start in the block, travelling row, length) for each row of this rank's block.
template <typename Visit> void BlockExchange::for_block_rows(const Visit &visit) {
  const Block &block = blocks_[comm->me];
  double *row = of_block_.values.data();
  for (int rank = 0; rank < comm->nprocs; rank++)
    for_shared_rows(size_, block, pencil(rank), [&](size_t start, size_t) {
      visit(start, row, block.count[0]);
      row += block.count[0];
    });
}

// Calls visit(start in the pencil, travelling values, length) for each unbroken run of any block's
// points in this pencil.
template <typename Visit> void BlockExchange::for_pencil_runs(const Visit &visit) {
  const Block own_pencil = pencil(comm->me);
  double *values = of_pencil_.values.data();
  for (const Block &block : blocks_)
    for_shared_rows(size_, block, own_pencil, [&](size_t, size_t start) {
      int along = wrap(block.first[0], size_[0]);
      for (int left = block.count[0]; left > 0; along = 0) {
        const int length = std::min(left, size_[0] - along);
        visit(start + along, values, length);
        values += length;
        left -= length;
      }
    });
}

void BlockExchange::send(Rows &from, Rows &to) {
  MPI_Alltoallv(from.values.data(), from.counts.data(), from.starts.data(), MPI_DOUBLE,
                to.values.data(), to.counts.data(), to.starts.data(), MPI_DOUBLE, world);
}

void BlockExchange::add_up(const double *block, double *pencil) {
  for_block_rows(
      [=](size_t start, double *row, int length) { std::copy_n(block + start, length, row); });
  send(of_block_, of_pencil_);
  std::fill_n(pencil, this->pencil(comm->me).points(), 0.0);
  for_pencil_runs([=](size_t start, const double *values, int length) {
    for (int k = 0; k < length; k++) pencil[start + k] += values[k];
  });
}

void BlockExchange::hand_out(const double *pencil, double *block) {
  for_pencil_runs([=](size_t start, double *values, int length) {
    std::copy_n(pencil + start, length, values);
  });
  send(of_pencil_, of_block_);
  for_block_rows([=](size_t start, const double *row, int length) {
    std::copy_n(row, length, block + start);
  });
}

size_t BlockExchange::bytes() const {
  return bytes_of(of_block_.values) + bytes_of(of_pencil_.values);
}

} // namespace LAMMPS_NS::Polsphere
