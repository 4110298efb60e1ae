#include "library/reference/plane_waves.h"

#include <algorithm>

namespace reference {
namespace {

struct Mirror {
  double position, reflection;
};

// Where there is no wall, one that reflects nothing.
Mirror mirror_for(const Scene &scene, bool upper, double k, double q) {
  for (const polsphere_wall &wall : scene.walls) {
    if (wall.upper != upper) continue;
    const double outside = scene.settings.dielectric * q;
    const double inside = wall.permittivity * k + 4 * pi * scene.settings.coulomb * wall.regulation;
    return {wall.position,
            wall.permittivity == conductor ? -1 : (outside - inside) / (outside + inside)};
  }
  return {upper ? 1e3 : -1e3, 0};
}

void add_wave(const Scene &scene, Vec3 wave, double area, Field &force) {
  // A trace of salt gives the mean its limit.
  const double k = length(wave), q = std::hypot(k, std::max(scene.settings.kappa, 1e-8));
  const Mirror low = mirror_for(scene, false, k, q), high = mirror_for(scene, true, k, q);
  const double width = high.position - low.position, both = low.reflection * high.reflection;
  const double echoes = 1 / (1 - both * std::exp(-2 * q * width));
  for (int i = 0; i < scene.size(); i++)
    for (int j = 0; j < scene.size(); j++) {
      const Vec3 here = scene.spheres[i].position, there = scene.spheres[j].position;
      const double rise = here.z - there.z;
      const double direct = i == j ? 0 : std::exp(-q * std::abs(rise));
      const double upward =
          echoes * (low.reflection * std::exp(-q * (here.z + there.z - 2 * low.position)) +
                    both * std::exp(-q * (2 * width + rise)));
      const double downward =
          echoes * (high.reflection * std::exp(-q * (2 * high.position - here.z - there.z)) +
                    both * std::exp(-q * (2 * width - rise)));
      const double phase = dot(wave, here - there);
      const double strength = 2 * pi / area * scene.solvent_coulomb() * scene.spheres[i].charge *
                              scene.spheres[j].charge;
      force[i] += strength * std::sin(phase) * (direct + upward + downward) / q * wave;
      force[i].z += strength * std::cos(phase) * (std::copysign(direct, rise) + upward - downward);
    }
}

} // namespace

Field forces_from_plane_waves(const Scene &scene) {
  constexpr int waves = 30;
  const Vec3 a = scene.cell->at(0), b = scene.cell->at(1), normal{0, 0, 1};
  const double area = dot(cross(a, b), normal);
  Field force(scene.size());
  for (int m = -waves; m <= waves; m++)
    for (int n = -waves; n <= waves; n++)
      add_wave(scene, 2 * pi / area * (m * cross(b, normal) + n * cross(normal, a)), area, force);
  return force;
}

} // namespace reference
