#include "mesh/lammps_fft.h"

#include "comm.h"

#include <algorithm>
#include <dlfcn.h>

namespace LAMMPS_NS::Polsphere {
namespace {

// LAMMPS exports these with C linkage, but installs no header for them and may be built without.
struct FftFunctions {
  // The mesh, then the lowest and highest index along each edge of the input and of the output.
  void *(*create)(MPI_Comm, int, int, int, int, int, int, int, int, int, int, int, int, int, int,
                  int, int scaled, int permute, int *scratch, int collective, int nonblocking);
  void (*transform)(void *input, void *output, int direction, void *plan);
  void (*destroy)(void *plan);
};

template <typename Function> void look_up(Function &function, const char *name) {
  function = reinterpret_cast<Function>(dlsym(RTLD_DEFAULT, name));
}

const FftFunctions &fft_functions() {
  static const FftFunctions functions = [] {
    FftFunctions found{};
    look_up(found.create, "fft_3d_create_plan");
    look_up(found.transform, "fft_3d");
    look_up(found.destroy, "fft_3d_destroy_plan");
    return found;
  }();
  return functions;
}

// With threaded FFTW, LAMMPS ends FFTW itself whenever it destroys a plan, which voids all others
// in the process. So only one may be alive, also among several styles and instances of LAMMPS.
LammpsFft *&last_to_plan() {
  static LammpsFft *fft = nullptr;
  return fft;
}

bool plans_void_each_other() { return dlsym(RTLD_DEFAULT, "fftw_cleanup_threads") != nullptr; }

} // namespace

bool on_all_ranks(LAMMPS *lmp, bool condition) {
  int all = condition ? 1 : 0;
  MPI_Allreduce(MPI_IN_PLACE, &all, 1, MPI_INT, MPI_MIN, lmp->world);
  return all != 0;
}

LammpsFft::~LammpsFft() {
  if (last_to_plan() == this) last_to_plan() = nullptr;
}

// A unit beside the origin has the waves 1, -i, -1 and i in every row. Releases differ in which
// direction gives those, and single precision would misread the numbers.
std::string LammpsFft::try_out(LAMMPS *lmp) {
  const FftFunctions &functions = fft_functions();
  if (!functions.create || !functions.transform || !functions.destroy)
    return "has no KSPACE package; build it with PKG_KSPACE=yes";
  const MeshSize size{4, 4, 4};
  const Block pencil = pencil_of(size, lmp->comm->me, lmp->comm->nprocs);
  for (forward_ = 1; forward_ >= -1 && plan(lmp, size); forward_ -= 2) {
    Values values(pencil.points());
    if (!values.empty() && pencil.first == MeshSize{}) values[1] = 1;
    forward(values);
    bool is_right = true;
    for (size_t k = 1; k < values.size(); k += 4)
      is_right &= std::abs(values[k] - Values::value_type(0, -1)) < 1e-12;
    if (on_all_ranks(lmp, is_right)) return "";
  }
  return "has none in double precision; build it with FFT_SINGLE=no";
}

// Releases that take no choice of nonblocking messages ignore the last argument.
bool LammpsFft::plan(LAMMPS *lmp, const MeshSize &size) {
  const Block pencil = pencil_of(size, lmp->comm->me, lmp->comm->nprocs);
  const MeshSize &low = pencil.first;
  MeshSize high{};
  for (int axis = 0; axis < 3; axis++) high[axis] = low[axis] + pencil.count[axis] - 1;
  size_ = size;
  plan_.reset();
  if (plans_void_each_other()) {
    if (last_to_plan()) last_to_plan()->plan_.reset();
    last_to_plan() = this;
  }
  plan_.reset(fft_functions().create(lmp->world, size[0], size[1], size[2], low[0], high[0], low[1],
                                     high[1], low[2], high[2], low[0], high[0], low[1], high[1],
                                     low[2], high[2], 0, 0, &scratch_, 0, 0));
  if (!on_all_ranks(lmp, plan_ != nullptr)) plan_.reset();
  return plan_ != nullptr;
}

void LammpsFft::forward(Values &values) const {
  fft_functions().transform(values.data(), values.data(), forward_, plan_.get());
}

void LammpsFft::backward(Values &values) const {
  fft_functions().transform(values.data(), values.data(), -forward_, plan_.get());
}

void LammpsFft::Destroy::operator()(void *plan) const { fft_functions().destroy(plan); }

} // namespace LAMMPS_NS::Polsphere
