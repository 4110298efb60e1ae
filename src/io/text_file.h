/* Finding a text file, taking its lines, and saying where in it a failure lies. */
#ifndef PS_TEXT_FILE_H
#define PS_TEXT_FILE_H

#include "base/fault.h"

enum { PS_PATH_SIZE = 4096 };

typedef struct {
  char text[PS_PATH_SIZE];
} ps_path;

/* Looks in the working folder, then in those of the search path, which may be NULL. */
polsphere_status ps_find_file(const char *name, const char *search_path, ps_path *path,
                              ps_fault *fault);

/* The path of a name that is relative to another file's folder. */
polsphere_status ps_path_beside(const char *file, const char *name, ps_path *path, ps_fault *fault);

typedef struct {
  char *text;
  char *rest; /* what is yet to be taken */
  int line;   /* the number of the line last taken */
} ps_text_file;

/* Close the file whether this succeeds or not. */
polsphere_status ps_open_text(ps_text_file *file, const char *path, int max_mebibytes,
                              ps_fault *fault);
void ps_close_text(ps_text_file *file);

/* NULL after the last. A line may be changed, and lasts until the file is closed. */
char *ps_next_line(ps_text_file *file);

/* Puts "path:line: " before the message of a step that failed, and returns the step's status. Line
 * 0 stands for the whole file. */
polsphere_status ps_locate(polsphere_status step, const char *path, int line, ps_fault *fault);

#endif
