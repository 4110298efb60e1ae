#include "model/settings.h"

#include "base/runtime.h"
#include "model/material.h"

/* Of a number that a script has computed, or written out with fewer digits. */
static const double rounding = 1e-9;

polsphere_settings polsphere_default_settings(void) {
  return (polsphere_settings){.coulomb = 1,
                              .dielectric = 1,
                              .cutoff = INFINITY,
                              .order = POLSPHERE_ORDER_INF,
                              .nmax = POLSPHERE_NMAX_AUTO,
                              .tol = 1e-6,
                              .maxiter = 200,
                              .warm = true,
                              .mixed = true,
                              .isa = POLSPHERE_ISA_AUTO,
                              .threads = 1,
                              .thermal_energy = 1,
                              .elementary_charge = 1,
                              .valence = {1, 1}};
}

static polsphere_status check_medium(const polsphere_settings *settings, ps_fault *fault) {
  if (!ps_within(settings->coulomb, 1e-30, 1e30))
    return ps_refuse(fault, "coulomb is %g; it must be positive, 1e-30 to 1e30", settings->coulomb);
  if (!ps_within(settings->dielectric, 1e-30, 1e30))
    return ps_refuse(fault, "dielectric is %g; it must be positive, 1e-30 to 1e30",
                     settings->dielectric);
  if (!ps_within(settings->kappa, 0, 1e30))
    return ps_refuse(fault, "kappa is %g; it must be 0 or positive, up to 1e30", settings->kappa);
  if (!ps_within(settings->thermal_energy, 0, PS_LARGEST_INPUT))
    return ps_refuse(fault, "thermal_energy is %g; it must be positive", settings->thermal_energy);
  if (!ps_within(settings->elementary_charge, 0, PS_LARGEST_INPUT))
    return ps_refuse(fault, "elementary_charge is %g; it must be positive",
                     settings->elementary_charge);
  return POLSPHERE_OK;
}

static polsphere_status check_ions(const polsphere_settings *settings, ps_fault *fault) {
  if (!ps_within(settings->valence[0], 0, POLSPHERE_MAX_VALENCE) ||
      !ps_within(settings->valence[1], 0, POLSPHERE_MAX_VALENCE))
    return ps_refuse(fault, "valence is %d %d; each must be from 1 to %d, without a sign",
                     settings->valence[0], settings->valence[1], POLSPHERE_MAX_VALENCE);
  if (settings->has_pH && !ps_within(settings->pH, -PS_LARGEST_PH, PS_LARGEST_PH))
    return ps_refuse(fault, "pH is %g; it must be from %d to %d", settings->pH, -PS_LARGEST_PH,
                     PS_LARGEST_PH);
  return POLSPHERE_OK;
}

static polsphere_status check_nonlinear(const polsphere_settings *settings, ps_fault *fault) {
  if (!ps_within(settings->nonlinear, POLSPHERE_NONLINEAR_AUTO, POLSPHERE_NONLINEAR_NO))
    return ps_refuse(fault, "nonlinear is %d; use a polsphere_nonlinear", settings->nonlinear);
  if (settings->nonlinear != POLSPHERE_NONLINEAR_YES) return POLSPHERE_OK;
  if (settings->order != POLSPHERE_ORDER_INF)
    return ps_refuse(fault,
                     "order %d cannot take nonlinear yes, which corrects pairs that hold every "
                     "order; use order inf, or remove nonlinear yes",
                     settings->order);
  if (settings->contact == POLSPHERE_CONTACT_NO)
    return ps_refuse(fault, "contact no cannot take nonlinear yes, which corrects pairs that are "
                            "solved exactly; remove one of them");
  return POLSPHERE_OK;
}

static polsphere_status check_reach(const polsphere_settings *settings, ps_fault *fault) {
  if (!(settings->cutoff >= PS_SMALLEST_LENGTH))
    return ps_refuse(fault, "cutoff is %g; it must be positive, the largest gap between surfaces",
                     settings->cutoff);
  if (!ps_within(settings->smooth, 0, fmin(settings->cutoff * (1 + rounding), PS_LARGEST_INPUT)))
    return ps_refuse(fault, "smooth is %.12g; it must be from 0 to the cutoff, %.12g",
                     settings->smooth, settings->cutoff);
  if (!ps_is_radius(settings->maxradius))
    return ps_refuse(fault, "maxradius is %g; it must be positive, up to %g", settings->maxradius,
                     PS_LARGEST_INPUT);
  return POLSPHERE_OK;
}

static polsphere_status check_truncation(const polsphere_settings *settings, ps_fault *fault) {
  if (!ps_within(settings->order, POLSPHERE_ORDER_INF, POLSPHERE_MAX_ORDER))
    return ps_refuse(fault, "order is %d; it must be from 1 to %d, or inf", settings->order,
                     POLSPHERE_MAX_ORDER);
  if (!ps_within(settings->nmax, POLSPHERE_NMAX_AUTO, POLSPHERE_MAX_NMAX))
    return ps_refuse(fault, "nmax is %d; it must be from 0 to %d, or auto", settings->nmax,
                     POLSPHERE_MAX_NMAX);
  if (!ps_within(settings->contact, POLSPHERE_CONTACT_AUTO, POLSPHERE_CONTACT_NO))
    return ps_refuse(fault, "contact is %d; use a polsphere_contact", settings->contact);
  if (settings->accuracy_off && settings->accuracy != 0)
    return ps_refuse(fault, "accuracy is %g, but accuracy_off is set; give only one of them",
                     settings->accuracy);
  if (settings->accuracy != 0 && !ps_within(settings->accuracy, 1e-8, 0.1))
    return ps_refuse(fault, "accuracy is %g; it must be from 1e-8 to 0.1", settings->accuracy);
  return POLSPHERE_OK;
}

static polsphere_status check_solver(const polsphere_settings *settings, ps_fault *fault) {
  if (!(settings->tol >= 1e-15 && settings->tol < 1))
    return ps_refuse(fault,
                     "tol is %g; it must be below 1, and at least 1e-15 since rounding hides a "
                     "smaller residual",
                     settings->tol);
  if (!ps_within(settings->maxiter, 1, POLSPHERE_MAX_SWEEPS))
    return ps_refuse(fault, "maxiter is %d; it must be from 1 to %d", settings->maxiter,
                     POLSPHERE_MAX_SWEEPS);
  if (!ps_within(settings->sweeps, 0, POLSPHERE_MAX_SWEEPS))
    return ps_refuse(fault, "sweeps is %d; it must be from 1 to %d", settings->sweeps,
                     POLSPHERE_MAX_SWEEPS);
  if (settings->sweeps > 0 && settings->order != POLSPHERE_ORDER_INF)
    return ps_refuse(fault,
                     "order %d has no history, so it cannot take sweeps %d; for a warm-started "
                     "series use sweeps with order inf",
                     settings->order, settings->sweeps);
  if (settings->sweeps > 0 && !settings->warm)
    return ps_refuse(fault, "sweeps %d needs earlier steps; remove warm no, or use order %d",
                     settings->sweeps, settings->sweeps);
  return POLSPHERE_OK;
}

static polsphere_status check_applied_field(const polsphere_settings *settings, ps_fault *fault) {
  if (settings->efield && settings->kappa > 0)
    return ps_refuse(fault,
                     "efield cannot take kappa %g, since salt screens a static field; use kappa "
                     "0, or for an alternating field add a second model of neutral spheres "
                     "without salt",
                     settings->kappa);
  if (settings->efield && settings->nmax == 0)
    return ps_refuse(fault, "efield cannot take nmax 0, since a field induces dipoles; use nmax 1 "
                            "or more");
  return POLSPHERE_OK;
}

static polsphere_status check_machine(const polsphere_settings *settings, ps_fault *fault) {
  if (!polsphere_isa_available(settings->isa))
    return ps_refuse(fault, "isa is %s, which this processor or build lacks; use auto or portable",
                     polsphere_isa_name(settings->isa));
  if (!ps_within(settings->threads, 1, PS_MAX_THREADS))
    return ps_refuse(fault, "threads is %d; it must be from 1 to %d", settings->threads,
                     PS_MAX_THREADS);
  return POLSPHERE_OK;
}

polsphere_status ps_check_settings(const polsphere_settings *settings, ps_fault *fault) {
  PS_TRY(check_medium(settings, fault));
  PS_TRY(check_ions(settings, fault));
  PS_TRY(check_reach(settings, fault));
  PS_TRY(check_truncation(settings, fault));
  PS_TRY(check_nonlinear(settings, fault));
  PS_TRY(check_solver(settings, fault));
  PS_TRY(check_applied_field(settings, fault));
  return check_machine(settings, fault);
}
