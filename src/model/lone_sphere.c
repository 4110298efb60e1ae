/* The potential obeys y'' + 2 y' / r = f(y), with the source f of ions.h. Write y = u g, where
 * g = x exp(x - r) / r is the linear solution that is 1 on the surface r = x. Then
 *
 *     u'' = 2 u' + (f(y) - y) / g,
 *
 * and far away u is the effective potential. Going inward from there is stable, and a larger start
 * gives a larger y everywhere, so one start meets the surface's condition. The diffuse layer's
 * capacitance C = -dy' / dy follows on the way, from C' = C^2 - 2 C / r - f'(y).
 */
#include "model/lone_sphere.h"

#include "math/roots.h"
#include "math/vector3.h"

static const double step_share = 0.2; /* of the length over which the solution changes */

typedef struct {
  double u, slope;
  double capacitance; /* beyond the linear layer's 1 + 1 / r */
} state;

static double linear_solution(double x, double height) { return x * exp(-height) / (x + height); }

static state derivative(const ps_charging *of, state at, double height) {
  const double g = linear_solution(of->radius, height);
  const double y = at.u * g;
  const ps_ions ions = ps_ions_at(of->valence, y);
  return (state){at.slope, 2 * at.slope + (ions.source - y) / g,
                 at.capacitance * (2 + at.capacitance) + 1 - ions.screening};
}

static state advance(state from, double step, state rate) {
  return (state){from.u + step * rate.u, from.slope + step * rate.slope,
                 from.capacitance + step * rate.capacitance};
}

/* Runge and Kutta's. */
static state take_step(const ps_charging *of, state at, double height, double step) {
  const state first = derivative(of, at, height);
  const state second = derivative(of, advance(at, step / 2, first), height + step / 2);
  const state third = derivative(of, advance(at, step / 2, second), height + step / 2);
  const state fourth = derivative(of, advance(at, step, third), height + step);
  const state sum = advance(advance(advance(first, 2, second), 2, third), 1, fourth);
  return advance(at, step / 6, sum);
}

static ps_lone_potential potential_of(double radius, double height, double u, double slope) {
  const double g = linear_solution(radius, height);
  return (ps_lone_potential){u * g, g * (slope - u * (1 + 1 / (radius + height)))};
}

/* Above every effective potential. That of a 1:1 salt saturates at 4, or near 2 ln(1 / x) at small
 * x, and co-ions of a higher valence raise it. */
static double saturation_bound(const ps_charging *of) {
  return ps_highest_valence(of->valence) * (8 + 4 * log1p(1 / of->radius));
}

/* Beyond it, the nonlinear term changes u by under 1e-7. */
static double far_height(ps_valence valence) { return valence.cations == valence.anions ? 8 : 17; }

static void keep_step(const ps_charging *of, state at, double height, ps_lone_body *lone) {
  if (lone && lone->steps < PS_MOST_LONE_STEPS)
    lone->step[lone->steps++] =
        (ps_lone_step){height, at.u, at.slope, derivative(of, at, height).slope};
}

/* False if y has a pole on the way, as it does above saturation. `lone` may be NULL. */
static bool reach_surface(const ps_charging *of, state *at, ps_lone_body *lone) {
  const double valence = ps_counterion_valence(of->valence, at->u);
  const double ceiling = (40 + 4 * log1p(1 / of->radius)) / valence;
  for (double height = far_height(of->valence);;) {
    const ps_lone_potential y = potential_of(of->radius, height, at->u, at->slope);
    if (!(fabs(y.value) <= ceiling)) return false;
    keep_step(of, *at, height, lone);
    if (height == 0) return true;
    const double rate = 1 + 1 / (of->radius + height) + valence * fabs(y.slope);
    const double step = fmin(step_share / rate, height);
    *at = take_step(of, *at, height, -step);
    height -= step;
  }
}

/* Of the surface over what its condition asks for. It rises with the potential. */
static double excess(const ps_charging *of, ps_lone_potential y) {
  if (of->has_zeta != 0) return y.value - of->zeta;
  return -y.slope - of->fixed_density - ps_charge_of_groups(of, y.value, of->shell_drop).density;
}

typedef struct {
  const ps_charging *charging;
  double sign;
} shot;

static double overshoot(void *context, double size) {
  const shot *of = context;
  state at = {.u = of->sign * size};
  if (!reach_surface(of->charging, &at, NULL)) return INFINITY;
  return of->sign * excess(of->charging, potential_of(of->charging->radius, 0, at.u, at.slope));
}

double ps_effective_potential(const ps_charging *charging) {
  shot of = {charging, excess(charging, (ps_lone_potential){0, 0}) > 0 ? -1 : 1};
  return of.sign * ps_find_root(overshoot, &of, 0, saturation_bound(charging), 1e-13);
}

double ps_charge_at(const polsphere_settings *settings, double radius, double effective_potential) {
  return effective_potential * ps_thermal_voltage(settings) * radius *
         (1 + settings->kappa * radius) * settings->dielectric / settings->coulomb;
}

bool ps_is_unscreened(const polsphere_settings *settings, const polsphere_material *material,
                      double radius) {
  return ps_reducing_kappa(settings, radius) > settings->kappa &&
         material->chemistry.group_count == 0;
}

double ps_unscreened_charge(const polsphere_settings *settings, const polsphere_material *material,
                            double radius) {
  if (material->has_bare) return material->bare;
  return ps_charge_at(settings, radius, material->zeta / ps_thermal_voltage(settings));
}

/* Capacitances are compared on the core's face, where a shell lies in series with the layer. */
static void find_regulation(const ps_real_body *body, double diffuse, ps_lone_body *lone) {
  const double thinning = ps_area_ratio(body);
  const double drop = ps_shell_drop(body);
  const double outside = thinning / (1 / diffuse + drop);
  const double core_potential = lone->zeta + drop * lone->density;
  lone->regulation = body->boundary.regulation + (body->p < 1 ? outside * (1 / body->p - 1) : 0) +
                     thinning * ps_charge_of_groups(&body->charging, core_potential, 0).capacitance;
  lone->p = body->p < 1 ? body->p : outside / (outside + lone->regulation);
}

void ps_solve_lone_body(const ps_real_body *body, ps_lone_body *lone) {
  const ps_charging *charging = &body->charging;
  lone->radius = charging->radius;
  lone->effective = ps_effective_potential(charging);
  lone->steps = 0;
  state at = {.u = lone->effective};
  reach_surface(charging, &at, lone);
  const ps_lone_potential y = potential_of(lone->radius, 0, at.u, at.slope);
  lone->zeta = charging->has_zeta != 0 ? charging->zeta : y.value;
  lone->density = charging->fixed_density != 0 ? charging->fixed_density : -y.slope;
  find_regulation(body, 1 + 1 / lone->radius + at.capacitance, lone);
}

ps_lone_potential ps_far_potential_at(const ps_lone_body *lone, double height) {
  return potential_of(lone->radius, height, lone->effective, 0);
}

/* By Hermite's cubics, one for u and one for its slope. */
ps_lone_potential ps_lone_potential_at(const ps_lone_body *lone, double height) {
  if (height >= lone->step[0].height) return ps_far_potential_at(lone, height);
  const ps_lone_step *low = &lone->step[1];
  while (low->height > fmax(height, 0)) low++;
  const ps_lone_step *high = low - 1;
  const double width = high->height - low->height;
  const double t = (height - low->height) / width;
  const double rise = t * t * (3 - 2 * t);
  const double lean[2] = {width * t * ps_square(1 - t), -width * t * t * (1 - t)};
  return potential_of(
      lone->radius, height,
      low->value + rise * (high->value - low->value) + lean[0] * low->slope + lean[1] * high->slope,
      low->slope + rise * (high->slope - low->slope) + lean[0] * low->bend + lean[1] * high->bend);
}

polsphere_lone_sphere ps_describe_lone_sphere(const polsphere_settings *settings,
                                              const polsphere_material *material, double radius) {
  const ps_real_body body = ps_body_of_sphere(settings, material, radius);
  ps_lone_body lone;
  ps_solve_lone_body(&body, &lone);
  if (ps_is_unscreened(settings, material, radius)) {
    const double charge = ps_unscreened_charge(settings, material, radius);
    const double zeta = ps_thermal_voltage(settings) * charge / ps_charge_at(settings, radius, 1);
    return (polsphere_lone_sphere){zeta, charge, charge, lone.p};
  }
  const double as_if_linear = lone.density * lone.radius / (1 + lone.radius);
  return (polsphere_lone_sphere){.zeta = lone.zeta * ps_thermal_voltage(settings),
                                 .bare = ps_charge_at(settings, radius, as_if_linear),
                                 .effective = ps_charge_at(settings, radius, lone.effective),
                                 .p = lone.p};
}
