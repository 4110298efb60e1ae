#include "library/support/host.h"

#include <algorithm>
#include <cstdio>

static_assert(sizeof(Vec3) == 3 * sizeof(double) && sizeof(Quaternion) == 4 * sizeof(double));

namespace {

double largest_radius(const Scene &scene) {
  double largest = 0;
  for (int i = 0; i < scene.size(); i++) largest = std::max(largest, scene.radius(i));
  return largest;
}

// The box that holds all centres, grown by a margin.
struct Bounds {
  std::array<double, 3> low{INFINITY, INFINITY, INFINITY}, high{-INFINITY, -INFINITY, -INFINITY};

  Bounds(const Scene &scene, double margin) {
    for (const Sphere &sphere : scene.spheres)
      for (int axis = 0; axis < 3; axis++) {
        low[axis] = std::min(low[axis], sphere.position[axis] - margin);
        high[axis] = std::max(high[axis], sphere.position[axis] + margin);
      }
  }

  bool contain(Vec3 point) const {
    for (int axis = 0; axis < 3; axis++)
      if (point[axis] < low[axis] || point[axis] > high[axis]) return false;
    return true;
  }
};

} // namespace

void Host::load(const Scene &scene) {
  listed_ = scene.spheres;
  skin_ = 0.3 * largest_radius(scene);
  weighted_ = scene.weight != nullptr || mode_ == Mode::pairs_twice;
  lends_pairs_ = scene.cell || weighted_ || mode_ != Mode::one_process;
  box_.reset();
  if (scene.cell) box_ = polsphere_box{{}, {true, true, true}, false};
  for (int k = 0; k < 9 && scene.cell; k++) box_->cell[k / 3][k % 3] = (*scene.cell)[k / 3][k % 3];
  if (scene.cell && scene.across() >= 0) box_->periodic[scene.across()] = false;
  find_ghosts(scene);
  copy_spheres(scene);
  if (lends_pairs_) find_pairs(scene);
}

void Host::advance(const Scene &scene) {
  for (int i = 0; i < scene.size(); i++)
    if (length(scene.spheres[i].position - listed_.at(i).position) > skin_ / 2) return load(scene);
  copy_spheres(scene);
  pairs_.unchanged = true;
}

void Host::copy_spheres(const Scene &scene) {
  efield_ = scene.efield;
  position_ = dipole_ = {};
  radius_ = charge_ = {};
  material_ = {};
  orientation_ = {};
  for (const Sphere &sphere : scene.spheres) {
    position_.push_back(sphere.position);
    radius_.push_back(sphere.radius);
    charge_.push_back(sphere.charge);
    material_.push_back(sphere.material);
    orientation_.push_back(sphere.orientation);
    dipole_.push_back(sphere.dipole);
  }
  for (const Ghost &ghost : ghosts_) position_.push_back(position_[ghost.owner] + ghost.shift);
}

void Host::find_ghosts(const Scene &scene) {
  ghosts_.clear();
  if (!scene.cell || scene.spheres.empty()) return;
  const auto &[a, b, c] = *scene.cell;
  const double reach = scene.settings.cutoff + 2 * largest_radius(scene) + skin_;
  const Bounds bounds(scene, reach);
  const int far = 2 + static_cast<int>(reach / std::min({length(a), length(b), length(c)}));
  for (int u = -far; u <= far; u++)
    for (int v = -far; v <= far; v++)
      for (int w = -far; w <= far; w++) {
        const std::array<int, 3> image{u, v, w}, home{};
        if (image == home || (scene.across() >= 0 && image[scene.across()] != 0)) continue;
        const Vec3 shift = u * a + v * b + w * c;
        for (int i = 0; i < scene.size(); i++)
          if (bounds.contain(scene.spheres[i].position + shift))
            ghosts_.push_back({i, shift, image > home});
      }
}

void Host::find_pairs(const Scene &scene) {
  first_ = second_ = {};
  weight_ = share_ = {};
  const int owned = scene.size();
  std::vector<double> radius(owned);
  for (int i = 0; i < owned; i++) radius[i] = scene.radius(i);
  const auto consider = [&](int i, int j, int owner, double share) {
    const double gap = length(position_[j] - position_[i]) - radius[i] - radius[owner];
    if (gap > scene.settings.cutoff + skin_) return;
    first_.push_back(i);
    second_.push_back(j);
    share_.push_back(share);
    weight_.push_back(share * (scene.weight != nullptr ? scene.weight(i, owner) : 1));
  };
  for (int i = 0; i < owned; i++) {
    for (int j = i + 1; j < owned; j++) consider(i, j, j, 1);
    int j = owned;
    for (const Ghost &ghost : ghosts_) {
      if (mode_ == Mode::pairs_twice)
        consider(i, j, ghost.owner, 0.5);
      else if (ghost.forward)
        consider(i, j, ghost.owner, 1);
      j++;
    }
  }
  pairs_ = {first_.size(),
            first_.data(),
            second_.data(),
            weighted_ ? weight_.data() : nullptr,
            nullptr,
            false,
            weighted_ ? share_.data() : nullptr};
}

template <class Number> void Host::exchange(polsphere_rows rows, bool to_ghosts) const {
  auto *const data = static_cast<Number *>(rows.data);
  const std::size_t width = rows.width;
  Number *copy = data + listed_.size() * width;
  for (const Ghost &ghost : ghosts_) {
    Number *original = data + ghost.owner * width;
    if (to_ghosts)
      std::copy_n(original, width, copy);
    else
      for (std::size_t k = 0; k < width; k++) original[k] += copy[k];
    copy += width;
  }
}

void Host::exchange(void *context, polsphere_rows rows, bool to_ghosts) {
  Host &host = *static_cast<Host *>(context);
  host.exchanges++;
  if (rows.single) {
    host.single_exchanges++;
    host.exchange<float>(rows, to_ghosts);
  } else {
    host.exchange<double>(rows, to_ghosts);
  }
}

polsphere_host Host::callbacks() {
  polsphere_host host{};
  host.context = this;
  host.owners_to_ghosts = [](void *context, polsphere_rows rows) { exchange(context, rows, true); };
  host.name = [](void *, int sphere, char *text, size_t size) {
    (void)std::snprintf(text, size, "bead %d", sphere);
  };
  if (mode_ == Mode::one_process) return host;
  host.ghosts_to_owners = [](void *context, polsphere_rows rows) {
    exchange(context, rows, false);
  };
  host.reduce = [](void *context, double *, int, polsphere_reduction) {
    static_cast<Host *>(context)->reductions++;
  };
  return host;
}

polsphere_system Host::system() const {
  polsphere_system system{};
  system.owned = static_cast<int>(listed_.size());
  system.ghosts = static_cast<int>(ghosts_.size());
  system.position = reinterpret_cast<const double *>(position_.data());
  for (int axis = 0; axis < 3; axis++) system.efield[axis] = efield_[axis];
  system.material = material_.data();
  system.radius = radius_.data();
  system.charge = charge_.data();
  system.quaternion = reinterpret_cast<const double *>(orientation_.data());
  system.dipole = reinterpret_cast<const double *>(dipole_.data());
  system.pairs = lends_pairs_ ? &pairs_ : nullptr;
  system.box = box_ ? &*box_ : nullptr;
  return system;
}
