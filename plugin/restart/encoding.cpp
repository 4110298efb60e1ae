// Each layout is written once, as a transfer() that serves both directions. A new field goes behind
// a test of archive.version(), so that an older record leaves it at its default.
#include "restart/encoding.h"

#include "messages/errors.h"

#include <cstring>
#include <string_view>

namespace LAMMPS_NS::Polsphere {
namespace {

class Encoder {
public:
  template <typename... Values> void operator()(const Values &...values) {
    (bytes_.append(reinterpret_cast<const char *>(&values), sizeof values), ...);
  }
  template <typename Items> void length(const Items &items, size_t unused = 0) {
    (*this)(static_cast<std::uint32_t>(items.size() - unused));
  }
  [[nodiscard]] static std::uint32_t version() { return FORMAT_VERSION; }
  [[nodiscard]] const std::string &bytes() const { return bytes_; }

private:
  std::string bytes_;
};

class Decoder {
public:
  Decoder(std::string_view bytes, std::uint32_t version) : rest_(bytes), version_(version) {}

  [[nodiscard]] std::uint32_t version() const { return version_; }

  template <typename... Values> void operator()(Values &...values) { (take(values), ...); }
  template <typename Items> void length(Items &items, size_t unused = 0) {
    std::uint32_t count = 0;
    take(count);
    if (count > rest_.size()) refuse_damaged("a count is too large");
    items.resize(count + unused);
  }
  void finish() const {
    if (!rest_.empty()) refuse_damaged("it is longer than its contents");
  }

private:
  template <typename Value> void take(Value &value) {
    if (rest_.size() < sizeof value) refuse_damaged("it is shorter than its contents");
    std::memcpy(&value, rest_.data(), sizeof value);
    rest_.remove_prefix(sizeof value);
  }
  void take(bool &flag) {
    std::uint8_t byte = 0;
    take(byte);
    flag = byte != 0;
  }

  std::string_view rest_;
  std::uint32_t version_;
};

template <typename Archive, typename Choice>
void transfer_choice(Archive &archive, Choice &choice, Choice last, const std::string &keyword) {
  auto code = static_cast<std::uint8_t>(choice);
  archive(code);
  if (code > last) refuse_damaged(keyword + " has no known value");
  choice = static_cast<Choice>(code);
}

template <typename Archive> void transfer(Archive &archive, polsphere_chemistry &chemistry) {
  archive(chemistry.has_p, chemistry.p, chemistry.stern, chemistry.group_count);
  if (chemistry.group_count < 0 || chemistry.group_count > POLSPHERE_MAX_GROUPS)
    refuse_damaged("a count is too large");
  for (int k = 0; k < chemistry.group_count; k++)
    archive(chemistry.groups[k].density, chemistry.groups[k].pK, chemistry.groups[k].is_base);
}

template <typename Archive> void transfer(Archive &archive, std::string &name) {
  archive.length(name);
  for (char &letter : name) archive(letter);
}

template <typename Archive> void transfer(Archive &archive, Description &type) {
  archive(type.kind);
  if (type.kind > Description::Kind::SPHERE) refuse_damaged("a type is of no known kind");
  if (!type.is_sphere()) return;
  polsphere_material &numbers = type.numbers;
  archive(numbers.has_radius, numbers.has_charge, numbers.has_potential, numbers.has_dipole);
  archive(numbers.permittivity, numbers.radius, numbers.charge, numbers.potential,
          numbers.regulation);
  if (archive.version() >= 2) {
    archive(numbers.has_zeta, numbers.has_bare, numbers.has_confine);
    archive(numbers.zeta, numbers.bare, numbers.confine, numbers.shell_thickness,
            numbers.shell_permittivity);
  }
  if (archive.version() >= 3) transfer(archive, numbers.chemistry);
  archive.length(type.points);
  for (polsphere_point &point : type.points) archive(point.position, point.charge);
  archive.length(type.caps);
  for (polsphere_cap &cap : type.caps) {
    archive(cap.charge, cap.half_angle, cap.axis);
    if (archive.version() >= 3) archive(cap.zeta);
  }
}

template <typename Archive> void transfer(Archive &archive, Descriptions &types) {
  archive.length(types, 1);
  for (size_t type = 1; type < types.size(); type++) transfer(archive, types[type]);
}

template <typename Archive> void transfer(Archive &archive, SavedStyle &saved) {
  constexpr double ACCURACY_OFF = -1;
  polsphere_settings &library = saved.style.settings;
  double accuracy = library.accuracy_off ? ACCURACY_OFF : library.accuracy;
  archive(library.dielectric, library.kappa, library.cutoff, library.smooth, library.maxradius,
          accuracy, library.tol);
  // Before format 3, no accuracy meant what `accuracy off` does.
  library.accuracy_off = accuracy == (archive.version() >= 3 ? ACCURACY_OFF : 0);
  library.accuracy = library.accuracy_off ? 0 : accuracy;
  archive(library.order, library.nmax, library.maxiter, library.sweeps);
  archive(library.warm, library.mixed, saved.style.estimate);
  if (archive.version() >= 2) {
    transfer_choice(archive, library.contact, POLSPHERE_CONTACT_NO, "contact");
    archive(library.longrange);
    TypedStyle &typed = saved.style;
    archive(typed.temperature, typed.molar, typed.auto_cutoff, typed.auto_smooth);
    archive(library.efield);
    for (size_t axis = 0; axis < typed.efield_variable.size(); axis++) {
      archive(typed.efield[axis]);
      transfer(archive, typed.efield_variable[axis]);
    }
  }
  if (archive.version() >= 3) {
    transfer_choice(archive, library.nonlinear, POLSPHERE_NONLINEAR_NO, "nonlinear");
    archive(library.valence, library.has_pH, library.pH);
  } else {
    library.nonlinear = POLSPHERE_NONLINEAR_NO; // the run goes on with the forces that it had
  }
  transfer(archive, saved.types);
}

template <typename Contents> std::string to_bytes(Contents &contents) {
  Encoder encoder;
  transfer(encoder, contents);
  return encoder.bytes();
}

template <typename Contents> Contents from_bytes(const std::string &bytes, std::uint32_t version) {
  Contents contents;
  Decoder decoder(bytes, version);
  transfer(decoder, contents);
  decoder.finish();
  return contents;
}

} // namespace

std::string encode(Descriptions types) { return to_bytes(types); }
std::string encode(SavedStyle saved) { return to_bytes(saved); }

Descriptions decode_descriptions(const std::string &bytes) {
  return from_bytes<Descriptions>(bytes, FORMAT_VERSION);
}
SavedStyle decode_saved_style(const std::string &bytes, std::uint32_t version) {
  return from_bytes<SavedStyle>(bytes, version);
}

void refuse_damaged(const std::string &symptom) {
  throw Refusal(compose("the restart record is damaged: {}; use another restart file, or start "
                        "from a data file",
                        symptom));
}

} // namespace LAMMPS_NS::Polsphere
