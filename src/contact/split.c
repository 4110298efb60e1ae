#include "contact/split.h"

#include "math/dense.h"
#include "math/rows.h"
#include "math/vector3.h"

#include <string.h>

enum { MOST_TERMS = POLSPHERE_MAX_NMAX + 2, MOST_ANGLES = 2 * POLSPHERE_MAX_NMAX + 16 };

/* The forces that pass through the sphere: along the radius on either neighbour, and across it. */
enum { ON_FIRST, ON_SECOND, ACROSS, FORCES };

/* The model sees only one reflection, so a private part should not be larger than it need be. */
static const double restraint = 1e-4;

/* The normal equations. Term n is a unit reflection of degree n, and the last is the true one. */
typedef struct {
  ps_runtime runtime;
  ps_neighbours neighbours;
  int terms, angles;
  double ambient[MOST_TERMS]; /* the squared loss of a unit private part to the far field */
  double reflection[MOST_TERMS];
  double gram[MOST_TERMS * MOST_TERMS];
  double *rows; /* [terms][FORCES][angles] of one pair of shells */
} fit;

/* From the closest that two neighbours can come, where the points crowd, to opposite sides. */
static void choose_angles(const fit *at, const ps_source_shell *first,
                          const ps_source_shell *second, double *cosine, double *weight) {
  const double closest_cosine = (ps_square(first->distance) + ps_square(second->distance) -
                                 ps_square(2 * at->neighbours.radius)) /
                                (2 * first->distance * second->distance);
  const double closest = acos(fmax(-1, fmin(closest_cosine, 1)));
  const double pairs = (first == second ? 1 : 2) * first->count * second->count;
  for (int k = 0; k < at->angles; k++) {
    const double u = (k + 0.5) / at->angles;
    const double angle = closest + (PS_PI - closest) * u * (1 + u) / 2;
    const double solid_share = sin(angle) / 2 * (PS_PI - closest) * (u + 0.5) / at->angles;
    cosine[k] = cos(angle);
    weight[k] = sqrt(pairs * solid_share / at->neighbours.force_square);
  }
}

/* P_n and its derivative in the angle, both times a weight, at several angles. */
typedef struct {
  double cosine[MOST_ANGLES];
  double value[MOST_ANGLES], below[MOST_ANGLES], turn[MOST_ANGLES], sine[MOST_ANGLES];
} legendre;

static void raise_legendre(int n, int angles, legendre *P) {
  const double up = (2 * n + 1.0) / (n + 1);
  const double down = n / (n + 1.0);
#pragma omp simd
  for (int k = 0; k < angles; k++) {
    const double above = up * P->cosine[k] * P->value[k] - down * P->below[k];
    P->turn[k] = P->cosine[k] * P->turn[k] + (n + 1) * P->sine[k] * P->value[k];
    P->below[k] = P->value[k];
    P->value[k] = above;
  }
}

static void add_forces(int angles, double reflection, const double size[FORCES], const legendre *P,
                       double *row) {
  for (int force = 0; force < FORCES; force++)
    ps_add_scaled((size_t)angles, reflection * size[force], force == ACROSS ? P->turn : P->value,
                  row + force * angles);
}

static void add_shell_pair(fit *at, const ps_source_shell *first, const ps_source_shell *second) {
  const ps_neighbours *neighbours = &at->neighbours;
  const int length = FORCES * at->angles;
  legendre P = {0};
  choose_angles(at, first, second, P.cosine, P.value);
  for (int k = 0; k < at->angles; k++) P.sine[k] = sqrt(1 - ps_square(P.cosine[k]));
  const double lever = hypot(1 / first->distance, 1 / second->distance);
  const double negligible = 1e-11 * first->field[0] * second->field[0];
  memset(at->rows, 0, (size_t)(at->terms * length) * sizeof *at->rows);
  for (int n = 0; n <= neighbours->top; n++) {
    const bool fitted = n < at->terms - 1;
    if (!fitted && first->field[n] * second->field[n] <= negligible) break;
    const double admittance = neighbours->admittance[n];
    const double size[FORCES] = {admittance * first->slope[n] * second->field[n],
                                 admittance * first->field[n] * second->slope[n],
                                 admittance * first->field[n] * second->field[n] * lever};
    if (fitted) add_forces(at->angles, 1, size, &P, at->rows + n * length);
    add_forces(at->angles, neighbours->reflection[n], size, &P,
               at->rows + (at->terms - 1) * length);
    raise_legendre(n, at->angles, &P);
  }
  ps_add_products(at->terms, length, at->rows, at->rows, at->gram);
}

/* The far field comes from any direction, so its degrees do not mix. Its loss may dwarf all others,
 * and is kept apart from them. */
static void add_far_field(fit *at, const ps_surroundings *around) {
  const ps_neighbours *neighbours = &at->neighbours;
  double far[MOST_TERMS];
  ps_far_field(around, neighbours, at->terms - 2, far);
  for (int n = 0; n < at->terms - 1; n++)
    for (const ps_source_shell *shell = neighbours->shell; shell < neighbours->shell + PS_SOURCES;
         shell++) {
      const double across = n * (n + 1) * ps_square(shell->field[n] / shell->distance);
      at->ambient[n] += shell->count * ps_square(neighbours->admittance[n] * far[n]) *
                        (ps_square(shell->slope[n]) + across) / neighbours->force_square;
    }
}

static polsphere_status gather_equations(fit *at, const ps_surroundings *around, int degree) {
  at->terms = degree + 2;
  at->angles = 2 * degree + 16;
  PS_RESERVE(&at->runtime.pool, at->rows, (size_t)(at->terms * FORCES * at->angles));
  for (int size = 0; size < ps_size_count(around); size++) {
    PS_TRY(ps_model_neighbours(&at->runtime, around, size, degree, &at->neighbours));
    const ps_source_shell *shell = at->neighbours.shell;
    for (int first = 0; first < PS_SOURCES; first++)
      for (int second = 0; second <= first; second++) {
        PS_TRY(ps_check_interrupt(at->runtime.fault));
        add_shell_pair(at, &shell[first], &shell[second]);
      }
    add_far_field(at, around);
  }
  memcpy(at->reflection, at->neighbours.reflection, (size_t)(degree + 1) * sizeof(double));
  return POLSPHERE_OK;
}

static double gram(const fit *at, int i, int j) { return at->gram[i * at->terms + j]; }

/* The private part of least loss. It is zero, a sharp cut, if the equations are singular. */
static void solve_fit(const fit *at, int degree, double *private_part) {
  const int count = degree + 1;
  double matrix[MOST_TERMS * MOST_TERMS];
  double scale[MOST_TERMS];
  int pivots[MOST_TERMS];
  double diagonal[MOST_TERMS];
  for (int n = 0; n < count; n++) {
    diagonal[n] = (1 + restraint) * gram(at, n, n) + at->ambient[n];
    scale[n] = diagonal[n] > 0 ? 1 / sqrt(diagonal[n]) : 0;
  }
  for (int n = 0; n < count; n++) {
    private_part[n] = -gram(at, n, at->terms - 1);
    for (int k = 0; k < count; k++) {
      matrix[n * count + k] = n == k ? 1 : gram(at, n, k) * scale[n] * scale[k];
      private_part[n] += gram(at, n, k) * at->reflection[k];
    }
    private_part[n] *= scale[n];
  }
  const bool solved = ps_solve_linear(count, 1, matrix, pivots, private_part);
  for (int n = 0; n < count; n++) private_part[n] = solved ? private_part[n] * scale[n] : 0;
}

static double loss_of_split(const fit *at, int degree) {
  double lost[MOST_TERMS] = {0};
  solve_fit(at, degree, lost);
  double square = 0;
  for (int n = 0; n < at->terms - 1; n++)
    square += at->ambient[n] * ps_square(n <= degree ? lost[n] : at->reflection[n]);
  for (int n = 0; n <= degree; n++) lost[n] -= at->reflection[n];
  lost[at->terms - 1] = 1;
  for (int i = 0; i < at->terms; i++)
    for (int j = 0; j < at->terms; j++) square += lost[i] * gram(at, i, j) * lost[j];
  return sqrt(fmax(square, 0));
}

polsphere_status ps_split_response(ps_fault *fault, const ps_surroundings *around, int degree,
                                   double *private_part) {
  fit at = {.runtime = {.fault = fault}};
  const polsphere_status status = gather_equations(&at, around, degree);
  if (status == POLSPHERE_OK) solve_fit(&at, degree, private_part);
  ps_pool_free(&at.runtime.pool);
  return status;
}

polsphere_status ps_losses_of_splits(ps_fault *fault, const ps_surroundings *around, int degree,
                                     double *loss) {
  fit at = {.runtime = {.fault = fault}};
  const polsphere_status status = gather_equations(&at, around, degree);
  for (int p = -1; p <= degree && status == POLSPHERE_OK; p++) loss[p + 1] = loss_of_split(&at, p);
  ps_pool_free(&at.runtime.pool);
  return status;
}

/* A small neighbour may carry as much charge as the sphere, and then has a stronger image. In a
 * liquid, a well screened pair counts for less than the close ones. */
static double image_share(const ps_surroundings *around, double scaled_gap,
                          ps_neighbours *neighbours) {
  const double gap = scaled_gap / (around->kappa + 1 / (around->radius + neighbours->radius));
  const double direct = ps_move_first_shells(around, gap, neighbours);
  double images = 0;
  for (const ps_source_shell *shell = neighbours->shell; shell < neighbours->shell + 2; shell++) {
    double image = 0;
    for (int n = 0; n <= neighbours->top; n++)
      image +=
          neighbours->reflection[n] * neighbours->admittance[n] * shell->field[n] * shell->slope[n];
    images += shell->count * fabs(image);
  }
  const double rarity = around->packed ? 1 : exp(-around->kappa * gap / 2);
  return rarity * images / direct * fmax(1, around->radius / neighbours->radius);
}

static polsphere_status find_reach(fit *at, const ps_surroundings *around, int degree, double share,
                                   double *reach) {
  const double shortest = 0.5;
  double private_part[MOST_TERMS];
  if (degree >= 0) PS_TRY(ps_split_response(at->runtime.fault, around, degree, private_part));
  *reach = shortest;
  for (int size = 0; size < ps_size_count(around); size++) {
    PS_TRY(ps_model_neighbours(&at->runtime, around, size, degree, &at->neighbours));
    for (int n = 0; n <= degree; n++) at->neighbours.reflection[n] = private_part[n];
    double scaled_gap = PS_LONGEST_REACH;
    while (scaled_gap > *reach && image_share(around, scaled_gap, &at->neighbours) < share)
      scaled_gap /= 1.1;
    *reach = fmax(*reach, 1.1 * scaled_gap);
  }
  return POLSPHERE_OK;
}

polsphere_status ps_reach_of_split(ps_fault *fault, const ps_surroundings *around, int degree,
                                   double share, double *reach) {
  fit at = {.runtime = {.fault = fault}};
  const polsphere_status status = find_reach(&at, around, degree, share, reach);
  ps_pool_free(&at.runtime.pool);
  return status;
}
