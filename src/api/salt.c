/* The electrolyte's constants and lengths, from what is measured in the laboratory. */
#include "api/handle.h"
#include "io/units.h"
#include "math/vector3.h"
#include "model/material.h"
#include "model/settings.h"

static const double molar_per_cubic_angstrom = 6.02214076e-4;
static const double most_molar = 100;

static double or_one(double value) { return value == 0 ? 1 : value; }

polsphere_status polsphere_use_units(polsphere *handle, const char *units, double temperature,
                                     polsphere_settings *settings, double *field_unit) {
  PS_TRY(ps_require(handle, units, "units"));
  PS_TRY(ps_require(handle, settings, "settings"));
  const ps_units *style = ps_find_units(units);
  if (!style) return ps_refuse(&handle->fault, "units is %s; it must be " PS_UNIT_NAMES, units);
  if (!ps_within(temperature, 1e-30, 1e30))
    return ps_refuse(&handle->fault, "temperature is %g; it must be positive, 1e-30 to 1e30",
                     temperature);
  settings->coulomb = style->coulomb;
  settings->thermal_energy = ps_is_physical(style) ? style->boltzmann * temperature : temperature;
  settings->elementary_charge = style->elementary_charge;
  if (field_unit) *field_unit = style->field;
  return POLSPHERE_OK;
}

double polsphere_bjerrum_length(const polsphere_settings *settings) {
  if (!settings) return 0;
  return settings->coulomb * ps_square(or_one(settings->elementary_charge)) /
         (settings->dielectric * or_one(settings->thermal_energy));
}

static polsphere_status check_salt(const char *name, double molar, ps_fault *fault) {
  const ps_units *units = ps_find_units(name);
  if (!units) return ps_refuse(fault, "units is %s; it must be " PS_UNIT_NAMES, name);
  if (!ps_is_physical(units))
    return ps_refuse(fault,
                     "a salt concentration of %g M has no meaning in %s units; give kappa, the "
                     "inverse Debye length, or use physical units",
                     molar, name);
  if (ps_within(molar, 0, most_molar)) return POLSPHERE_OK;
  return ps_refuse(fault, "the salt concentration is %g M; it must be from 0 to %g M", molar,
                   most_molar);
}

/* The sum of the squared valences in the salt's formula, such as 6 in CaCl2 and 8 in MgSO4. */
static double squared_valences(ps_valence valence) {
  double common = fmin(valence.cations, valence.anions);
  while (fmod(valence.cations, common) != 0 || fmod(valence.anions, common) != 0) common--;
  return valence.cations * valence.anions * (valence.cations + valence.anions) / common;
}

polsphere_status polsphere_salt_kappa(polsphere *handle, const polsphere_settings *settings,
                                      const char *units, double molar, double *kappa) {
  PS_TRY(ps_require(handle, settings, "settings"));
  PS_TRY(ps_require(handle, units, "units"));
  PS_TRY(ps_require(handle, kappa, "kappa"));
  PS_TRY(ps_check_settings(settings, &handle->fault));
  PS_TRY(check_salt(units, molar, &handle->fault));
  const double ions = squared_valences(ps_valence_of(settings)) * molar * molar_per_cubic_angstrom /
                      pow(ps_find_units(units)->angstrom, 3);
  *kappa = sqrt(4 * PS_PI * polsphere_bjerrum_length(settings) * ions);
  return POLSPHERE_OK;
}
