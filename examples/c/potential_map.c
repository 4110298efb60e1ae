/* The potential in the plane of the three spheres of Siryk and Rocchia's third example, inside
 * them and out. "potential_map SPACING" prints x and y in angstrom and the potential in kT/e.
 */
#include <polsphere.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* The square that is mapped, and the finest grid, in angstrom. */
static const double low = -48, high = 64, finest = 0.1;

static bool evaluate(size_t count, const double *points, double *potential) {
  polsphere_settings settings = polsphere_default_settings();
  settings.coulomb = 560.459; /* kT at 25 C, angstrom and e */
  settings.dielectric = 80;
  settings.kappa = 1 / 8.071;
  settings.nmax = 25;

  const polsphere_material materials[] = {
      {.permittivity = 2, .has_radius = true, .radius = 350.0 / 11},
      {.permittivity = 3, .has_radius = true, .radius = 35.0 / 11},
  };
  const int material[] = {0, 1, 1};
  const double charge[] = {3, -2, -2};
  const double position[] = {0, 0, 0, 36, 0, 0, 0, 48, 0};
  const polsphere_system system = {
      .owned = 3, .position = position, .material = material, .charge = charge};

  polsphere *handle = polsphere_create();
  if (!handle) return false;
  const bool failed = polsphere_configure(handle, &settings) ||
                      polsphere_set_materials(handle, 2, materials) ||
                      polsphere_potential(handle, &system, count, points, potential);
  if (failed) (void)fprintf(stderr, "%s\n", polsphere_message(handle));
  polsphere_destroy(handle);
  return !failed;
}

static bool print_map(double spacing) {
  const size_t side = (size_t)lround((high - low) / spacing) + 1;
  const size_t count = side * side;
  double *points = calloc(4 * count, sizeof *points);
  if (!points) return false;
  double *potential = points + 3 * count;

  for (size_t i = 0; i < count; i++) {
    const size_t column = i % side;
    const size_t row = i / side;
    points[3 * i] = low + spacing * (double)column;
    points[3 * i + 1] = low + spacing * (double)row;
  }
  const bool done = evaluate(count, points, potential);
  for (size_t i = 0; done && i < count; i++)
    printf("%.4f %.4f %.6g\n", points[3 * i], points[3 * i + 1], potential[i]);
  free(points);
  return done;
}

int main(int argc, char **argv) {
  char *rest = NULL;
  const double spacing = argc == 2 ? strtod(argv[1], &rest) : NAN;
  if (!rest || *rest || !(spacing >= finest && spacing <= high - low)) {
    (void)fprintf(stderr, "usage: potential_map SPACING, from %g to %g angstrom\n", finest,
                  high - low);
    return EXIT_FAILURE;
  }
  return print_map(spacing) ? EXIT_SUCCESS : EXIT_FAILURE;
}
