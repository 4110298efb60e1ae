/* Between degrees n and L the force goes as f_s+1, where s = n + L and f_s = r^s (-d / r dr)^s of
 * the potential. Sums over neighbours are integrals of r^2 dr, without the factor 4 pi density. */
#include "terms/mesh/errors.h"

#include "math/scalar.h"
#include "math/vector3.h"

#include <string.h>

enum { ORDERS = 2 * PS_MODEL_DEGREES };

/* f_s exp(kappa r) of the whole potential. */
static void whole_law(double kappa, double r, double f[ORDERS]) {
  f[0] = 1 / r;
  f[1] = (kappa + 1 / r) / r;
  for (int s = 1; s + 1 < ORDERS; s++) f[s + 1] = (2 * s + 1) / r * f[s] + kappa * kappa * f[s - 1];
}

/* f_s exp(kappa contact), of the Gaussians that are narrower than the splitting. */
static void remaining_law(double kappa, double splitting, double contact, double r,
                          double f[ORDERS]) {
  enum { STEPS = 20 };
  if (splitting == 0) {
    whole_law(kappa, r, f);
    for (int s = 0; s < ORDERS; s++) f[s] *= exp(-kappa * (r - contact));
    return;
  }
  const double peak = sqrt(kappa / (2 * r));
  const double first = fmax(splitting, peak - 3 / r);
  const double step = (fmax(splitting, peak) + 4 / r - first) / STEPS;
  memset(f, 0, ORDERS * sizeof *f);
  for (int k = 0; k < STEPS; k++) {
    const double t = first + (k + 0.5) * step;
    double term =
        2 / sqrt(PS_PI) * step * exp(kappa * contact - ps_square(r * t) - ps_square(kappa / 2 / t));
    for (int s = 0; s < ORDERS; s++) {
      f[s] += term;
      term *= 2 * r * t * t;
    }
  }
}

/* The squared force that a switch takes away, for each s. */
static void integrate_loss(double kappa, double splitting, double contact, double cutoff,
                           double smooth, double loss[ORDERS]) {
  enum { WITHIN = 8, BEYOND = 8 };
  const double end = contact + cutoff;
  const double decay = 1 / (kappa + 2 * splitting * splitting * end + 3 / end);
  memset(loss, 0, ORDERS * sizeof *loss);
  for (int k = smooth > 0 ? -WITHIN : 0; k < BEYOND; k++) {
    const double t = k < 0 ? -(k + 0.5) / WITHIN : (k + 0.5) / BEYOND;
    const double r = k < 0 ? end - t * smooth : end + decay * t / (1 - t);
    const double width = k < 0 ? smooth / WITHIN : decay / ps_square(1 - t) / BEYOND;
    const double lost = k < 0 ? 1 - smoothstep(t) : 1;
    const double slope = k < 0 ? smoothstep_slope(t) / smooth : 0;
    double f[ORDERS];
    remaining_law(kappa, splitting, contact, r, f);
    for (int s = 0; s + 1 < ORDERS; s++)
      loss[s] += r * r * width * ps_square(lost * f[s + 1] - slope * f[s]);
  }
}

/* The share was measured in liquids of hard spheres. */
ps_error_model ps_model_box(double kappa, double density, double volume_fraction, int top) {
  const double unit = 1 / cbrt(density);
  return (ps_error_model){
      .unit = unit,
      .kappa = kappa * unit,
      .uncancelled = fmax(0.01, fmin(3 * pow(fmax(1 - volume_fraction / 0.55, 0), 4), 0.5)),
      .top = top < PS_MODEL_DEGREES ? top : PS_MODEL_DEGREES - 1};
}

/* Each degree has its fixed share, and what the nearest neighbours induce.
 */
static void find_multipoles(const ps_error_model *model, double radius, double nearest,
                            const double *shares, double *power) {
  power[0] = 1;
  if (radius == 0) return;
  double own[ORDERS];
  double theirs[ORDERS];
  whole_law(model->kappa, radius, own);
  whole_law(model->kappa, nearest, theirs);
  for (int n = 0; n <= model->top; n++) {
    const double neighbours = fmax(0.3, fmin(4 * PS_PI * pow(nearest, 3) / (2 * n - 1), 12));
    const double induced = neighbours * (2 * n + 1) *
                           ps_square(model->reflection * theirs[n] / own[n]) / 4 /
                           (ps_square(n + 0.5) + ps_square(model->kappa * radius));
    power[n] = (shares[n] + (n > 0 ? induced : 0)) / ps_square(own[n]);
  }
}

/* The force to compare with is that of the fixed charges, from the mean spacing outward, or from a
 * few Debye lengths. */
static double typical_force(const ps_error_model *model, const double radius[2],
                            const double *shares, const ps_encounter *pair) {
  const double gap = fmin(fmax(0.1 * pair->contact, 1 - pair->contact), 3 / model->kappa);
  double force[ORDERS];
  integrate_loss(model->kappa, 0, pair->contact, gap, 0, force);
  double fixed[2][PS_MODEL_DEGREES] = {{1}, {1}};
  for (int side = 0; side < 2; side++) {
    if (radius[side] == 0) continue;
    double own[ORDERS];
    whole_law(model->kappa, radius[side], own);
    for (int n = 0; n <= model->top; n++) fixed[side][n] = shares[n] / ps_square(own[n]);
  }
  double sum = 0;
  for (int n = 0; n <= model->top; n++)
    for (int L = 0; L <= model->top; L++) sum += fixed[0][n] * fixed[1][L] * force[n + L];
  return model->uncancelled * sum;
}

void ps_add_encounter(ps_error_model *model, const double radius[2],
                      const double shares[PS_MODEL_DEGREES]) {
  if (model->count == PS_MAX_ENCOUNTERS) return;
  const double scaled[2] = {radius[0] / model->unit, radius[1] / model->unit};
  ps_encounter pair = {.contact = scaled[0] + scaled[1]};
  for (int side = 0; side < 2; side++)
    find_multipoles(model, scaled[side], fmax(1.1 * pair.contact, 1.25 * scaled[side]), shares,
                    pair.power[side]);
  const double force = typical_force(model, scaled, shares, &pair);
  if (!(force > 0)) return;
  for (int n = 0; n <= model->top; n++) pair.power[0][n] /= force;
  model->encounters[model->count++] = pair;
}

static double cut_error(const ps_error_model *model, double splitting, int degree, bool on_mesh) {
  double worst = 0;
  for (const ps_encounter *pair = model->encounters; pair < model->encounters + model->count;
       pair++) {
    double loss[ORDERS];
    integrate_loss(model->kappa, splitting, pair->contact, model->cutoff / model->unit,
                   model->smooth / model->unit, loss);
    double sum = 0;
    for (int n = 0; n <= model->top; n++)
      for (int L = 0; L <= model->top; L++)
        if ((n <= degree && L <= degree) == on_mesh && pair->power[0][n] * pair->power[1][L] > 0)
          sum += pair->power[0][n] * pair->power[1][L] * loss[n + L];
    worst = fmax(worst, sum);
  }
  return worst;
}

double ps_truncation_error(const ps_error_model *model, int degree) {
  return cut_error(model, 0, degree, false);
}

double ps_remainder_error(const ps_error_model *model, const ps_ewald *ewald) {
  return cut_error(model, ewald->splitting * model->unit, ewald->degree, true);
}

/* The sum of power[n] k^2n. */
static double strength_at(int degree, const double *power, double k) {
  double sum = 0;
  for (int n = degree; n >= 0; n--) sum = sum * k * k + power[n];
  return sum;
}

/* A wave k has an alias at K - k, weaker by (k / (K - k))^order along one edge. It reaches the
 * other spheres, and it pushes the sphere itself, however dilute they are. Past K / 2 all is lost.
 */
static double aliasing_of(const ps_error_model *model, const ps_encounter *pair,
                          const ps_ewald *ewald) {
  enum { STEPS = 32 };
  const double splitting = ewald->splitting * model->unit;
  const double K = 2 * PS_PI * model->unit / ewald->spacing;
  const double step = splitting * (5 + 2 * sqrt(ewald->order + 2.0 * ewald->degree)) / STEPS;
  double others = 0;
  double itself = 0;
  for (int node = 0; node < STEPS; node++) {
    const double k = (node + 0.5) * step;
    const double square = k * k + ps_square(model->kappa);
    const double wave =
        exp(model->kappa * pair->contact - square / ps_square(2 * splitting)) / square;
    const double alias = fmax(K - k, k);
    const double leak = wave * pow(k / alias, ewald->order);
    double strength = 0;
    for (int side = 0; side < 2; side++)
      strength += strength_at(ewald->degree, pair->power[side], alias) *
                  strength_at(ewald->degree, pair->power[1 - side], k) / 2;
    const double share = alias > k ? 3.0 / (2 * ewald->order + 1) : 1;
    others += k * k * step * share * leak * leak * strength * (alias * alias + k * k);
    itself += k * k * step * leak * sqrt(strength) / (ewald->order + 1);
  }
  return 2 / PS_PI * others + 1.5 * ps_square(2 / PS_PI * K * itself) / (4 * PS_PI);
}

double ps_aliasing_error(const ps_error_model *model, const ps_ewald *ewald) {
  double worst = 0;
  for (int k = 0; k < model->count; k++)
    worst = fmax(worst, aliasing_of(model, &model->encounters[k], ewald));
  return worst;
}
