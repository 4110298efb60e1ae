#include "systems.h"

#include <cmath>
#include <numeric>
#include <sstream>

namespace {

// From -1 to 1, without pattern, and the same on every platform.
double scatter(int atom, int channel) { return std::sin(12.9898 * atom * atom + 78.233 * channel); }

bool has(const std::string &atom_style, const std::string &part) {
  return atom_style.find(part) != std::string::npos;
}

std::string preamble(const Suspension &system) {
  return "clear\nunits lj\ndimension " + std::to_string(system.dimension) + "\natom_style " +
         system.atom_style + "\natom_modify map array\n" + system.settings;
}

std::string box(const Suspension &system) {
  const double edge = system.cells * system.spacing;
  const double tilt = system.tilt * system.spacing;
  std::ostringstream lines;
  lines << "region box " << (tilt != 0 ? "prism" : "block") << " 0 " << edge << " 0 " << edge;
  if (system.dimension == 2)
    lines << " -0.5 0.5";
  else
    lines << " 0 " << edge;
  if (tilt != 0) lines << " " << tilt << " " << -tilt << " " << tilt;
  lines << "\ncreate_box 3 box\n";
  return lines.str();
}

std::string position(const Suspension &system, int atom) {
  const int cells = system.cells;
  const int column = (atom - 1) % cells;
  const int row = (atom - 1) / cells % cells;
  const int layer = (atom - 1) / cells / cells;
  const double y = row + 0.5;
  const double z = system.dimension == 2 ? 0 : layer + 0.5;
  const double shear = system.tilt / cells;
  const Numbers site = {column + 0.5 + shear * (y - z), y + shear * z, z};
  std::ostringstream words;
  for (int axis = 0; axis < 3; axis++)
    words << " "
          << (axis < system.dimension ? site[axis] * system.spacing + 0.2 * scatter(atom, axis)
                                      : 0);
  return words.str();
}

std::string properties(const std::string &atom_style, int atom) {
  std::ostringstream words;
  if (has(atom_style, "sphere"))
    words << " diameter " << (atom <= 3 ? 2 : 1.8 + 0.2 * scatter(atom, 3));
  if (has(atom_style, "ellipsoid"))
    words << " shape 2 2 2 quat " << scatter(atom, 4) << " " << scatter(atom, 5) << " 0.3 "
          << 180 * scatter(atom, 6);
  if (has(atom_style, "sphere") || has(atom_style, "ellipsoid")) words << " mass 1";
  if (has(atom_style, "dipole"))
    words << " dipole " << scatter(atom, 4) << " " << scatter(atom, 5) << " 0.3";
  if (has(atom_style, "charge") || has(atom_style, "dipole") || has(atom_style, "full"))
    words << " charge " << (atom % 2 == 0 ? 1 : -1) * (2 + scatter(atom, 7));
  return words.str();
}

} // namespace

std::string Suspension::create() const {
  std::ostringstream lines;
  lines << preamble(*this) << box(*this);
  if (atom_style != "sphere" && atom_style != "ellipsoid") lines << "mass * 1\n";
  for (int atom = 1; atom <= std::lround(std::pow(cells, dimension)); atom++)
    lines << "create_atoms " << 1 + (atom - 1 + (atom - 1) / 3) % 3 << " single"
          << position(*this, atom) << "\nset atom " << atom << properties(atom_style, atom)
          << " vx " << scatter(atom, 8) << " vy " << scatter(atom, 9) << " vz "
          << (dimension == 2 ? 0 : scatter(atom, 10)) << "\n";
  return lines.str() + probes;
}

std::string Suspension::measure_afresh(const std::string &name,
                                       const std::string &interaction) const {
  return "write_data current.data nocoeff\n" + preamble(*this) + "read_data current.data\n" +
         probes + interaction + evaluate(name);
}

Suspension suspension_of(const std::string &atom_style) {
  Suspension system;
  system.atom_style = atom_style;
  return system;
}

std::string dimer(double distance, const std::string &atom_style) {
  const std::string bonds = "bond/types 1 extra/bond/per/atom 1 extra/special/per/atom 1";
  std::ostringstream lines;
  lines << "clear\natom_style " << atom_style << "\natom_modify map array\n"
        << "boundary f f f\nprocessors * 1 1\nregion box block -15 15 -5 5 -5 5\n"
        << "create_box 2 box " << (atom_style == "bond" ? bonds : "") << "\nmass * 1\n"
        << "create_atoms 1 single -0.5 0 0\n"
        << "create_atoms 2 single " << text(distance - 0.5) << " 0 0\n";
  return lines.str() + probes;
}

std::string coefficients(const Words &materials, const std::string &style) {
  std::ostringstream lines;
  for (size_t type = 1; type <= materials.size(); type++)
    lines << "pair_coeff " << type << " " << type << " " << style << " " << materials[type - 1]
          << "\n";
  return lines.str();
}

std::string polsphere(const std::string &keywords, const Words &materials) {
  return "pair_style polsphere 1 2.5 nmax 4 " + keywords + "\n" + coefficients(materials);
}

std::string summed(const std::string &keywords, const Words &materials) {
  return "pair_style polsphere 0 4 longrange yes nmax 2 " + keywords + "\n" +
         coefficients(materials);
}

std::string over_core(const std::string &keywords, const Words &materials) {
  return "pair_style hybrid/overlay lj/cut $(2.2*2^(1/6)) polsphere 1 2.5 nmax 4 " + keywords +
         "\npair_modify shift yes\npair_coeff * * lj/cut 1 2.2\npair_coeff * * polsphere 1\n" +
         coefficients(materials, "polsphere");
}

std::string measure(const std::string &name, const std::string &group) {
  return print(name + ".energy", "pe") +
         print(name + ".virial",
               "c_virial[1] c_virial[2] c_virial[3] c_virial[4] c_virial[5] c_virial[6]") +
         print_atoms(name + ".force", "fx fy fz", group);
}

std::string evaluate(const std::string &name, const std::string &group) {
  return "run 0 post no\n" + measure(name, group);
}

std::string sum_over_atoms() {
  return R"(
compute energy all pe/atom
compute stress all stress/atom NULL virial
compute sum all reduce sum c_energy c_stress[*]
thermo_style custom step pe c_virial[*] c_sum[*]
thermo_modify norm no
)" + evaluate("total") +
         print("energy", "c_sum[1]") +
         print("virial", "-c_sum[2]/vol -c_sum[3]/vol -c_sum[4]/vol "
                         "-c_sum[5]/vol -c_sum[6]/vol -c_sum[7]/vol");
}

State state(const Outcome &outcome, const std::string &name) {
  return {outcome.values(name + ".energy"), outcome.values(name + ".virial"),
          outcome.values(name + ".force")};
}

State operator+(State first, const State &second) {
  for (const auto part : {&State::energy, &State::virial, &State::force})
    for (size_t k = 0; k < (first.*part).size(); k++) (first.*part)[k] += (second.*part).at(k);
  return first;
}

testing::AssertionResult agree(const State &found, const State &expected, double tolerance) {
  if (auto same = agree(found.force, expected.force, tolerance); !same) return same << " (force)";
  if (auto same = agree(found.energy, expected.energy, tolerance); !same)
    return same << " (energy)";
  return agree(found.virial, expected.virial, tolerance) << " (virial)";
}

std::string trace(const std::string &name, const std::string &formulas, int every) {
  std::string command = print(name, formulas);
  return "fix " + name + " all " + command.insert(command.find(' '), " " + std::to_string(every));
}

Numbers scaled(Numbers numbers, double factor) {
  for (double &number : numbers) number *= factor;
  return numbers;
}

double mean(const Numbers &numbers) {
  return std::accumulate(numbers.begin(), numbers.end(), 0.0) / static_cast<double>(numbers.size());
}

double rms_error(const Numbers &found, const Numbers &expected) {
  double miss = 0;
  double size = 0;
  for (size_t k = 0; k < expected.size(); k++) {
    miss += std::pow(found.at(k) - expected[k], 2);
    size += std::pow(expected[k], 2);
  }
  return std::sqrt(miss / size);
}
