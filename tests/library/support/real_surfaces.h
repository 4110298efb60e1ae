// Scenes for the nonlinear equation, given in Debye lengths and kT / e. No constant of theirs is 1.
#pragma once

#include "library/support/errors.h"

namespace real {

inline constexpr double kappa = 2.5;
inline constexpr double ion_charge = 1.5;
inline constexpr double volt = 0.6 / ion_charge; // kT / e
inline constexpr double pH = 6;

inline Scene electrolyte(int cations = 1, int anions = 1) {
  Scene scene = converging(solvent(kappa, 0), 1e-3);
  scene.settings.thermal_energy = volt * ion_charge;
  scene.settings.elementary_charge = ion_charge;
  scene.settings.valence[0] = cations;
  scene.settings.valence[1] = anions;
  scene.settings.has_pH = true;
  scene.settings.pH = pH;
  return scene;
}

// eps0 eps kappa, that times kT / e, and eps0 eps (kT / e)^2.
inline double unit_capacitance() { return kappa / (4 * pi * electrolyte().solvent_coulomb()); }
inline double unit_density() { return unit_capacitance() * volt; }
inline double unit_force() { return unit_density() * volt / kappa; }

// The permittivity is over the solvent's.
inline Material surface(double zeta, double p = 1, double permittivity = 0.03) {
  Material material{permittivity * electrolyte().settings.dielectric};
  material.zeta = zeta * volt;
  material.chemistry.has_p = p < 1;
  material.chemistry.p = p;
  return material;
}

// A positive density is a base's.
inline Material ionizable(double density, double pK, double stern = 0, double permittivity = 1e-6) {
  Material material{permittivity * electrolyte().settings.dielectric};
  material.chemistry.group_count = 1;
  material.chemistry.groups[0] = {std::abs(density) * unit_density() / ion_charge, pK, density > 0};
  material.chemistry.stern = stern * unit_capacitance();
  return material;
}

inline Material coated(Material core, double thickness, double permittivity) {
  core.shell_thickness = thickness / kappa;
  core.shell_permittivity = permittivity * electrolyte().settings.dielectric;
  return core;
}

struct Ball {
  double kappa_a;
  Material material;
};

inline Scene two(const Ball &first, const Ball &second, double gap,
                 const Scene &empty = electrolyte()) {
  return dimer(empty, {first.kappa_a / kappa, 0, first.material},
               {second.kappa_a / kappa, 0, second.material}, gap / kappa);
}

// Between the scene's two spheres at each gap; positive if they repel.
inline std::vector<double> forces_at(Scene scene, const std::vector<double> &gaps) {
  Solver solver(scene);
  std::vector<double> forces;
  for (const double gap : gaps) {
    scene.spheres[1].position = (scene.radius(0) + scene.radius(1) + gap / kappa) * oblique;
    solver.host.load(scene);
    forces.push_back(dot(solver.compute().force[1], oblique) / unit_force());
  }
  return forces;
}

// The largest of the relative errors.
inline double worst_ratio(const std::vector<double> &found, const std::vector<double> &expected) {
  double worst = 0;
  for (std::size_t k = 0; k < expected.size(); k++) {
    const double error = std::abs(found.at(k) / expected[k] - 1);
    if (!(error <= worst)) worst = error;
  }
  return worst;
}

inline polsphere_lone_sphere alone(const Ball &ball, const Scene &empty = electrolyte()) {
  Solver solver(empty);
  const polsphere_material lent = lend(ball.material);
  polsphere_lone_sphere state{};
  solver.check(polsphere_solve_lone_sphere(solver.handle(), &lent, ball.kappa_a / kappa, &state));
  return state;
}

// A lower wall across z, with the surface of a material that has zeta or groups.
inline polsphere_wall wall_of(const Material &material, double position = 0) {
  polsphere_wall wall = floor_at(position, material.permittivity);
  wall.has_zeta = material.zeta.has_value();
  wall.zeta = material.zeta.value_or(0);
  wall.chemistry = material.chemistry;
  return wall;
}

} // namespace real
