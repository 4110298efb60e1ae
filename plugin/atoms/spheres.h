// LAMMPS's atoms, as the library's spheres.
#pragma once

#include "atoms/arrays.h"
#include "atoms/exclusions.h"
#include "input/description.h"

#include "pointers.h"

#include <string>
#include <vector>

namespace LAMMPS_NS::Polsphere {

class Spheres : protected Pointers {
public:
  // The owner's ID makes that of the internal compute unique.
  Spheres(LAMMPS *lmp, const std::string &owner);
  ~Spheres() override;

  // Before LAMMPS initializes its computes.
  void init();

  // Member k of the list becomes material k.
  void set_members(const Descriptions &types, const std::vector<int> &members,
                   const Exclusions &exclusions);
  // After atoms were reordered, or changed their types or groups.
  void classify(int hidden_groups);
  [[nodiscard]] bool takes_part(int i) const { return material_[i] >= 0; }
  [[nodiscard]] const std::vector<int> &materials() const { return material_; }
  // Their images go on without end in some direction.
  [[nodiscard]] bool periodic() const;

  // Without pairs or history.
  [[nodiscard]] polsphere_system system();

  [[nodiscard]] size_t bytes() const { return bytes_of(material_) + bytes_of(dipole_); }

private:
  const double *quaternions();
  const double *dipoles();

  std::string quaternion_id_;
  bool oriented_ = false;
  std::vector<int> material_of_type_;
  std::vector<int> material_;
  std::vector<double> dipole_;
};

} // namespace LAMMPS_NS::Polsphere
