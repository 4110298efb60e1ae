#include "mesh/transform.h"

#include "messages/errors.h"

#include "comm.h"

#include <algorithm>
#include <climits>
#include <new>
#include <utility>

namespace LAMMPS_NS::Polsphere {
namespace {

#ifdef POLSPHERE_HAVE_FFT
constexpr bool LIBRARY_HAS_FFT = true;
#else
constexpr bool LIBRARY_HAS_FFT = false;
#endif

MeshSize triple(const int *numbers) { return {numbers[0], numbers[1], numbers[2]}; }

} // namespace

bool Transform::is_needed() const { return comm->nprocs > 1 || !LIBRARY_HAS_FFT; }

const std::string &Transform::lack() {
  if (!lack_) lack_ = fft_.try_out();
  return *lack_;
}

void Transform::require() {
  if (is_needed() && !lack().empty())
    fail(lmp, compose("longrange yes needs LAMMPS's Fourier transform, but this LAMMPS {}, or {}",
                      lack(),
                      LIBRARY_HAS_FFT ? "run on one rank with threads"
                                      : "build polsphere with KISS FFT and run on one rank"));
}

bool Transform::make_room(const MeshSize &size, const Block &pencil) {
  if (pencil.points() > INT_MAX / 2) return false; // LAMMPS counts their parts in an int
  try {
    exchange_.make_room();
    fft_.make_room(size);
  } catch (const std::bad_alloc &) {
    return false;
  }
  return true;
}

bool Transform::points_to_waves(const polsphere_block &points, polsphere_block &waves) noexcept {
  if (!lack().empty()) return false;
  const MeshSize size = triple(points.size);
  const Block pencil = pencil_of(size, comm->me, comm->nprocs);
  exchange_.announce(size, {triple(points.first), triple(points.count)});
  const bool has_room = make_room(size, pencil);
  if (!on_all_ranks(lmp, has_room && fft_.is_planned()) &&
      !(on_all_ranks(lmp, has_room) && fft_.plan()))
    return false;
  exchange_.add_up(points.values, fft_.points());
  fft_.forward();
  std::copy(size.begin(), size.end(), waves.size);
  std::copy(pencil.first.begin(), pencil.first.end(), waves.first);
  std::copy(pencil.count.begin(), pencil.count.end(), waves.count);
  waves.values = fft_.waves();
  return true;
}

void Transform::waves_to_points(const polsphere_block &points) noexcept {
  fft_.backward();
  exchange_.hand_out(fft_.points(), points.values);
}

size_t Transform::bytes() const { return exchange_.bytes() + fft_.bytes(); }

} // namespace LAMMPS_NS::Polsphere
