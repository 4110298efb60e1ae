#define _XOPEN_SOURCE 700 /* NOLINT(bugprone-reserved-identifier): for j0() and j1() */
#include "contact/waves.h"

#include "math/bessel.h"
#include "math/vector3.h"

#include <string.h>

/* A wave dies either by crossing the gap, or because
 * the surfaces curve apart within its wavelength; a moment emits waves up to about its degree. */
double ps_steepest_wave(const ps_two_body *pair, double gap) {
  const double reduced = pair->body[0].radius * pair->body[1].radius / ps_contact_distance(pair);
  gap = fmax(gap, pair->finest_gap * reduced / (1 + pair->kappa * reduced));
  const double crossing = (10 + 2 * pair->layout.degree) / gap;
  if (reduced == 0) return crossing;
  const double lateral_square = 32 / (reduced * gap);
  double excess = lateral_square / (sqrt(lateral_square + ps_square(pair->kappa)) + pair->kappa);
  for (const ps_body *body = pair->body; body < pair->body + 2; body++)
    excess = fmax(excess, (14 + 3 * body->degree) / (body->radius + gap));
  return fmin(excess, crossing);
}

/* The zeros of J0 are to a radial integral what even steps are to one along a line. */
void ps_lay_waves(ps_waves *waves, int even) {
  waves->count = waves->even = even;
  const double unit = waves->spacing / PS_PI;
  for (int k = 0; k < waves->count; k++) {
    double zero = (k + 0.75) * PS_PI;
    for (int refinement = 0; refinement < 4; refinement++) zero += j0(zero) / j1(zero);
    waves->excess[k] = ps_square(unit * zero);
    waves->weight[k] = ps_square(2 * unit / j1(zero));
  }
}

/* The trapezoidal rule in s, where the root is log(1 + exp(s)) spacings. */
void ps_lay_graded_waves(ps_waves *waves, int even) {
  waves->count = waves->even = PS_GRADED_WAVES + even;
  for (int k = 0; k < waves->count; k++) {
    const double s = k + 1 - PS_GRADED_WAVES;
    const double root = waves->spacing * (s + log1p(exp(-s)));
    waves->excess[k] = k > 0 ? root * root : 0;
    waves->weight[k] =
        k > 0 ? 2 * root * waves->spacing / (1 + exp(-s)) : ps_square(waves->spacing);
  }
}

/* The midpoint rule, in the logarithm for as long as the steps grow. */
void ps_lay_tail(ps_waves *waves, double last_excess, double longest_step) {
  double edge = (waves->even + 0.25) * waves->spacing;
  while (edge * edge < last_excess && waves->count < waves->even + PS_MOST_TAIL_WAVES) {
    const bool grows = 0.08 * edge < longest_step;
    const double next = grows ? 1.08 * edge : edge + longest_step;
    waves->excess[waves->count] = grows ? edge * next : ps_square((edge + next) / 2);
    waves->weight[waves->count++] =
        grows ? 2 * edge * next * log(next / edge) : next * next - edge * edge;
    edge = next;
  }
}

/* The amplitude of each wave for one degree of a unit surface potential. It rises with the degree
 * from far below the range of a double, so it is kept as a value times exp(log_scale). */
typedef struct {
  int first, count; /* the waves before the first have died out */
  double value[PS_MOST_WAVES], below[PS_MOST_WAVES];
  double log_scale[PS_MOST_WAVES], scale[PS_MOST_WAVES];
} amplitudes;

static double lateral(double kappa, double excess) { return sqrt(excess * (excess + 2 * kappa)); }

static void start_amplitudes(double kappa, double radius, int m, const double *outgoing,
                             const ps_waves *waves, amplitudes *of) {
  for (int k = 0; k < of->count; k++) {
    of->value[k] = sqrt(waves->weight[k]);
    for (int n = 1; n <= m; n++)
      of->value[k] *=
          sqrt(1 + 0.5 / n) * lateral(kappa, waves->excess[k]) * radius / outgoing[n - 1];
    of->below[k] = 0;
    of->log_scale[k] = -waves->excess[k] * radius;
    of->scale[k] = exp(of->log_scale[k]);
  }
}

/* Legendre's recurrence in q / kappa, from degree n to n + 1. */
static void raise_degree(double kappa, double radius, int n, int m, const double *outgoing,
                         const ps_waves *waves, amplitudes *of) {
  const double huge = 1e100;
  const double up = radius / (outgoing[n] * ps_ladder(n, m));
  const double down = n > m ? kappa * kappa * ps_ladder(n - 1, m) * radius / outgoing[n - 1] : 0;
  for (int k = of->first; k < of->count; k++) {
    const double above = up * ((kappa + waves->excess[k]) * of->value[k] - down * of->below[k]);
    of->below[k] = of->value[k];
    of->value[k] = above;
    if (above < huge) continue;
    of->value[k] /= huge;
    of->below[k] /= huge;
    of->log_scale[k] += log(huge);
    of->scale[k] = of->log_scale[k] > -600 ? exp(of->log_scale[k]) : 0;
  }
}

/* One degree reflects a narrow band of waves among themselves. Fills one triangle. */
static void add_degree(double reflection, double admittance, bool may_retire, amplitudes *of,
                       int stride, double *matrix) {
  const double negligible = 1e-7 / sqrt(admittance);
  double amplitude[PS_MOST_WAVES];
  int first = of->first;
  int end = of->count;
  for (int k = first; k < end; k++) amplitude[k] = of->value[k] * of->scale[k];
  while (end > first && amplitude[end - 1] < negligible) end--;
  for (; first < end && amplitude[first] < negligible; first++)
    if (may_retire && first == of->first && of->value[first] < of->below[first]) of->first++;
  for (int column = first; column < end; column++) {
    const double factor = reflection * admittance * amplitude[column];
#pragma omp simd
    for (int row = column; row < end; row++)
      matrix[column * stride + row] += factor * amplitude[row];
  }
}

/* A wave meets the degrees about k a, within a few times sqrt(q a). */
static int highest_degree(double kappa, const ps_body *body, double excess) {
  if (body->radius == 0) return 0;
  return (int)(lateral(kappa, excess) * body->radius + 6 * sqrt((kappa + excess) * body->radius)) +
         body->degree + 12;
}

/* Adds the other triangle, and the waves to which the surface is flat. The last curved waves would
 * have passed some of their reflection to those, and keep it instead. */
static void complete_reflection(double kappa, const ps_body *body, const ps_waves *waves,
                                int curved, double *matrix) {
  const int count = waves->count;
  for (int column = 0; column < curved; column++)
    for (int row = 0; row < column; row++)
      matrix[column * count + row] = matrix[row * count + column];
  enum { BAND = 6 };
  for (int k = curved < count && curved > BAND ? curved - BAND : curved; k < count; k++) {
    double missing = ps_flat_reflection(body->boundary, kappa, body->radius,
                                        lateral(kappa, waves->excess[k]) * body->radius);
    for (int row = 0; row < curved; row++)
      missing -= matrix[k * count + row] * sqrt(waves->weight[row] / waves->weight[k]);
    matrix[k * count + k] += missing;
  }
}

polsphere_status ps_describe_reflector(ps_runtime *runtime, const ps_two_body *pair, int side,
                                       int m, const ps_waves *waves, ps_reflector *reflector) {
  const ps_body *body = &pair->body[side];
  const double x = pair->kappa * body->radius;
  const int count = waves->count;
  const int curved = body->radius > pair->body[1 - side].radius ? waves->even : count;
  const int top = (int)fmax(highest_degree(pair->kappa, body, waves->excess[curved - 1]),
                            reflector->top_potential);
  memset(reflector->reflection, 0, (size_t)count * (size_t)count * sizeof(double));
  if (m > top) return POLSPHERE_OK;
  PS_RESERVE(&runtime->pool, reflector->ratios, 2 * (size_t)top + 2);
  PS_TRY(ps_check_memory(runtime));
  double *outgoing = reflector->ratios;
  double *regular = outgoing + top + 1;
  ps_outgoing_ratios(top, x, outgoing);
  ps_regular_ratios(top, x, regular);

  amplitudes of = {.count = curved};
  start_amplitudes(pair->kappa, body->radius, m, outgoing, waves, &of);
  double per_moment = 1; /* the surface potential of a unit moment, times the radius */
  for (int n = 0; n < m; n++) per_moment *= outgoing[n] / (x + pair->bessel_scale);
  for (int n = m; n <= top; n++) {
    if (n % 1024 == 0) PS_TRY(ps_check_interrupt(runtime->fault));
    for (int k = 0; k < count && n <= body->degree; k++)
      reflector->emission[(n - m) * count + k] = per_moment * of.value[k] * of.scale[k];
    for (int k = 0; k < count && reflector->of_potentials && n <= reflector->top_potential; k++)
      reflector->of_potentials[(n - m) * count + k] = k < of.first ? 0 : of.value[k] * of.scale[k];
    if (body->radius == 0) break;
    if (n < body->degree) per_moment *= outgoing[n] / (x + pair->bessel_scale);
    const double reflection =
        n <= body->collective_degree
            ? body->private_part[n]
            : ps_reflection(body->boundary, pair->kappa, body->radius, n, regular[n], outgoing[n]);
    add_degree(reflection, body->radius / (regular[n] + outgoing[n]), n > body->degree, &of, count,
               reflector->reflection);
    raise_degree(pair->kappa, body->radius, n, m, outgoing, waves, &of);
  }
  complete_reflection(pair->kappa, body, waves, curved, reflector->reflection);
  return POLSPHERE_OK;
}
