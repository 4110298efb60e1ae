// The one function that LAMMPS looks up in a plugin.
#include "atoms/fix_history.h"
#include "compute_polsphere.h"
#include "compute_polsphere_atom.h"
#include "fix_wall_polsphere.h"
#include "loading/blas_threads.h"
#include "loading/compatibility.h"
#include "loading/private_blas.h"
#include "pair_polsphere.h"

#include "force.h"
#include "modify.h"

#include <cstdio>

namespace LAMMPS_NS::Polsphere {
namespace {

// The layout of LAMMPS's lammpsplugin_t, whose header is not installed.
struct Entry {
  const char *version, *kind, *name, *info, *author;
  void *creator;
  void *handle;
};

Pair *create_pair(LAMMPS *lmp) { return new PairPolsphere(lmp); }

template <typename Base, typename Style> Base *create(LAMMPS *lmp, int count, char **words) {
  return new Style(lmp, count, words);
}

// Until 2026 each instance has its own maps of styles, and LAMMPS does not fill them with a style
// that another instance in the process has loaded.
template <typename Host> auto fill_own_maps(Host *lmp) -> decltype(void(lmp->force->pair_map)) {
  lmp->force->pair_map->emplace(PairPolsphere::STYLE, create_pair);
  auto &computes = *lmp->modify->compute_map;
  computes.emplace(ComputePolsphere::STYLE, create<Compute, ComputePolsphere>);
  computes.emplace(ComputePolsphereAtom::STYLE, create<Compute, ComputePolsphereAtom>);
  lmp->modify->fix_map->emplace(FixWallPolsphere::STYLE, create<Fix, FixWallPolsphere>);
  lmp->modify->fix_map->emplace(FixHistory::STYLE, create<Fix, FixHistory>);
}

// Later releases have one registry for the whole process.
[[maybe_unused]] void fill_own_maps(const void * /*lmp*/) {}

void register_styles(LAMMPS *lmp, void *handle, void (*add)(Entry *, void *)) {
  const auto add_style = [&](const char *kind, const char *name, auto *creator, const char *info) {
    Entry entry{
        lmp->version, kind, name, info, "the polsphere project", reinterpret_cast<void *>(creator),
        handle};
    add(&entry, lmp);
  };
  add_style("pair", PairPolsphere::STYLE, create_pair,
            "polsphere " POLSPHERE_VERSION ", many-body forces between polarizable spheres");
  add_style("compute", ComputePolsphere::STYLE, create<Compute, ComputePolsphere>,
            "the state of polsphere's solve");
  add_style("compute", ComputePolsphereAtom::STYLE, create<Compute, ComputePolsphereAtom>,
            "polsphere's quantities for each sphere");
  add_style("fix", FixWallPolsphere::STYLE, create<Fix, FixWallPolsphere>,
            "charged, dielectric and metal walls for polsphere");
  add_style("fix", FixHistory::STYLE, create<Fix, FixHistory>, "polsphere's internal history");
  fill_own_maps(lmp);
}

} // namespace

extern "C" __attribute__((visibility("default"))) void lammpsplugin_init(void *lammps, void *handle,
                                                                         void *add) {
  const std::string failure = open_private_blas();
  restore_blas_environment();
  if (!failure.empty())
    std::fprintf(stderr,
                 "ERROR: polsphere: %s, so the plugin adds no styles; install it with cmake "
                 "--install, and move the prefix only as a whole\n",
                 failure.c_str());
  if (!failure.empty() || !fits_host(lammps)) return;
  register_styles(static_cast<LAMMPS *>(lammps), handle,
                  reinterpret_cast<void (*)(Entry *, void *)>(add));
}

} // namespace LAMMPS_NS::Polsphere
