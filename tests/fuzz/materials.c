/* Any bytes as a material file, which also reaches the parser of pair_coeff's words. */
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
  /* Without a slash, no pqr keyword can name a file outside the scratch folder. */
  if (memchr(bytes, '/', size)) return 0;
  static const char atoms[] = "ATOM 1 N ION 1 0.0 0.0 1.0 1.0 1.5\n"
                              "ATOM 2 O ION 1 0.0 0.0 -1.0 -2.0 1.5\n";
  static const char *const units[] = {"real", "si", "lj"};
  write_file(PQR_FILE, atoms, sizeof atoms - 1);
  const scratch_path path = write_file(MATERIAL_FILE, bytes, size);
  polsphere *handle = polsphere_create();
  for (size_t k = 0; k < sizeof units / sizeof *units; k++) {
    const polsphere_reading reading = {.units = units[k]};
    polsphere_material material;
    check_outcome(handle, polsphere_read_material(handle, &reading, path.text, "a", &material),
                  MATERIAL_FILE, &material);
  }
  polsphere_destroy(handle);
  return 0;
}
