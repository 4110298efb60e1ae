#include "mesh/real_fft.h"

#include "atoms/arrays.h"

#include "comm.h"

#include <cmath>

namespace LAMMPS_NS::Polsphere {
namespace {

using Complex = LammpsFft::Values::value_type;

// Without the checks for infinities that slow the standard's product.
Complex times(Complex a, Complex b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

Complex times_i(Complex a) { return {-a.imag(), a.real()}; }

// An empty pencil has an address too.
void resize(LammpsFft::Values &values, size_t count) {
  values.reserve(count + 1);
  values.resize(count);
}

} // namespace

void RealFft::make_room(const MeshSize &size) {
  if (size == size_) return;
  size_ = {};
  const size_t count = pencil_of(halved(size), comm->me, comm->nprocs).points();
  resize(packed_, count);
  resize(opposite_, count);
  resize(waves_, 2 * count);
  phases_.resize(size[0] / 2);
  for (size_t k = 0; k < phases_.size(); k++)
    phases_[k] = std::polar(1.0, -2 * M_PI * static_cast<double>(k) / size[0]);
  opposites_.face_pencils(size);
  opposites_.make_room();
  size_ = size;
}

bool RealFft::plan() { return fft_.plan(lmp, halved(size_)); }

void RealFft::forward() {
  fft_.forward(packed_);
  opposites_.hand_out(points(), reinterpret_cast<double *>(opposite_.data()));
  const size_t half = phases_.size();
  for (size_t row = 0; row < packed_.size(); row += half) {
    const Complex *opposite = &opposite_[packed_.size() - half - row];
    for (size_t k = 0; k < half; k++) {
      const Complex mirrored = std::conj(opposite[k > 0 ? half - k : 0]);
      const Complex even = 0.5 * (packed_[row + k] + mirrored);
      const Complex odd = times(phases_[k], times_i(0.5 * (mirrored - packed_[row + k])));
      waves_[2 * row + k] = even + odd;
      waves_[2 * row + half + k] = even - odd;
    }
  }
}

void RealFft::backward() {
  const size_t half = phases_.size();
  for (size_t row = 0; row < packed_.size(); row += half)
    for (size_t k = 0; k < half; k++) {
      const Complex low = waves_[2 * row + k], high = waves_[2 * row + half + k];
      packed_[row + k] = low + high + times_i(times(std::conj(phases_[k]), low - high));
    }
  fft_.backward(packed_);
}

size_t RealFft::bytes() const {
  return fft_.bytes() + opposites_.bytes() + bytes_of(packed_) + bytes_of(opposite_) +
         bytes_of(waves_);
}

} // namespace LAMMPS_NS::Polsphere
