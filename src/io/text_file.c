#include "io/text_file.h"

#include "io/encoding.h"
#include "io/word.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* The end of a long path, so that a message keeps room for its cause. */
static const char *shortened(const char *path) {
  enum { LONGEST = 300 };
  const size_t length = strlen(path);
  return length > LONGEST ? path + length - LONGEST : path;
}

static polsphere_status join(const char *folder, size_t length, const char *name, ps_path *path,
                             ps_fault *fault) {
  if (length + 1 + strlen(name) >= sizeof path->text)
    return ps_refuse(fault, "the path of '%s' is too long; the limit is %d bytes",
                     ps_show(name).text, PS_PATH_SIZE - 2);
  const char *slash = length > 0 && folder[length - 1] != '/' ? "/" : "";
  snprintf(path->text, sizeof path->text, "%.*s%s%s", (int)length, folder, slash, name);
  return POLSPHERE_OK;
}

static bool exists(const char *path) {
  struct stat facts;
  return stat(path, &facts) == 0;
}

polsphere_status ps_find_file(const char *name, const char *search_path, ps_path *path,
                              ps_fault *fault) {
  if (!*name) return ps_refuse(fault, "the file name is empty; give one");
  PS_TRY(join("", 0, name, path, fault));
  if (*name == '/' || !search_path || !*search_path || exists(name)) return POLSPHERE_OK;
  for (const char *folder = search_path; *folder;) {
    const size_t length = strcspn(folder, ":");
    PS_TRY(join(folder, length, name, path, fault));
    if (exists(path->text)) return POLSPHERE_OK;
    folder += length + (folder[length] == ':');
  }
  return ps_refuse(fault, "cannot open %s: it is not in the working folder or in %s; give its path",
                   shortened(name), shortened(search_path));
}

polsphere_status ps_path_beside(const char *file, const char *name, ps_path *path,
                                ps_fault *fault) {
  const char *slash = strrchr(file, '/');
  return join(file, slash && *name != '/' ? (size_t)(slash + 1 - file) : 0, name, path, fault);
}

static polsphere_status refuse_to_open(ps_fault *fault) {
  return ps_refuse(fault, "cannot open the file (%s); check its path and permissions",
                   strerror(errno));
}

static polsphere_status read_text(FILE *stream, size_t size, char **text, ps_fault *fault) {
  unsigned char *bytes = malloc(size + 1);
  if (!bytes) return ps_fail(fault, POLSPHERE_OUT_OF_MEMORY, "no memory for %zu bytes", size);
  const polsphere_status status =
      fread(bytes, 1, size + 1, stream) == size
          ? ps_decode(bytes, size, text, fault)
          : ps_refuse(fault, "cannot read the file whole; check that nothing is writing to it");
  free(bytes);
  return status;
}

static polsphere_status load(const char *path, int max_mebibytes, char **text, ps_fault *fault) {
  struct stat facts;
  if (stat(path, &facts) != 0) return refuse_to_open(fault);
  /* A pipe or a device might never end. */
  if (!S_ISREG(facts.st_mode))
    return ps_refuse(fault, "this is a folder, a pipe or a device; give an ordinary file");
  if (facts.st_size > (long long)max_mebibytes << 20)
    return ps_refuse(fault, "the file has %lld bytes; the limit is %d MiB",
                     (long long)facts.st_size, max_mebibytes);
  FILE *stream = fopen(path, "rb");
  if (!stream) return refuse_to_open(fault);
  const polsphere_status status = read_text(stream, (size_t)facts.st_size, text, fault);
  fclose(stream);
  return status;
}

polsphere_status ps_open_text(ps_text_file *file, const char *path, int max_mebibytes,
                              ps_fault *fault) {
  *file = (ps_text_file){0};
  PS_TRY(ps_locate(load(path, max_mebibytes, &file->text, fault), path, 0, fault));
  file->rest = file->text;
  if (file->text[strspn(file->text, PS_BLANKS "\n")]) return POLSPHERE_OK;
  return ps_locate(ps_refuse(fault, "the file is empty; check that it was written whole"), path, 1,
                   fault);
}

void ps_close_text(ps_text_file *file) {
  free(file->text);
  *file = (ps_text_file){0};
}

char *ps_next_line(ps_text_file *file) {
  char *line = file->rest;
  if (!*line) return NULL;
  char *end = line + strcspn(line, "\n");
  file->rest = *end ? end + 1 : end;
  *end = '\0';
  file->line++;
  return line;
}

polsphere_status ps_locate(polsphere_status step, const char *path, int line, ps_fault *fault) {
  if (step == POLSPHERE_OK) return step;
  const ps_fault cause = *fault;
  fault->status = POLSPHERE_OK;
  if (line > 0)
    ps_fail(fault, step, "%s:%d: %s", shortened(path), line, cause.message);
  else
    ps_fail(fault, step, "%s: %s", shortened(path), cause.message);
  return step;
}
