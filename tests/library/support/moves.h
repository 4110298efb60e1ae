// A Monte Carlo run of the library beside a plain scene, to which each accepted change is made too.
#pragma once

#include "library/support/boxed.h"
#include "library/support/samples.h"

enum class Change { move, turn, swap, replace, insert, remove };

inline constexpr std::array all_changes = {Change::move,    Change::turn,   Change::swap,
                                           Change::replace, Change::insert, Change::remove};

inline polsphere_sphere lend(const Sphere &s) {
  return {{s.position.x, s.position.y, s.position.z},
          s.material,
          s.radius,
          s.charge,
          {s.orientation.w, s.orientation.v.x, s.orientation.v.y, s.orientation.v.z},
          {s.dipole.x, s.dipole.y, s.dipole.z}};
}

inline Boxed boxed(const Scene &scene) {
  return Boxed(scene, {scene.across() != 0, scene.across() != 1, scene.across() != 2});
}

class Moves {
public:
  explicit Moves(const Scene &start, double hard_core = -INFINITY)
      : scene(start), tried(start), box_(boxed(start)) {
    check(polsphere_start_moves(handle(), &box_.system, hard_core));
  }

  // Moves are up to `step` along each axis. A swap takes unlike spheres if it can, and new spheres
  // are varied copies of present ones.
  // Returns NaN for a turn if no sphere has an orientation.
  double propose(Change change, Random &random, double step) {
    int i = static_cast<int>(random.uniform(0, scene.size()));
    for (int tried_so_far = 0; change == Change::turn && !is_oriented(i);
         i = (i + 1) % scene.size())
      if (++tried_so_far == scene.size()) return NAN;
    int j = static_cast<int>(random.uniform(0, scene.size()));
    for (int k = 0; k < scene.size() && scene.spheres[j].material == scene.spheres[i].material; k++)
      j = (j + 1) % scene.size();
    Sphere sphere = scene.spheres[change == Change::replace ? j : i];
    const Vec3 shift{random.uniform(-1, 1), random.uniform(-1, 1), random.uniform(-1, 1)};
    if (change == Change::move) return move(i, sphere.position + step * shift);
    if (change == Change::swap) return exchange(i, j);
    if (change == Change::remove) return remove(i);
    sphere.turn(random.orientation());
    if (change == Change::turn) return turn(i, sphere);
    sphere.charge *= random.uniform(0.8, 1.2);
    sphere.position = scene.spheres[i].position;
    if (change == Change::replace) return replace(i, sphere);
    sphere.position += 3 * shift;
    return insert(sphere);
  }

  double move(int i, Vec3 position) {
    again()[i].position = position;
    return result(polsphere_try_move(handle(), i, &position.x, &trial));
  }

  double turn(int i, const Sphere &turned) {
    const polsphere_sphere lent = lend(again()[i] = turned);
    return result(polsphere_try_turn(handle(), i, lent.quaternion, lent.dipole, &trial));
  }

  double exchange(int i, int j) {
    std::vector<Sphere> &spheres = again();
    std::swap(spheres[i].position, spheres[j].position);
    return result(polsphere_try_swap(handle(), i, j, &trial));
  }

  double replace(int i, const Sphere &sphere) {
    const polsphere_sphere lent = lend(again()[i] = sphere);
    return result(polsphere_try_replace(handle(), i, &lent, &trial));
  }

  double insert(const Sphere &sphere) {
    again().push_back(sphere);
    const polsphere_sphere lent = lend(sphere);
    return result(polsphere_try_insert(handle(), &lent, &trial));
  }

  double remove(int i) {
    again()[i] = scene.spheres.back();
    tried.spheres.pop_back();
    return result(polsphere_try_remove(handle(), i, &trial));
  }

  void accept() {
    check(polsphere_accept(handle()));
    scene = tried;
  }

  polsphere *handle() { return box_.solver.handle(); }
  polsphere_state state() { return polsphere_last_state(handle()); }
  void check(polsphere_status status) { box_.solver.check(status); }

  Scene scene, tried;
  polsphere_trial trial{};

private:
  bool is_oriented(int i) const {
    const Material &material = scene.material(i);
    return material.has_dipole || !material.caps.empty() || !material.points.empty();
  }

  std::vector<Sphere> &again() { return tried.spheres = scene.spheres; }

  double result(polsphere_status status) {
    check(status);
    return trial.change;
  }

  Boxed box_;
};
