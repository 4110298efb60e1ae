#include "library/support/samples.h"

#include <algorithm>
#include <stdexcept>

double Random::uniform(double low, double high) {
  return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11U), -53);
}

double Random::normal() {
  const double size = std::sqrt(-2 * std::log(1 - uniform(0, 1)));
  return size * std::cos(uniform(0, 2 * pi));
}

Field Random::field(int count) {
  Field field(count);
  for (Vec3 &v : field) v = normal_vector();
  return field;
}

Scene solvent(double kappa, int nmax) {
  Scene scene;
  scene.settings.coulomb = 1.7;
  scene.settings.dielectric = 20;
  scene.settings.kappa = kappa;
  scene.settings.nmax = nmax;
  scene.settings.tol = 1e-12;
  return scene;
}

Scene converging(const Scene &scene, double accuracy) {
  return scene.with(&Settings::nmax, POLSPHERE_NMAX_AUTO).with(&Settings::accuracy, accuracy);
}

Scene truncated(const Scene &scene) {
  double radius = 0;
  for (int i = 0; i < scene.size(); i++) radius = std::max(radius, scene.radius(i));
  const double degree = std::ceil(4 * std::sqrt(scene.settings.kappa * radius));
  return scene.with(&Settings::nmax, std::max(4, static_cast<int>(degree)));
}

Material held_at(double potential) {
  Material material{3};
  material.potential = potential;
  return material;
}

Material regulated(double permittivity, double constant) {
  Material material{permittivity};
  material.regulation = constant;
  return material;
}

Material point_ion() { return {2, 0.0}; }

Material janus(double permittivity) {
  Material material{permittivity};
  material.caps = {cap(2, 90, {0, 0, 1}), cap(-2, 90, {0, 0, -1})};
  return material;
}

Material patchy(double permittivity) {
  Material material{permittivity};
  material.charge = -1;
  material.caps = {cap(1.2, 30, {1, 2, 0.5}), cap(0.7, 45, {-3, 0, 1})};
  return material;
}

Material cloud(double permittivity) {
  Material material{permittivity};
  material.points = {
      {{0.3, -0.2, 0.4}, 1.5}, {{-0.4, 0.3, 0.1}, -2}, {{0, 0, -0.5}, 0.8}, {{0, 0, 0}, 0.4}};
  return material;
}

Material dipolar(double permittivity) {
  Material material{permittivity};
  material.has_dipole = true;
  return material;
}

std::vector<Material> uniform_materials() { return {{2}, {300}, {conductor}, point_ion()}; }

std::vector<Material> all_materials() {
  std::vector<Material> materials = uniform_materials();
  materials.insert(materials.end(),
                   {cloud(4), held_at(0.08), patchy(60), regulated(3, 1.5), dipolar(5)});
  return materials;
}

std::vector<Material> of_radius(double radius, std::vector<Material> materials) {
  for (Material &material : materials) material.radius = material.radius.value_or(radius);
  return materials;
}

namespace {

// From sphere i to the nearest image of sphere j, in an open or cubic box.
Vec3 separation(const Scene &scene, int i, int j) {
  const Vec3 r = scene.spheres[j].position - scene.spheres[i].position;
  if (!scene.cell) return r;
  const double edge = (*scene.cell)[0].x;
  return r - edge * Vec3{std::rint(r.x / edge), std::rint(r.y / edge), std::rint(r.z / edge)};
}

double gap(const Scene &scene, int i, int j) {
  return length(separation(scene, i, j)) - scene.spheres[i].radius - scene.spheres[j].radius;
}

bool has_room(const Scene &scene, int i, double smallest_gap) {
  for (int j = 0; j < scene.size(); j++)
    if (j != i && gap(scene, i, j) < smallest_gap) return false;
  return true;
}

// Unit springs that act below a gap.
Field core_forces(const Scene &scene, double range) {
  Field force(scene.size());
  for (int i = 0; i < scene.size(); i++)
    for (int j = 0; j < i; j++)
      if (const double squeeze = range - gap(scene, i, j); squeeze > 0) {
        const Vec3 push = squeeze * unit(separation(scene, i, j));
        force[j] += push;
        force[i] += -1 * push;
      }
  return force;
}

void push_apart(Scene &scene, double smallest_gap) {
  for (int round = 0; norm(core_forces(scene, smallest_gap)) > 0; round++) {
    if (round == 1000) throw std::runtime_error("the spheres do not fit in their box");
    const Field force = core_forces(scene, smallest_gap + 0.03);
    for (int i = 0; i < scene.size(); i++) scene.spheres[i].position += 0.4 * force[i];
  }
}

} // namespace

Scene cluster(const std::vector<Material> &materials, int count, int seed, double smallest_gap) {
  Random random(seed);
  Scene scene = solvent(0.7, 4);
  scene.materials = materials;
  for (int i = 0; i < count; i++) {
    Sphere &sphere = scene.spheres.emplace_back();
    sphere.material = i % static_cast<int>(materials.size());
    sphere.radius = scene.material(i).radius.value_or(random.uniform(0.6, 1.4));
    sphere.charge = random.uniform(0.5, 2) * (i % 3 == 1 ? -1 : 1);
    sphere.orientation = random.orientation();
    sphere.dipole = random.normal_vector();
    // It leaves the centre along a random line, as far as it must.
    const Vec3 stride = 0.07 * random.direction();
    while (!has_room(scene, i, smallest_gap) || (i > 0 && length(sphere.position) == 0))
      sphere.position += stride;
  }
  return scene;
}

Scene crystal(const std::vector<Material> &materials, int count, int seed) {
  Scene scene = cluster(materials, count, seed);
  const auto width = [&](int axis) {
    double widest = 0;
    for (const Sphere &a : scene.spheres)
      for (const Sphere &b : scene.spheres)
        widest = std::max(widest, a.position[axis] + a.radius - b.position[axis] + b.radius);
    return widest + 0.1;
  };
  scene.cell = {{{width(0), 0, 0}, {0.6, width(1), 0}, {-0.4, 0.9, width(2)}}};
  scene.settings.kappa = 0.4;
  scene.settings.cutoff = std::min({width(0), width(1), width(2)});
  scene.settings.smooth = 0.6 * scene.settings.cutoff;
  return scene;
}

Scene summed(Scene scene, double kappa, double cutoff, double accuracy) {
  scene.settings.longrange = true;
  scene.settings.kappa = kappa;
  scene.settings.cutoff = cutoff;
  scene.settings.smooth = 0.3 * cutoff;
  scene.settings.accuracy = accuracy;
  return scene;
}

std::vector<Material> insulators() {
  return {{0.5}, {800}, {conductor}, point_ion(), dipolar(3), cloud(4), janus(2)};
}

polsphere_wall floor_at(double position, double permittivity) {
  polsphere_wall wall{};
  wall.axis = 2;
  wall.position = position;
  wall.permittivity = permittivity;
  return wall;
}

double some_weight(int i, int j) { return std::array{1.0, 0.4, 1.0, 0.0}[(i + j) % 4]; }

Scene dimer(Scene empty, const Body &first, const Body &second, double gap) {
  empty.add({}, first.radius, first.charge, first.material);
  empty.add((first.radius + second.radius + gap) * oblique, second.radius, second.charge,
            second.material);
  return empty;
}

Scene lattice(const Suspension &suspension) {
  Scene scene = solvent(suspension.kappa, POLSPHERE_NMAX_AUTO);
  scene.settings.dielectric = 80;
  scene.settings.cutoff = suspension.cutoff;
  scene.settings.smooth = 0.2 * suspension.cutoff;
  scene.materials = suspension.materials;

  const double small = 1 / suspension.size_ratio;
  const double filled = 4 * pi / 3 * (1 + 3 * small * small * small);
  const double spacing = std::cbrt(filled / suspension.volume_fraction);
  const int cells = suspension.cells;
  const double edge = cells * spacing;
  scene.cell = {{{edge, 0, 0}, {0, edge, 0}, {0, 0, edge}}};

  const std::array<Vec3, 4> basis{{{0, 0, 0}, {0.5, 0.5, 0}, {0.5, 0, 0.5}, {0, 0.5, 0.5}}};
  for (int i = 0; i < 4 * cells * cells * cells; i++) {
    const int u = i / 4 % cells, v = i / 4 / cells % cells, w = i / 4 / cells / cells;
    Sphere &sphere = scene.spheres.emplace_back();
    sphere.position = spacing * (Vec3{1.0 * u, 1.0 * v, 1.0 * w} + basis[i % 4]);
    sphere.radius = i % 4 == 0 ? 1 : small;
    sphere.charge = 3 * sphere.radius * (suspension.mixed_signs && i % 2 == 1 ? -1 : 1);
    sphere.material = i % static_cast<int>(scene.materials.size());
    sphere.dipole = {0, 0, 2 * sphere.radius};
  }
  return scene;
}

Scene gas(const Suspension &suspension) {
  Random random(suspension.seed);
  Scene scene = lattice(suspension);
  const double edge = (*scene.cell)[0].x;
  for (Sphere &sphere : scene.spheres) {
    sphere.position = {random.uniform(0, edge), random.uniform(0, edge), random.uniform(0, edge)};
    sphere.turn(random.orientation());
  }
  return scene;
}

Scene liquid(const Suspension &suspension) {
  Random random(suspension.seed + 1000);
  Scene scene = gas(suspension);
  push_apart(scene, suspension.smallest_gap);
  const double edge = (*scene.cell)[0].x;
  const auto wrap = [edge](double x) { return x - edge * std::floor(x / edge); };
  const double stride = 0.02 / std::pow(suspension.volume_fraction, 2);
  for (int move = 0; move < 30 * scene.size(); move++) {
    const int i = move % scene.size();
    Vec3 &position = scene.spheres[i].position;
    const Vec3 old = position, moved = old + stride * random.normal_vector();
    position = {wrap(moved.x), wrap(moved.y), wrap(moved.z)};
    if (!has_room(scene, i, suspension.smallest_gap)) position = old;
  }
  return scene;
}

std::vector<Scene> trajectory(Scene scene, Motion motion, int steps) {
  // Unit masses at unit temperature; either motion moves a sphere by about 1% of its radius.
  constexpr double timestep = 0.004, diffusion_step = 0.01, stiffness = 300, core_range = 0.3;
  Random random(steps);
  Field velocity = random.field(scene.size());
  const Field spin = random.field(scene.size());
  std::vector<Scene> frames;
  for (int step = 0; step < steps; step++) {
    const Field force = stiffness * core_forces(scene, core_range);
    velocity = velocity + timestep * force;
    const bool smooth = motion == Motion::smooth;
    const Field moves =
        smooth ? timestep * velocity
               : diffusion_step * (diffusion_step / 2 * force + random.field(scene.size()));
    const Field turns = smooth ? timestep * spin : diffusion_step * random.field(scene.size());
    for (int i = 0; i < scene.size(); i++) {
      scene.spheres[i].position += moves[i];
      scene.spheres[i].turn(rotation(turns[i]));
    }
    frames.push_back(scene);
  }
  return frames;
}
