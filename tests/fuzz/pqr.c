/* Any bytes as a PQR file. */
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
  const scratch_path path = write_file(PQR_FILE, bytes, size);
  const char *const words[] = {"2", "pqr", path.text};
  const polsphere_reading reading = {.units = "electron"};
  polsphere *handle = polsphere_create();
  polsphere_material material;
  const polsphere_status status = polsphere_parse_material(handle, &reading, 3, words, &material);
  check_outcome(handle, status, PQR_FILE, &material);
  require(status != POLSPHERE_OK || material.point_count > 0);
  polsphere_destroy(handle);
  return 0;
}
