#include "planner/ranges.h"

#include "math/vector3.h"
#include "model/material.h"

enum { SHELLS = 96 };

/* The model liquid: its density, and the gap, over the contact distance, that a core may keep. */
static const double volume_fraction = 0.3;
static const double core_gap = 0.075;

/* In an ordered liquid the forces cancel more than the errors do, and a pattern meets patterned
 * neighbours. These margins cover volume fractions to 0.4. */
static const double plain_margin = 2.4;
static const double pattern_margin = 4;

/* A thin shell of neighbours, and what one of them does to each degree of the sphere. */
typedef struct {
  double gap, count;
  double field[POLSPHERE_MAX_NMAX + 1];    /* the norm over the orders */
  double gradient[POLSPHERE_MAX_NMAX + 1]; /* its fall with distance */
} shell;

/* The shells thicken geometrically, since high degrees die close to contact. */
static void fill_shells(const ps_law *law, const ps_typical_sphere *sphere, double neighbour_radius,
                        shell *shells) {
  const int nmax = sphere->degree;
  const double radius = sphere->radius;
  const ps_surface *surface = sphere->surface;
  const double contact = radius + neighbour_radius;
  const double density = volume_fraction / (PS_PI / 6 * pow(contact, 3));
  const double finest = 0.25 / (law->kappa + (nmax + 1) / contact);
  const double farthest = fmin(law->cutoff, 40 / (law->kappa + 0.01 / contact));
  const double growth = log1p(farthest / finest) / SHELLS;
  for (int s = 0; s < SHELLS; s++) {
    const double inner = finest * expm1(growth * s);
    const double outer = finest * expm1(growth * (s + 1));
    const double distance = contact + (inner + outer) / 2;
    shells[s].gap = outer;
    shells[s].count = density * 4 * PS_PI * distance * distance * (outer - inner);
    ps_outgoing_potential(law->kappa, law->degree - 1, nmax, radius, distance, shells[s].field,
                          shells[s].gradient);
    const double screened = exp(-law->kappa * (distance - contact));
    for (int n = 0; n <= nmax; n++) {
      shells[s].field[n] *= sqrt(2 * n + 1) * screened * surface[n].scale;
      shells[s].gradient[n] *= shells[s].field[n];
    }
  }
}

/* Mean squares for one degree, in a liquid whose neighbours carry a unit moment. */
typedef struct {
  double response;
  double moment; /* fixed and induced */
  double force;  /* on a unit moment */
} degree_model;

static double fixed_share(int nmax, const ps_typical_sphere *sphere, int n) {
  double whole = 0;
  for (int k = 0; k <= nmax; k++) whole += sphere->power[k];
  return whole > 0 ? sphere->power[n] / whole : n == 0;
}

static void model_degrees(int nmax, const ps_typical_sphere *sphere, const ps_surface *surface,
                          const shell *shells, degree_model *degrees) {
  for (int n = 0; n <= nmax; n++) {
    degree_model *degree = &degrees[n];
    /* A point dipole may be all that the sphere has. */
    *degree = (degree_model){.response = fabs(surface[n].response) / ps_square(surface[n].scale),
                             .moment = fixed_share(nmax, sphere, n) + (sphere->dipolar && n == 1)};
    for (const shell *at = shells; at < shells + SHELLS; at++) {
      degree->force += at->count * ps_square(at->gradient[n]) / (2 * n + 1);
      degree->moment += at->count * ps_square(degree->response * at->field[n]);
    }
  }
}

/* The least mean square force to expect: with a core, and with the monopoles' collective response
 * working against it. */
static double least_force(int nmax, const ps_typical_sphere *sphere, const shell *shells,
                          double closest_gap, double monopole_response) {
  double force = 0;
  for (int n = 0; n <= nmax; n++) {
    const double share = fixed_share(nmax, sphere, n) / (2 * n + 1);
    for (const shell *at = shells; at < shells + SHELLS; at++)
      if (at->gap > closest_gap) force += share * at->count * ps_square(at->gradient[n]);
  }
  double feedback = 0;
  for (const shell *at = shells; at < shells + SHELLS; at++)
    feedback += at->count * monopole_response * at->field[0];
  return force / ps_square(1 + feedback);
}

void ps_widen_ranges(double accuracy, const ps_law *law, const ps_typical_sphere *sphere,
                     double neighbour_radius, double *needed) {
  const int nmax = sphere->degree;
  shell shells[SHELLS];
  fill_shells(law, sphere, neighbour_radius, shells);
  degree_model degrees[POLSPHERE_MAX_NMAX + 1] = {{0}};
  model_degrees(nmax, sphere, sphere->surface, shells, degrees);
  const double closest_gap = fmin(core_gap * (sphere->radius + neighbour_radius), 5 / law->kappa);
  const bool plain = !ps_has_pattern(sphere->material) && !sphere->dipolar;
  const double allowed = least_force(nmax, sphere, shells, closest_gap, degrees[0].response) *
                         ps_square(accuracy / (plain ? plain_margin : pattern_margin)) /
                         fmax(nmax, 1);

  /* Walk inward, adding up the squared error of dropping degree n and all above it. */
  double error[POLSPHERE_MAX_NMAX + 1] = {0};
  for (int s = SHELLS - 1; s >= 0; s--) {
    const shell *at = &shells[s];
    double image = 0;     /* the neighbour on its own image: the degrees add in phase */
    double scattered = 0; /* it on the others' moments, and they on the one that it induces */
    for (int n = nmax; n > 0; n--) {
      const double induced = degrees[n].response * at->field[n];
      image += induced * at->gradient[n];
      scattered += degrees[n].moment * ps_square(at->gradient[n]) / (2 * n + 1) +
                   ps_square(induced) * degrees[n].force;
      error[n] += at->count * (ps_square(image) + scattered);
      if (error[n] > allowed) needed[n] = fmax(needed[n], at->gap);
    }
  }
}

void ps_set_ranges(const double *needed, double largest_radius, double least_decays, ps_law *law) {
  const int nmax = law->degree - 1;
  double floor = 0;
  for (int n = nmax; n > 0; n--) {
    /* A narrower switch would add more force by its slope than it saves. */
    const double decay = 1 / (law->kappa + (n + 2) / (2 * largest_radius + needed[n]));
    law->width[n] = 2 * decay;
    law->range[n] = floor = fmax(floor, fmax(needed[n] + decay, least_decays * decay));
    if (law->range[n] < law->cutoff) law->unlimited_degree = n - 1;
  }
  law->range[nmax + 1] = law->range[nmax];
  law->width[nmax + 1] = law->width[nmax];
}

/* The cost of a sweep over the pairs up to a gap, in a liquid, up to a common factor. */
static double cost_within(const ps_law *law, double contact, double gap) {
  double cost = 0;
  for (int n = 0; n < law->degree; n++) {
    const double range = n > law->unlimited_degree ? fmin(law->range[n], gap) : gap;
    cost +=
        (pow(1 + range / contact, 3) - 1) * (ps_pair_cost(n) - (n > 0 ? ps_pair_cost(n - 1) : 0));
  }
  return cost;
}

/* Most of what a change of the moments induces in turn crosses gaps of about a decay length. */
double ps_near_gap(double largest_radius, const ps_law *law) {
  if (largest_radius == 0) return 0;
  const double gap = 1.5 / (law->kappa + 1 / largest_radius);
  const double contact = 2 * largest_radius;
  const bool pays = 2 * cost_within(law, contact, gap) < cost_within(law, contact, law->cutoff);
  return pays && gap < law->cutoff - law->smooth ? gap : 0;
}
