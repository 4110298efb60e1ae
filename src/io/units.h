/* The unit styles of LAMMPS, with its own constants so that both sides convert alike; and md, the
 * nm, e and kJ/mol of OpenMM. */
#ifndef PS_UNITS_H
#define PS_UNITS_H

#include "base/fault.h"

typedef struct {
  const char *name;
  double angstrom, elementary_charge;
  double boltzmann; /* energy per kelvin; 0 in reduced units */
  double coulomb;   /* 1 / (4 pi eps0) */
  double field;     /* the force per charge in a unit field of fix efield */
} ps_units;

#define PS_UNIT_NAMES "real, metal, si, cgs, electron, micro, nano, md or lj"

/* NULL if there is no such style. */
const ps_units *ps_find_units(const char *name);

static inline bool ps_is_physical(const ps_units *units) { return units->boltzmann > 0; }

/* In energy per charge. One millivolt times e is Boltzmann's constant times 11.604518 K. */
static inline double ps_millivolt(const ps_units *units) {
  return 11.604518 * units->boltzmann / units->elementary_charge;
}

/* In charge per potential and area. */
static inline double ps_farad_per_square_metre(const ps_units *units) {
  const double four_pi_eps0_angstrom = 1.11265005545e-20; /* in farads */
  return 1e-20 / (four_pi_eps0_angstrom * units->coulomb * units->angstrom);
}

/* In charge per area. */
static inline double ps_coulomb_per_square_metre(const ps_units *units) {
  const double coulombs_an_electron = 1.602176634e-19;
  return 1e-20 / coulombs_an_electron * units->elementary_charge /
         (units->angstrom * units->angstrom);
}

#endif
