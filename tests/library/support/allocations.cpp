#include "library/support/allocations.h"

#include <atomic>
#include <cerrno>
#include <cstddef>

#include "library/support/samples.h"
#include "library/support/solver.h"

#ifdef __has_feature
#if __has_feature(address_sanitizer)
#define ADDRESS_SANITIZER
#endif
#endif

namespace {
std::atomic<long> allocations{0};
}

long allocation_count() { return allocations; }

long allocations_once_steady(const Scene &scene, Mode mode) {
  Solver solver(scene, mode);
  Result result{Field(scene.size()), Field(scene.size())};
  polsphere_output output{};
  output.force = &result.force[0].x;
  output.torque = &result.torque[0].x;
  output.energy = &result.energy;
  output.virial = result.virial.data();
  long total = 0;
  int counted = 0;
  int settling = 6;
  for (const Scene &frame : trajectory(scene, Motion::brownian, 20)) {
    solver.host.advance(frame);
    polsphere_system system = solver.host.system();
    system.next_step = true;
    const long before = allocation_count();
    solver.check(polsphere_compute(solver.handle(), &system, &output));
    // A measurement of the error has memory of its own, and frees that of the next solve.
    if (polsphere_last_report(solver.handle()).checked) settling = std::max(settling, 2);
    if (settling-- > 0) continue;
    total += allocation_count() - before;
    counted++;
  }
  return counted >= 6 ? total : -1;
}

// These are the run-time libraries' own names, declared there with reserved parameter names.
// NOLINTBEGIN(bugprone-reserved-identifier,readability-inconsistent-declaration-parameter-name)
#pragma GCC visibility push(default)
extern "C" {
#if defined(__SANITIZE_ADDRESS__) || defined(ADDRESS_SANITIZER)

void __sanitizer_malloc_hook(const volatile void *, std::size_t) { allocations++; }

#elif defined(__GLIBC__)

void *__libc_malloc(std::size_t size);
void *__libc_calloc(std::size_t count, std::size_t size);
void *__libc_realloc(void *block, std::size_t size);
void *__libc_memalign(std::size_t alignment, std::size_t size);

void *malloc(std::size_t size) noexcept {
  allocations++;
  return __libc_malloc(size);
}

void *calloc(std::size_t count, std::size_t size) noexcept {
  allocations++;
  return __libc_calloc(count, size);
}

void *realloc(void *block, std::size_t size) noexcept {
  allocations++;
  return __libc_realloc(block, size);
}

void *aligned_alloc(std::size_t alignment, std::size_t size) noexcept {
  allocations++;
  return __libc_memalign(alignment, size);
}

int posix_memalign(void **block, std::size_t alignment, std::size_t size) noexcept {
  *block = aligned_alloc(alignment, size);
  return *block != nullptr ? 0 : ENOMEM;
}

#endif
}
#pragma GCC visibility pop
// NOLINTEND(bugprone-reserved-identifier,readability-inconsistent-declaration-parameter-name)
