/* The force on the small sphere in the second example of Siryk and Rocchia: two positive spheres
 * that attract. With the library installed:
 *
 *   cc dimer.c $(pkg-config --cflags --libs polsphere) -o dimer
 */
#include <polsphere.h>

#include <stdio.h>
#include <stdlib.h>

int main(void) {
  polsphere_settings settings = polsphere_default_settings();
  settings.coulomb = 332.06371; /* kcal/mol, angstrom and e */
  settings.dielectric = 2;
  settings.kappa = 1 / 8.071;
  settings.nmax = 25;
  settings.tol = 1e-10;

  const polsphere_material material = {.permittivity = 80};
  const double position[] = {0, 0, 0, 0, 0, 36};
  const double radius[] = {350.0 / 11, 35.0 / 11};
  const double charge[] = {3, 2};
  const polsphere_system system = {
      .owned = 2, .position = position, .radius = radius, .charge = charge};
  double force[6];
  const polsphere_output output = {.force = force};

  polsphere *handle = polsphere_create();
  if (!handle) return EXIT_FAILURE;
  const bool failed = polsphere_configure(handle, &settings) ||
                      polsphere_set_materials(handle, 1, &material) ||
                      polsphere_compute(handle, &system, &output);
  if (failed)
    (void)fprintf(stderr, "%s\n", polsphere_message(handle));
  else
    printf("%.6g kcal/mol/angstrom\n", force[5]);
  polsphere_destroy(handle);
  return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
