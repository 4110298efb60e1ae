#include "input/coefficients.h"

#include "input/search_path.h"
#include "messages/errors.h"
#include "restart/encoding.h"

#include "atom.h"
#include "comm.h"
#include "update.h"

#include <algorithm>
#include <cctype>
#include <cstdlib>

namespace LAMMPS_NS::Polsphere {
namespace {

using Kind = Description::Kind;

// Also inf and nan, on which the library has its own say.
bool is_meant_as_number(const std::string &word) {
  char *end = nullptr;
  double number = std::strtod(word.c_str(), &end);
  return *end == '\0' || polsphere_parse_number(word.c_str(), &number);
}

class Line : protected Pointers {
public:
  Line(LAMMPS *lmp, const Handle &handle, const std::vector<std::string> &words)
      : Pointers(lmp), handle_(handle), types_(words[0] + " " + words[1]),
        values_(words.begin() + 2, words.end()) {
    utils::bounds_typelabel(FLERR, words[0], 1, atom->ntypes, i_low_, i_high_, lmp, Atom::ATOM);
    utils::bounds_typelabel(FLERR, words[1], 1, atom->ntypes, j_low_, j_high_, lmp, Atom::ATOM);
  }

  [[nodiscard]] bool is_bare() const { return values_.empty(); }

  // The types in both I and J, as a list that starts with an unused entry.
  [[nodiscard]] Descriptions read(bool hybrid) const {
    if (!has_own_pairs())
      throw Refusal(compose("pair_coeff {} describes no type, as none is in both I and J; "
                            "describe each type by pair_coeff I I, and give a cross pair no "
                            "values",
                            types_));
    if (names_file()) return read_file(hybrid);
    Descriptions described(last() - first() + 2, read_words());
    return described;
  }

  void store(const Descriptions &described, Descriptions &types) const {
    std::copy(described.begin() + 1, described.end(), types.begin() + first());
  }

  // Lines that sweep over types pass over those that belong to other styles.
  [[nodiscard]] std::vector<std::pair<int, int>> pairs(const Descriptions &types) const {
    const bool selective = is_bare() ? has_own_pairs() : names_file();
    std::vector<std::pair<int, int>> named;
    for (int i = i_low_; i <= i_high_; i++)
      for (int j = std::max(i, j_low_); j <= j_high_; j++)
        if (!selective || (types[i].kind != Kind::OMITTED && types[j].kind != Kind::OMITTED))
          named.emplace_back(i, j);
    if (named.empty())
      fail(lmp, compose("pair_coeff {} is missing eps; give the spheres' relative "
                        "permittivity, inf, NULL, or a material file with names",
                        types_));
    return named;
  }

private:
  [[nodiscard]] int first() const { return std::max(i_low_, j_low_); }
  [[nodiscard]] int last() const { return std::min(i_high_, j_high_); }
  [[nodiscard]] bool has_own_pairs() const { return first() <= last(); }

  // A mistyped eps should not be reported as a missing file.
  [[nodiscard]] bool names_file() const {
    const std::string &word = values_[0];
    if (utils::strmatch(word, "\\.polsphere$")) return true;
    if (word == "NULL" || is_meant_as_number(word) ||
        std::isdigit(static_cast<unsigned char>(word[0])))
      return false;
    return word.find_first_of("./") != std::string::npos ||
           (types_ == "* *" && static_cast<int>(values_.size()) == atom->ntypes + 1);
  }

  [[nodiscard]] polsphere_reading reading() const { return {update->unit_style, folders_.c_str()}; }

  [[nodiscard]] Description read_words() const {
    if (values_[0] == "NULL") {
      if (values_.size() > 1)
        throw Refusal(compose("a NULL type takes no keywords; remove {}", values_[1]));
      return {Kind::NULL_TYPE, {}, {}, {}};
    }
    std::vector<const char *> words(values_.size());
    std::transform(values_.begin(), values_.end(), words.begin(),
                   [](const std::string &word) { return word.c_str(); });
    const polsphere_reading how = reading();
    polsphere_material material{};
    handle_.require(polsphere_parse_material(handle_.get(), &how, static_cast<int>(words.size()),
                                             words.data(), &material));
    handle_.relay(first() == last() ? compose("type {}: ", first())
                                    : compose("types {} to {}: ", first(), last()));
    return Description::of(material);
  }

  [[nodiscard]] Descriptions read_file(bool hybrid) const {
    const int count = atom->ntypes;
    if (types_ != "* *" || static_cast<int>(values_.size()) != count + 1)
      throw Refusal(compose("pair_coeff {} {} has {} names; a material file needs pair_coeff "
                            "* * and one name or NULL for each of the {} atom types",
                            types_, values_[0], values_.size() - 1, count));
    const polsphere_reading how = reading();
    Descriptions described(count + 1);
    for (int type = 1; type <= count; type++) {
      if (values_[type] == "NULL") {
        // As with LAMMPS's many-body styles, hybrid leaves such a type to the other styles.
        described[type].kind = hybrid ? Kind::OMITTED : Kind::NULL_TYPE;
        continue;
      }
      polsphere_material material{};
      handle_.require(polsphere_read_material(handle_.get(), &how, values_[0].c_str(),
                                              values_[type].c_str(), &material));
      handle_.relay(compose("type {}: ", type));
      described[type] = Description::of(material);
    }
    if (std::all_of(values_.begin() + 1, values_.end(), [](auto &name) { return name == "NULL"; }))
      throw Refusal(compose("every name after {} is NULL; name a material", values_[0]));
    return described;
  }

  const Handle &handle_;
  std::string types_;
  std::vector<std::string> values_;
  std::string folders_ = search_path();
  int i_low_ = 0, i_high_ = 0, j_low_ = 0, j_high_ = 0;
};

} // namespace

std::vector<std::pair<int, int>> apply_coefficients(LAMMPS *lmp, const Handle &handle,
                                                    const std::vector<std::string> &words,
                                                    bool hybrid, Descriptions &types) {
  if (words.size() < 2)
    fail(lmp, "pair_coeff is missing its types; use pair_coeff I J eps [keyword value ...]");
  const Line line(lmp, handle, words);
  if (!line.is_bare()) {
    std::string bytes;
    together(lmp, [&] {
      if (lmp->comm->me == 0) bytes = encode(line.read(hybrid));
    });
    broadcast(lmp, bytes);
    line.store(decode_descriptions(bytes), types);
  }
  return line.pairs(types);
}

} // namespace LAMMPS_NS::Polsphere
