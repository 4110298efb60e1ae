/* Echoes the input in the units of the laboratory, where a slip shows. */
#include "advice/adviser.h"
#include "model/lone_sphere.h"

static const double lowest_usual_kelvin = 150;

/* In kT / e, about 200 mV. The counterions at such a surface would be packed more than densely. */
static const double packing_potential = 8;

/* ---- The electrolyte ---- */

/* Reduced units have no Bjerrum length worth the name until a temperature is given. */
static void log_salt(const ps_consultation *on) {
  const polsphere_settings *settings = &on->plan->settings;
  const polsphere_style *style = on->context->style;
  const bool physical = ps_is_physical(on->units);
  if (settings->kappa == 0 || !ps_knows_temperature(on)) return;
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
  return ps_say("regulation %g (%.4g F/m2, %s)", regulation,
                regulation / ps_farad_per_square_metre(on->units), p.text);
}

/* That of the linear model: the share of its charge that a lone sphere keeps. */
static ps_phrase regulation_parameter(const ps_plan *plan, int material) {
  const double radius = plan->roles[material].radii.largest;
  ps_boundary boundary = ps_boundary_of(&plan->settings, &plan->materials[material]);
  ps_surface regulated;
  ps_surface fixed;
  ps_describe_surface(&plan->settings, 0, boundary, radius, 0, &regulated);
  boundary.regulation = 0;
  ps_describe_surface(&plan->settings, 0, boundary, radius, 0, &fixed);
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

static ps_phrase in_millivolts(const ps_consultation *on, double potential) {
  if (!ps_is_physical(on->units)) return ps_say("%.4g", potential);
  return ps_say("%.4g mV", potential / ps_millivolt(on->units));
}

static void doubt_zeta(const ps_consultation *on, int surface, double zeta) {
  const polsphere_settings *settings = &on->plan->settings;
  if (ps_has_salt(settings) && fabs(zeta) > packing_potential * ps_thermal_voltage(settings) &&
      on->plan->summary.nonlinear && ps_raises(on, PS_PACKED_IONS))
    ps_warn(&on->adviser->notes,
            "%s has zeta %s, above %g kT/e, where the size of the ions matters and the "
            "Poisson-Boltzmann equation leaves it out; trust only gaps of a Debye length or more",
            ps_name_surface(on, surface).text, in_millivolts(on, zeta).text, packing_potential);
}

static void log_lone_sphere(const ps_consultation *on, int k, double radius) {
  const polsphere_material *material = &on->plan->materials[k];
  if (!ps_has_effective_charge(material) || radius <= material->shell_thickness) return;
  const polsphere_lone_sphere lone = ps_describe_lone_sphere(&on->plan->settings, material, radius);
  ps_log(&on->adviser->notes,
         "%s alone, at radius %.5g: zeta %s, bare charge %.5g (effective %.5g), p = %.3g",
         ps_name_material(on, k).text, radius, in_millivolts(on, lone.zeta).text, lone.bare,
         lone.effective, lone.p);
  doubt_zeta(on, k, lone.zeta);
}

/* There may be many, so they are repeated only if one has changed. */
static void log_surfaces(const ps_consultation *on) {
  const int first = on->adviser->notes.count;
  for (int k = 0; k < on->plan->material_count; k++) {
    const ps_radii radii = on->plan->roles[k].radii;
    log_surface(on, k);
    log_lone_sphere(on, k, radii.smallest_sphere);
    if (radii.largest > radii.smallest_sphere) log_lone_sphere(on, k, radii.largest);
  }
  ps_drop_if_repeated(&on->adviser->notes, first, &on->adviser->logged_surfaces);
}

static ps_phrase of_wall(const ps_consultation *on, const polsphere_wall *wall) {
  const polsphere_settings *settings = &on->plan->settings;
  if (wall->has_potential) return of_potential(on, "held at potential", wall->potential);
  if (isinf(wall->permittivity)) return ps_say("grounded metal");
  if (ps_is_real_wall(wall) && !wall->has_zeta) return ps_say("eps %g", wall->permittivity);
  const double stiffness = ps_boundary_of_wall(settings, wall).regulation;
  const double p = stiffness > 0 ? settings->kappa / (settings->kappa + stiffness) : 1;
  return ps_say(
      "eps %g, %s%s%s", wall->permittivity,
      (wall->has_zeta ? of_potential(on, "zeta", wall->zeta) : ps_say("sigma %g", wall->sigma))
          .text,
      wall->regulation > 0 ? ", " : "",
      of_regulation(on, wall->regulation, ps_say("linear p = %.3g", p)).text);
}

static void log_lone_wall(const ps_consultation *on, int surface, const polsphere_wall *wall) {
  const polsphere_settings *settings = &on->plan->settings;
  const ps_real_body body = ps_body_of_wall(settings, wall);
  ps_lone_body lone;
  ps_solve_lone_body(&body, &lone);
  const double volt = ps_thermal_voltage(settings);
  const double density = volt * settings->kappa / (4 * PS_PI * ps_energy_unit(on->plan));
  const bool physical = ps_is_physical(on->units);
  const double unit = physical ? 1e-3 * ps_coulomb_per_square_metre(on->units) : 1;
  ps_log(&on->adviser->notes, "%s alone: zeta %s, bare charge %.5g%s (effective %.5g), p = %.3g",
         ps_name_surface(on, surface).text, in_millivolts(on, volt * lone.zeta).text,
         density * lone.density / unit, physical ? " mC/m2" : " for each area",
         density * lone.effective / unit, lone.p);
  doubt_zeta(on, surface, volt * lone.zeta);
}

static void log_walls(const ps_consultation *on) {
  const ps_walls *walls = on->plan->walls;
  for (int k = 0; walls && k < walls->count; k++) {
    const polsphere_wall *wall = &walls->wall[k];
    const int surface = on->plan->material_count + k;
    ps_log(&on->adviser->notes, "%s at %g, %s", ps_name_surface(on, surface).text, wall->position,
           of_wall(on, wall).text);
    if (ps_is_real_wall(wall)) log_lone_wall(on, surface, wall);
  }
}

void ps_advise_on_setup(const ps_consultation *on, bool has_plan) {
  log_salt(on);
  doubt_electrolyte(on);
  if (!has_plan) return;
  log_surfaces(on);
  log_walls(on);
}
