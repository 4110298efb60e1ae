#include "loading/private_blas.h"

#ifdef POLSPHERE_OPENS_BLAS
#include <dlfcn.h>

#include <cstddef>

namespace LAMMPS_NS::Polsphere {
namespace {

void *blas_library() {
  static void *const library = dlopen("libscipy_openblas.so", RTLD_NOW | RTLD_LOCAL);
  return library;
}

template <typename Function> Function *blas_routine(const char *name) {
  return reinterpret_cast<Function *>(dlsym(blas_library(), name));
}

} // namespace

std::string open_private_blas() {
  if (blas_library()) return "";
  const char *reason = dlerror();
  return reason ? reason : "libscipy_openblas.so cannot be opened";
}

// The routines that the library calls.
extern "C" {

int scipy_LAPACKE_dposv_work(int layout, char half, int n, int columns, double *a, int a_stride,
                             double *b, int b_stride) {
  static auto *const routine = blas_routine<decltype(scipy_LAPACKE_dposv_work)>(__func__);
  return routine(layout, half, n, columns, a, a_stride, b, b_stride);
}

int scipy_LAPACKE_dgesv_work(int layout, int n, int columns, double *a, int a_stride, int *pivots,
                             double *b, int b_stride) {
  static auto *const routine = blas_routine<decltype(scipy_LAPACKE_dgesv_work)>(__func__);
  return routine(layout, n, columns, a, a_stride, pivots, b, b_stride);
}

int scipy_LAPACKE_dsyev_work(int layout, char job, char half, int n, double *a, int a_stride,
                             double *values, double *work, int work_size) {
  static auto *const routine = blas_routine<decltype(scipy_LAPACKE_dsyev_work)>(__func__);
  return routine(layout, job, half, n, a, a_stride, values, work, work_size);
}

void scipy_dgemm_(const char *turn_a, const char *turn_b, const int *m, const int *n, const int *k,
                  const double *scale, const double *a, const int *a_stride, const double *b,
                  const int *b_stride, const double *keep, double *c, const int *c_stride,
                  size_t turn_a_length, size_t turn_b_length) {
  static auto *const routine = blas_routine<decltype(scipy_dgemm_)>(__func__);
  routine(turn_a, turn_b, m, n, k, scale, a, a_stride, b, b_stride, keep, c, c_stride,
          turn_a_length, turn_b_length);
}
}

} // namespace LAMMPS_NS::Polsphere
#else
std::string LAMMPS_NS::Polsphere::open_private_blas() { return ""; }
#endif
