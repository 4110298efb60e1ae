#include "library/support/allocations.h"

#include <atomic>
#include <cerrno>
#include <cstddef>

#ifdef __has_feature
#if __has_feature(address_sanitizer)
#define ADDRESS_SANITIZER
#endif
#endif

namespace {
std::atomic<long> allocations{0};
}

long allocation_count() { return allocations; }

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
