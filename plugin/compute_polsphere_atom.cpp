#include "compute_polsphere_atom.h"

#include "atoms/arrays.h"
#include "input/words.h"
#include "messages/errors.h"
#include "pair_polsphere.h"

#include "atom.h"
#include "update.h"

#include <algorithm>
#include <array>

namespace LAMMPS_NS::Polsphere {
namespace {

struct Name {
  const char *word;
  polsphere_quantity quantity;
  bool takes_order;
};

constexpr std::array<Name, 6> NAMES = {{{"potential", POLSPHERE_POTENTIAL, false},
                                        {"charge", POLSPHERE_CHARGE, false},
                                        {"dipole", POLSPHERE_DIPOLE, false},
                                        {"force", POLSPHERE_FORCE, true},
                                        {"maxwell", POLSPHERE_MAXWELL, true},
                                        {"osmotic", POLSPHERE_OSMOTIC, true}}};

[[noreturn]] void refuse_name(const std::string &problem) {
  throw Refusal(compose("compute polsphere/atom has {}; use potential, charge, dipole, force "
                        "l, maxwell l or osmotic l",
                        problem));
}

std::vector<polsphere_column> parse_columns(const std::vector<std::string> &words) {
  if (words.empty()) refuse_name("no column");
  std::vector<polsphere_column> columns;
  for (size_t k = 0; k < words.size(); k++) {
    const std::string &word = words[k];
    const auto *name = std::find_if(NAMES.begin(), NAMES.end(),
                                    [&](const Name &known) { return word == known.word; });
    if (name == NAMES.end()) refuse_name("the unknown column " + word);
    int order = POLSPHERE_ORDER_INF;
    if (name->takes_order) {
      k++;
      order = parse_order("the order of " + word, k < words.size() ? words[k] : "");
    }
    columns.push_back({name->quantity, order});
  }
  return columns;
}

} // namespace

ComputePolsphereAtom::ComputePolsphereAtom(LAMMPS *lmp, int count, char **words)
    : Compute(lmp, count, words) {
  together(lmp, [&] {
    instance_ = parse_instance(count > 3 ? words[3] : "");
    columns_ = parse_columns({words + (instance_ > 0 ? 4 : 3), words + count});
  });
  for (const polsphere_column &column : columns_)
    width_ += polsphere_quantity_width(column.quantity);
  peratom_flag = 1;
  size_peratom_cols = width_ == 1 ? 0 : static_cast<int>(width_);
}

void ComputePolsphereAtom::init() { PairPolsphere::find(lmp, STYLE, instance_); }

void ComputePolsphereAtom::compute_peratom() {
  invoked_peratom = update->ntimestep;
  vector_atom = room_for(table_, width_ * atom->nmax);
  array_atom = room_for(rows_, atom->nmax);
  for (int i = 0; i <= atom->nmax; i++) array_atom[i] = vector_atom + width_ * i;
  PairPolsphere::find(lmp, STYLE, instance_).analyze(columns_, vector_atom);
  for (int i = 0; i < atom->nlocal; i++)
    if (!(atom->mask[i] & groupbit)) std::fill_n(array_atom[i], width_, 0.0);
}

double ComputePolsphereAtom::memory_usage() {
  return static_cast<double>(bytes_of(table_) + bytes_of(rows_));
}

} // namespace LAMMPS_NS::Polsphere
