#include "library/support/units.h"

Scene Units::convert(Scene scene) const {
  Settings &settings = scene.settings;
  settings.coulomb *= energy * length / (charge * charge);
  settings.kappa /= length;
  settings.cutoff *= length;
  settings.smooth *= length;
  if (scene.cell)
    for (Vec3 &edge : *scene.cell) edge = length * edge;
  for (Sphere &sphere : scene.spheres) {
    sphere.position = length * sphere.position;
    sphere.radius *= length;
    sphere.charge *= charge;
    sphere.dipole = charge * length * sphere.dipole;
  }
  for (Material &material : scene.materials) {
    if (material.radius) *material.radius *= length;
    if (material.charge) *material.charge *= charge;
    if (material.potential) *material.potential *= energy / charge;
    material.regulation *= charge * charge / (energy * length * length);
    for (polsphere_cap &cap : material.caps) cap.charge *= charge;
    for (polsphere_point &point : material.points) {
      point.charge *= charge;
      for (double &coordinate : point.position) coordinate *= length;
    }
  }
  return scene;
}

Result Units::restore(Result result) const {
  result.force = length / energy * result.force;
  result.torque = 1 / energy * result.torque;
  result.energy /= energy;
  for (double &term : result.order_energy) term /= energy;
  for (double &part : result.virial) part /= energy;
  return result;
}
