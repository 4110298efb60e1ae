// The part of a simulation program that the library relies on: arrays, ghosts and a pair list.
#pragma once

#include <vector>

#include "library/support/scene.h"

enum class Mode {
  one_process,    // no reduce; in an open box without weights, the library finds the pairs
  many_processes, // a reduce that has nobody to combine with, so that all exchanges take place
  pairs_twice,    // the same, with each pair that reaches a ghost listed from both ends
};

class Host {
public:
  explicit Host(Mode mode) : mode_(mode) {}

  // Copies the spheres, and lists ghosts and pairs anew.
  void load(const Scene &scene);
  // The same for the next timestep, but the lists stay for as long as their skin allows.
  void advance(const Scene &scene);

  polsphere_host callbacks();
  polsphere_system system() const;

  int reductions = 0;
  int exchanges = 0, single_exchanges = 0;

private:
  struct Ghost {
    int owner;
    Vec3 shift;
    bool forward; // true for one of each two opposite shifts
  };

  void copy_spheres(const Scene &scene);
  void find_ghosts(const Scene &scene);
  void find_pairs(const Scene &scene);
  template <class Number> void exchange(polsphere_rows rows, bool to_ghosts) const;
  static void exchange(void *context, polsphere_rows rows, bool to_ghosts);

  Mode mode_;
  std::vector<Sphere> listed_; // as they were when the lists were made
  Vec3 efield_{};
  double skin_ = 0;
  bool lends_pairs_ = false, weighted_ = false;
  std::vector<Ghost> ghosts_;
  std::vector<int> first_, second_, material_;
  std::vector<double> weight_, share_, radius_, charge_;
  Field position_, dipole_;
  std::vector<Quaternion> orientation_;
  polsphere_pairs pairs_{};
  std::optional<polsphere_box> box_;
};
