/* Echoes the input in the units of the laboratory, where a slip shows. */
#include "advice/adviser.h"
#include "base/hash.h"
#include "math/vector3.h"

static const double lowest_usual_kelvin = 150;
static const double vacuum_farads_per_angstrom = 8.8541878128e-22;

/* ---- The electrolyte ---- */

/* Reduced units have no Bjerrum length worth the name until a temperature is given. */
static void log_salt(const ps_consultation *on) {
  const polsphere_settings *settings = &on->plan->settings;
  const polsphere_style *style = on->context->style;
  const bool physical = ps_is_physical(on->units);
  if (settings->kappa == 0 || (!physical && style->temperature == 0)) return;
  ps_log(&on->adviser->notes, "%sDebye length %.4g, Bjerrum length %.4g, temperature %g",
         style->molar > 0 ? ps_say("salt %g M, ", style->molar).text : "", 1 / settings->kappa,
         polsphere_bjerrum_length(settings),
         settings->thermal_energy / (physical ? on->units->boltzmann : 1));
}

static void doubt_electrolyte(const ps_consultation *on) {
  const polsphere_settings *settings = &on->plan->settings;
  const double kelvin = on->context->style->temperature;
  if (!ps_is_physical(on->units)) return;
  if (settings->kappa > 0 && settings->dielectric == 1 && ps_raises(on, PS_VACUUM))
    ps_warn(&on->adviser->notes,
            "there is salt, but dielectric is 1, that of a vacuum; give the solvent's relative "
            "permittivity, such as dielectric 78.4 for water");
  if (kelvin > 0 && kelvin < lowest_usual_kelvin && ps_raises(on, PS_COLD))
    ps_warn(&on->adviser->notes,
            "temperature %g is in kelvin, and too cold for an electrolyte; for %g degrees Celsius "
            "give temperature %g",
            kelvin, kelvin, kelvin + 273.15);
}

/* ---- Surfaces ---- */

static ps_phrase of_potential(const ps_consultation *on, const char *name, double potential) {
  if (!ps_is_physical(on->units)) return ps_say("%s %g", name, potential);
  return ps_say("%s %g (%.5g mV)", name, potential, potential / ps_millivolt(on->units));
}

/* The parameter p is 1 for a fixed charge, and 0 for a fixed potential. */
static ps_phrase of_regulation(const ps_consultation *on, double regulation, ps_phrase p) {
  if (regulation == 0) return (ps_phrase){""};
  if (!ps_is_physical(on->units)) return ps_say("regulation %g (%s)", regulation, p.text);
  const double per_angstrom =
      4 * PS_PI * on->plan->settings.coulomb * regulation * on->units->angstrom;
  return ps_say("regulation %g (%.4g F/m2, %s)", regulation,
                1e20 * vacuum_farads_per_angstrom * per_angstrom, p.text);
}

/* That of the linear model: the share of its charge that a lone sphere keeps. */
static ps_phrase regulation_parameter(const ps_plan *plan, int material) {
  const double radius = plan->roles[material].radii.largest;
  polsphere_material copy = plan->materials[material];
  ps_surface regulated;
  ps_surface fixed;
  ps_describe_surface(&plan->settings, 0, &copy, radius, 0, &regulated);
  copy.regulation = 0;
  ps_describe_surface(&plan->settings, 0, &copy, radius, 0, &fixed);
  return ps_say("linear p = %.3g at radius %.5g", regulated.yield / fixed.yield, radius);
}

static void log_surface(const ps_consultation *on, int k) {
  const polsphere_material *material = &on->plan->materials[k];
  const bool has_millivolts =
      ps_is_physical(on->units) && (material->has_zeta || material->has_potential);
  if (!has_millivolts && material->regulation == 0) return;
  const ps_phrase potential = material->has_zeta
                                  ? of_potential(on, "zeta", material->zeta)
                                  : of_potential(on, "potential", material->potential);
  ps_log(&on->adviser->notes, "%s has %s%s%s", ps_name_material(on, k).text,
         has_millivolts ? potential.text : "",
         has_millivolts && material->regulation > 0 ? ", " : "",
         of_regulation(on, material->regulation, regulation_parameter(on->plan, k)).text);
}

/* There may be many, so they are repeated only if one has changed. */
static void log_surfaces(const ps_consultation *on) {
  ps_notes *notes = &on->adviser->notes;
  const int first = notes->count;
  for (int k = 0; k < on->plan->material_count; k++) log_surface(on, k);
  uint64_t hash = PS_FIRST_HASH;
  for (int k = first; k < notes->count; k++)
    hash = ps_hash_in(hash, notes->list[k].text, strlen(notes->list[k].text));
  if (hash == on->adviser->logged_surfaces) notes->count = first;
  on->adviser->logged_surfaces = hash;
}

static ps_phrase of_wall(const ps_consultation *on, const polsphere_wall *wall) {
  const polsphere_settings *settings = &on->plan->settings;
  if (wall->has_potential) return of_potential(on, "held at potential", wall->potential);
  if (isinf(wall->permittivity)) return ps_say("grounded metal");
  const double stiffness = ps_boundary_of_wall(settings, wall).regulation;
  const double p = stiffness > 0 ? settings->kappa / (settings->kappa + stiffness) : 1;
  return ps_say(
      "eps %g, %s%s%s", wall->permittivity,
      (wall->has_zeta ? of_potential(on, "zeta", wall->zeta) : ps_say("sigma %g", wall->sigma))
          .text,
      wall->regulation > 0 ? ", " : "",
      of_regulation(on, wall->regulation, ps_say("linear p = %.3g", p)).text);
}

static void log_walls(const ps_consultation *on) {
  const ps_walls *walls = on->plan->walls;
  for (int k = 0; walls && k < walls->count; k++) {
    const polsphere_wall *wall = &walls->wall[k];
    ps_log(&on->adviser->notes, "wall %c%s at %g, %s", 'x' + wall->axis, wall->upper ? "hi" : "lo",
           wall->position, of_wall(on, wall).text);
  }
}

void ps_advise_on_setup(const ps_consultation *on, bool has_plan) {
  log_salt(on);
  doubt_electrolyte(on);
  if (!has_plan) return;
  log_surfaces(on);
  log_walls(on);
}
