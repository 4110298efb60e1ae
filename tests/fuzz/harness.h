/* What both fuzz targets share: a scratch folder, and the promises that any input must keep. */
#ifndef FUZZ_HARNESS_H
#define FUZZ_HARNESS_H

#define _POSIX_C_SOURCE 200809L /* NOLINT(bugprone-reserved-identifier): for mkdtemp() */

#include "polsphere.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define PQR_FILE "atoms.pqr"
#define MATERIAL_FILE "input.polsphere"

static char scratch[] = "/tmp/polsphere-fuzz-XXXXXX";

static inline void require(bool promise) {
  if (!promise) abort();
}

typedef struct {
  char text[sizeof scratch + sizeof MATERIAL_FILE];
} scratch_path;

static inline scratch_path path_of(const char *name) {
  scratch_path path;
  snprintf(path.text, sizeof path.text, "%s/%s", scratch, name);
  return path;
}

static inline void remove_scratch(void) {
  remove(path_of(PQR_FILE).text);
  remove(path_of(MATERIAL_FILE).text);
  rmdir(scratch);
}

static inline scratch_path write_file(const char *name, const void *bytes, size_t size) {
  static bool made;
  if (!made) require(mkdtemp(scratch) && atexit(remove_scratch) == 0);
  made = true;
  const scratch_path path = path_of(name);
  remove(path.text); /* truncating instead makes some file systems wait for the disk */
  FILE *file = fopen(path.text, "wb");
  require(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
  return path;
}

/* A reader gives a valid material, or a message that names the file. */
static inline void check_outcome(polsphere *handle, polsphere_status status, const char *file,
                                 const polsphere_material *material) {
  if (status == POLSPHERE_OK)
    require(polsphere_check_material(handle, material) == POLSPHERE_OK);
  else
    require(status == POLSPHERE_BAD_INPUT && strstr(polsphere_message(handle), file));
}

#endif
