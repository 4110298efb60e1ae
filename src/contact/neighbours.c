#include "contact/neighbours.h"

#include "math/bessel.h"
#include "math/vector3.h"

static const double volume_fraction = 0.3;

/* What the closest neighbours add to the liquid. Polarization gathers their charge toward the gap,
 * so a part of them act from a shallow depth under their surface, and the rest from their centre.
 */
typedef struct {
  double weight; /* as a number of equal spheres */
  double shallow_part, shallow_depth;
} close_neighbours;

/* Fitted to the errors of liquids to a volume fraction of 0.35, and of jammed clusters. */
static close_neighbours close_ones(const ps_surroundings *around) {
  return around->packed ? (close_neighbours){100, 1, 0.15} : (close_neighbours){4, 0.3, 0.3};
}

enum { HIGHEST_TOP = 50000 };

int ps_size_count(const ps_surroundings *around) {
  return around->largest > 1.5 * around->smallest ? PS_MAX_SIZES : 1;
}

static double size_of(const ps_surroundings *around, int size) {
  const double share = ps_size_count(around) == 1 ? 0.5 : (double)size / (PS_MAX_SIZES - 1);
  return around->smallest * pow(around->largest / around->smallest, share);
}

/* The field of a point at this height falls with the degree geometrically, or in a thin double
 * layer as a Gaussian. */
static int degrees_reached(const ps_surroundings *around, double height) {
  const double decades = 5 * log(10);
  const double a = around->radius;
  const double geometric = decades / log1p(height / a);
  return (int)fmin(geometric + sqrt(2 * decades * around->kappa * a * (1 + a / height)),
                   HIGHEST_TOP);
}

static void fill_field(const ps_surroundings *around, const ps_neighbours *neighbours, double gap,
                       double depth, ps_source_shell *shell) {
  const int top = neighbours->top;
  const double *on_surface = neighbours->outgoing;
  const double height = gap + depth;
  const double strength = depth * exp(-around->kappa * gap);
  const double distance = around->radius + height;
  ps_outgoing_ratios(top, around->kappa * distance, shell->slope);
  double field = strength / distance;
  for (int n = 0; n <= top; n++) {
    const double ratio = shell->slope[n];
    shell->field[n] = sqrt(2 * n + 1) * field;
    shell->slope[n] = shell->field[n] * (n - ratio) / distance;
    field =
        field > 1e-100 * strength ? field * around->radius * ratio / (distance * on_surface[n]) : 0;
  }
}

static double direct_force(const ps_surroundings *around, double neighbour, double gap) {
  const double distance = around->radius + neighbour + gap;
  return around->radius * neighbour * exp(-around->kappa * gap) / distance *
         (around->kappa + 1 / distance);
}

double ps_move_first_shells(const ps_surroundings *around, double gap, ps_neighbours *neighbours) {
  ps_source_shell *shell = neighbours->shell;
  fill_field(around, neighbours, gap, neighbours->radius, &shell[0]);
  fill_field(around, neighbours, gap, close_ones(around).shallow_depth * neighbours->radius,
             &shell[1]);
  shell[0].count = 1;
  shell[1].count =
      around->packed ? exp(-around->kappa * gap) * pow(1 + gap / neighbours->radius, -4) : 0;
  return direct_force(around, neighbours->radius, gap);
}

static double density_of(double radius) {
  return volume_fraction / (4 * PS_PI / 3 * radius * radius * radius);
}

/* The shells thicken geometrically, from the scale of the gap to that of the whole sphere. */
static void place_shells(const ps_surroundings *around, ps_neighbours *neighbours) {
  const double a = around->radius;
  const double b = neighbours->radius;
  const close_neighbours close = close_ones(around);
  const double narrow = 1 / (around->kappa + 1 / a + 1 / b);
  const double farthest = fmin(around->cutoff, 4 / (around->kappa + 0.5 / (a + b)));
  const double finest = 0.2 * narrow;
  const double growth = log1p(farthest / finest) / PS_SHELLS;
  const double density = density_of(b);
  for (int s = 0; s < PS_SHELLS; s++) {
    const double inner = finest * expm1(growth * s);
    const double outer = finest * expm1(growth * (s + 1));
    const double gap = (inner + outer) / 2;
    const double distance = a + b + gap;
    const double touching =
        close.weight * ps_square((a + b) / (2 * b)) * (exp(-inner / narrow) - exp(-outer / narrow));
    const double count = density * 4 * PS_PI * distance * distance * (outer - inner) + touching;
    neighbours->force_square += count * ps_square(direct_force(around, b, gap));
    for (int shallow = 0; shallow < 2; shallow++) {
      ps_source_shell *shell = &neighbours->shell[2 * s + shallow];
      const double depth = shallow ? close.shallow_depth * b : b;
      const double part = close.shallow_part * exp(-gap / narrow);
      shell->distance = distance;
      shell->count = count * (shallow ? part : 1 - part);
      fill_field(around, neighbours, gap, depth, shell);
    }
  }
}

polsphere_status ps_model_neighbours(ps_runtime *runtime, const ps_surroundings *around, int size,
                                     int least_top, ps_neighbours *neighbours) {
  const double radius = size_of(around, size);
  const int top =
      (int)fmax(degrees_reached(around, close_ones(around).shallow_depth * radius), least_top);
  const size_t length = (size_t)top + 1;
  double *next = PS_RESERVE(&runtime->pool, neighbours->storage, (2 * PS_SOURCES + 3) * length);
  PS_TRY(ps_check_memory(runtime));
  *neighbours = (ps_neighbours){.radius = radius, .top = top, .storage = next};
  for (int s = 0; s < PS_SOURCES; s++, next += 2 * length)
    neighbours->shell[s] = (ps_source_shell){.field = next, .slope = next + length};
  neighbours->reflection = next;
  neighbours->admittance = next + length;

  double *outgoing = neighbours->outgoing = next + 2 * length;
  double *regular = neighbours->admittance;
  ps_outgoing_ratios(top, around->kappa * around->radius, outgoing);
  ps_regular_ratios(top, around->kappa * around->radius, regular);
  for (int n = 0; n <= top; n++) {
    neighbours->reflection[n] =
        ps_reflection(around->boundary, around->kappa, around->radius, n, regular[n], outgoing[n]);
    neighbours->admittance[n] = around->radius / (regular[n] + outgoing[n]);
  }
  place_shells(around, neighbours);
  return POLSPHERE_OK;
}

/* Like charges beyond the first layer add up to a potential that grows as 1 / kappa^2. At the edge
 * of the liquid, or beside a charged wall, it falls off as a plane wave. */
void ps_far_field(const ps_surroundings *around, const ps_neighbours *neighbours, int degree,
                  double *field) {
  const double b = neighbours->radius;
  const double kappa = fmax(around->kappa, 1e-30 / around->radius);
  const double gap = 2 * b;
  const double distance = around->radius + b + gap;
  field[0] =
      4 * PS_PI * density_of(b) * b * exp(-kappa * gap) * (1 + kappa * distance) / ps_square(kappa);
  for (int n = 0; n < degree; n++)
    field[n + 1] = field[n] * kappa * around->radius / neighbours->outgoing[n];
}
