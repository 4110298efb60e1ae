#include "atoms/box.h"

#include "atom.h"
#include "domain.h"

#include <algorithm>
#include <cmath>

namespace LAMMPS_NS::Polsphere {

polsphere_box present_box(LAMMPS *lmp) {
  constexpr int SHRINK_WRAPPED = 2; // LAMMPS's code for s; m is above it
  const Domain *domain = lmp->domain;
  polsphere_box box{};
  for (int axis = 0; axis < domain->dimension; axis++) {
    const int *faces = domain->boundary[axis];
    // Until its first setup, such a box has the size of its region, which may be vast.
    const bool follows_atoms =
        faces[0] == SHRINK_WRAPPED && faces[1] == SHRINK_WRAPPED && lmp->atom->natoms > 1;
    box.cell[axis][axis] = follows_atoms ? 0 : domain->prd[axis];
    box.periodic[axis] = domain->periodicity[axis] != 0;
    box.grows = box.grows || std::max(faces[0], faces[1]) >= SHRINK_WRAPPED;
  }
  if (!domain->triclinic) return box;
  box.cell[1][0] = domain->xy;
  box.cell[2][0] = domain->xz;
  box.cell[2][1] = domain->yz;
  return box;
}

double thinnest_period(LAMMPS *lmp) {
  const Domain &domain = *lmp->domain;
  const double *inverse = domain.h_inv;
  const double per_length[3] = {std::hypot(inverse[0], inverse[5], inverse[4]),
                                std::hypot(inverse[1], inverse[3]), inverse[2]};
  double thinnest = INFINITY;
  for (int axis = 0; axis < domain.dimension; axis++)
    if (domain.periodicity[axis])
      thinnest = std::min(thinnest, domain.triclinic ? 1 / per_length[axis] : domain.prd[axis]);
  return thinnest;
}

} // namespace LAMMPS_NS::Polsphere
