// A problem and its answer as plain values, shared by the library's wrapper and the reference.
#pragma once

#include <array>
#include <cmath>
#include <optional>
#include <vector>

#include "library/support/geometry.h"
#include "polsphere.h"

inline constexpr double conductor = INFINITY;
inline constexpr int all_orders = POLSPHERE_ORDER_INF;

struct Material {
  double permittivity = 1;
  std::optional<double> radius{}, charge{}, potential{};
  double regulation = 0;
  bool has_dipole = false;
  std::vector<polsphere_point> points{};
  std::vector<polsphere_cap> caps{};
  double shell_thickness = 0, shell_permittivity = 0;
  std::optional<double> zeta{}, bare{}, confine{};
  polsphere_chemistry chemistry{};
};

struct Sphere {
  Vec3 position{};
  double radius = 1;
  double charge = 0;
  int material = 0;
  Quaternion orientation{};
  Vec3 dipole{};

  void turn(Quaternion by) {
    orientation = by * orientation;
    dipole = rotate(by, dipole);
  }
};

struct Scene {
  polsphere_settings settings = polsphere_default_settings();
  std::vector<Material> materials;
  std::vector<Sphere> spheres;
  std::optional<std::array<Vec3, 3>> cell;  // the edges of a periodic box
  Vec3 efield{};                            // with settings.efield
  std::vector<polsphere_wall> walls;        // the box is not periodic across them
  int open_axis = -1;                       // nor across this one, in a slab without walls
  double (*weight)(int i, int j) = nullptr; // of a pair's coupling; symmetric

  // Adds a sphere with a material of its own.
  void add(Vec3 position, double radius, double charge, const Material &material) {
    spheres.push_back({position, radius, charge, static_cast<int>(materials.size())});
    materials.push_back(material);
  }

  int size() const { return static_cast<int>(spheres.size()); }
  // The axis in which the box is not periodic, or -1.
  int across() const { return walls.empty() ? open_axis : walls[0].axis; }
  const Material &material(int i) const { return materials.at(spheres.at(i).material); }

  double radius(int i) const {
    return spheres[i].material < 0 ? 0 : material(i).radius.value_or(spheres[i].radius);
  }

  // 1 / (4 pi eps0 eps_sol).
  double solvent_coulomb() const { return settings.coulomb / settings.dielectric; }

  // A copy with one setting changed: scene.with(&Settings::order, 2).
  template <class Member, class Value>
  Scene with(Member polsphere_settings::*setting, Value value) const {
    Scene changed = *this;
    changed.settings.*setting = value;
    return changed;
  }
};

using Settings = polsphere_settings;

// xx, yy, zz, xy, xz, yz.
using Virial = std::array<double, 6>;
inline constexpr std::array<std::array<int, 2>, 6> virial_axes{
    {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 2}}};

struct Result {
  Field force, torque;
  double energy = 0;
  std::vector<double> order_energy{};
  Virial virial{};
  std::vector<double> sphere_energy{};
  std::vector<Virial> sphere_virial{};
  polsphere_report report{};
  std::array<double, 2> wall_force{}, wall_charge{};
};
