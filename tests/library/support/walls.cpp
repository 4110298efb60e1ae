#include "library/support/walls.h"

#include <algorithm>

polsphere_wall charged(polsphere_wall wall, double sigma, double regulation) {
  wall.sigma = sigma;
  wall.regulation = regulation;
  return wall;
}

polsphere_wall ceiling_at(double position, double permittivity) {
  polsphere_wall wall = floor_at(position, permittivity);
  wall.upper = true;
  return wall;
}

polsphere_wall electrode(polsphere_wall wall, double potential) {
  wall.permittivity = conductor;
  wall.has_potential = true;
  wall.potential = potential;
  return wall;
}

Scene between(Scene scene, std::vector<polsphere_wall> walls, double gap) {
  for (polsphere_wall &wall : walls) {
    const double outward = wall.upper ? 1 : -1;
    double edge = -INFINITY;
    for (int i = 0; i < scene.size(); i++)
      edge = std::max(edge, outward * scene.spheres[i].position[2] + scene.radius(i));
    wall.position = outward * (edge + gap);
  }
  scene.walls = walls;
  return scene;
}

Scene with_mirror_spheres(Scene scene) {
  const double wall = scene.walls[0].position;
  scene.walls.clear();
  for (int i = 0, count = scene.size(); i < count; i++) {
    const Sphere sphere = scene.spheres[i];
    Material material = scene.material(i);
    if (material.potential) material.potential = -*material.potential;
    scene.add({sphere.position[0], sphere.position[1], 2 * wall - sphere.position[2]},
              sphere.radius, -sphere.charge, material);
    scene.spheres.back().dipole = {-sphere.dipole[0], -sphere.dipole[1], sphere.dipole[2]};
  }
  return scene;
}

Scene slab_of(Scene crystal, double kappa, double cutoff, double accuracy) {
  crystal.open_axis = 2;
  return summed(crystal, kappa, cutoff, accuracy);
}

Scene neutralized(Scene scene) {
  double net = 0;
  for (const Sphere &sphere : scene.spheres) net += sphere.charge;
  for (Sphere &sphere : scene.spheres) sphere.charge -= net / scene.size();
  return scene;
}
