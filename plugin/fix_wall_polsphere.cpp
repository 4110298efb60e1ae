#include "fix_wall_polsphere.h"

#include "input/wall_command.h"
#include "messages/errors.h"
#include "pair_polsphere.h"

#include "force.h"
#include "update.h"

namespace LAMMPS_NS::Polsphere {

FixWallPolsphere::FixWallPolsphere(LAMMPS *lmp, int count, char **words)
    : WallOwner(lmp, count, words) {
  if (igroup != 0)
    fail(lmp, compose("fix {} polarizes with every sphere, and so acts on them all; use the group "
                      "all, not {}",
                      STYLE, words[1]));
  together(lmp, [&] {
    WallCommand command = parse_wall_command(lmp, {words + 3, words + count});
    walls_ = std::move(command.walls);
    instance_ = command.instance;
  });
  for (const TypedWall &typed : walls_) check_box_beside(lmp, typed.wall);
  vector_flag = array_flag = 1;
  size_vector = size_array_rows = static_cast<int>(walls_.size());
  size_array_cols = 2;
  global_freq = 1;
  extvector = extarray = 1;
}

// Commands such as write_data initialize the fixes too, and may come before pair_style.
void FixWallPolsphere::init() {
  if (update->whichflag == 0) return;
  const size_t styles = PairPolsphere::instances(lmp).size();
  if (styles == 0)
    fail(lmp, compose("fix {} needs pair_style polsphere, alone or in a hybrid style; add it, or "
                      "use unfix {}",
                      STYLE, id));
  if (static_cast<size_t>(instance_) > styles)
    fail(lmp, compose("fix {} names instance {} of pair_style polsphere, which appears {} time{}; "
                      "use a lower number",
                      id, instance_, styles, styles == 1 ? "" : "s"));
}

template <typename Share> double FixWallPolsphere::sum_over_styles(const Share &share) {
  if (utils::strmatch(force->pair_style, "^hybrid/scaled"))
    fail(lmp, compose("the output of fix {} cannot take pair_style hybrid/scaled, which does not "
                      "tell its factors; use hybrid/overlay, or sum the forces on the spheres",
                      id));
  double sum = 0;
  for (const PairPolsphere *pair : PairPolsphere::instances(lmp))
    if (pair->compute_flag && force->pair->compute_flag) sum += share(pair->walls());
  MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_DOUBLE, MPI_SUM, world);
  return sum;
}

double FixWallPolsphere::compute_vector(int index) {
  return sum_over_styles([&](const Walls &walls) { return walls.force_on(*this, index); });
}

double FixWallPolsphere::compute_array(int index, int column) {
  if (column == 0) return compute_vector(index);
  return sum_over_styles([&](const Walls &walls) {
    const std::optional<double> charge = walls.charge_on(*this, index);
    if (!charge)
      fail(lmp, compose("fix {} finds the charge of a grounded wall only when asked; add potential "
                        "0 to its words",
                        id));
    return *charge;
  });
}

} // namespace LAMMPS_NS::Polsphere
