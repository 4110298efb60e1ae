#include "io/material_file.h"

#include "io/word.h"
#include "model/material.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Room for every cap and every other keyword. */
enum { MAX_WORDS = 7 * PS_MAX_CAPS + 4 * POLSPHERE_MAX_GROUPS + 48 };

typedef struct {
  ps_text_file *file;
  ps_fault *fault;
  const ps_units *units, *of_run; /* the first is NULL without a tag */
  int format;                     /* 0 without a tag */
  bool past_first_line, past_header;
  int count; /* words of the current entry */
  const char *words[MAX_WORDS];
  int lines[MAX_WORDS];
  int line;                              /* where a failure lies */
  polsphere_cap spare_caps[PS_MAX_CAPS]; /* for entries that are only checked */
  char names[400];                       /* to offer in place of an unknown one */
} scanner;

/* ---- Tags ---- */

typedef struct {
  char value[32];
  bool in_capitals;
} tag;

/* Finds "NAME: value", in any case and with any spacing. */
static bool find_tag(const char *line, const char *name, tag *found) {
  for (const char *at = line; *at; at++) {
    if (!ps_starts_with(at, name) || (at > line && ps_is_letter(at[-1]))) continue;
    const char *value = at + strlen(name);
    value += strspn(value, PS_BLANKS);
    if (*value++ != ':') continue;
    value += strspn(value, PS_BLANKS);
    snprintf(found->value, sizeof found->value, "%.*s", (int)strcspn(value, PS_BLANKS ",;"), value);
    found->in_capitals = strncmp(at, name, strlen(name)) == 0;
    return true;
  }
  return false;
}

/* Tags belong on the first line. One that has slipped down or lost its capitals still counts if its
 * value is plausible, since to ignore it would give wrong numbers; otherwise it is prose. */
static bool is_certain(const scanner *in, const tag *found) {
  return found->in_capitals && !in->past_first_line;
}

static polsphere_status read_format(scanner *in, const char *line) {
  tag format;
  if (!find_tag(line, "FORMAT", &format)) return POLSPHERE_OK;
  if (strlen(format.value) == 1 && strchr("123", format.value[0])) {
    if (in->format == 0 && !in->past_header) in->format = format.value[0] - '0';
    return POLSPHERE_OK;
  }
  if (!is_certain(in, &format) && !ps_is_digit(format.value[0])) return POLSPHERE_OK;
  return ps_refuse(in->fault,
                   "FORMAT is '%s', and polsphere " POLSPHERE_VERSION
                   " reads formats 1 to 3; correct the tag or use a newer release",
                   ps_show(format.value).text);
}

static polsphere_status read_units(scanner *in, const char *line) {
  tag style;
  if (!find_tag(line, "UNITS", &style)) return POLSPHERE_OK;
  const ps_units *units = ps_find_units(style.value);
  if (!units && is_certain(in, &style))
    return ps_refuse(in->fault, "UNITS is '%s'; it must be " PS_UNIT_NAMES,
                     ps_show(style.value).text);
  if (!units || units == in->units) return POLSPHERE_OK;
  if (in->units || in->past_header)
    return ps_refuse(in->fault,
                     "'UNITS: %s' comes after a material or another tag; a file has one unit "
                     "style, named on its first line",
                     units->name);
  in->units = units;
  return POLSPHERE_OK;
}

static polsphere_status read_tags(scanner *in, const char *comment) {
  PS_TRY(read_format(in, comment));
  return read_units(in, comment);
}

/* A line of tags needs no #. */
static bool starts_with_tag(const char *line) {
  return ps_starts_with(line, "UNITS:") || ps_starts_with(line, "FORMAT:") ||
         ps_starts_with(line, "DATE:");
}

/* ---- Words ---- */

static polsphere_status add_word(scanner *in, const char *word) {
  if (in->count == MAX_WORDS)
    return ps_refuse(in->fault, "the material has more than %d words; the limit is %d caps",
                     MAX_WORDS, PS_MAX_CAPS);
  in->lines[in->count] = in->line;
  in->words[in->count++] = word;
  return POLSPHERE_OK;
}

/* Cuts a line into words, and leaves the cursor on its comment, if any. */
static polsphere_status split(scanner *in, char **cursor, bool *continued) {
  *continued = false;
  for (char *at = *cursor;;) {
    const char mark = *at;
    if (mark == '\0' || mark == '#') {
      *cursor = mark ? at + 1 : at;
      *at = '\0';
      return POLSPHERE_OK;
    }
    if (mark == '&' || strchr(PS_BLANKS, mark)) {
      *continued |= mark == '&';
      *at++ = '\0';
    } else if (*continued) {
      return ps_refuse(in->fault, "text follows &; end the line there, or quote a name with an &");
    } else if (mark == '"' || mark == '\'') {
      char *end = strchr(at + 1, mark);
      if (!end) return ps_refuse(in->fault, "a quote is not closed; add the closing %c", mark);
      PS_TRY(add_word(in, at + 1));
      *end = '\0';
      at = end + 1;
    } else {
      PS_TRY(add_word(in, at));
      at += strcspn(at, PS_BLANKS "#&");
    }
  }
}

/* Gathers the words of the next entry; there are none at the end of the file. */
static polsphere_status next_entry(scanner *in) {
  in->count = 0;
  for (char *line = ps_next_line(in->file); line; line = ps_next_line(in->file)) {
    line += strspn(line, PS_BLANKS);
    if (!*line) continue;
    in->line = in->file->line;
    const bool has_words = *line != '#' && !starts_with_tag(line);
    bool continued = true;
    if (has_words) PS_TRY(split(in, &line, &continued));
    if (!has_words || !in->past_first_line) PS_TRY(read_tags(in, line));
    in->past_first_line = true;
    in->past_header |= has_words;
    if (!continued) return POLSPHERE_OK;
  }
  if (in->count == 0) return POLSPHERE_OK;
  in->line = in->lines[in->count - 1];
  return ps_refuse(in->fault, "the file ends after &; add the rest of the material, or remove &");
}

/* ---- Entries ---- */

static polsphere_status parse_entry(scanner *in, polsphere_cap *caps, ps_description *description) {
  const char *name = in->words[0];
  in->line = in->lines[0];
  /* A file without a tag may be older than a keyword that it uses as a name. */
  if (ps_is_keyword(name, in->format > 0 ? in->format : 1))
    return ps_refuse(in->fault,
                     "the keyword %s cannot name a material; to continue one, end the line before "
                     "with &",
                     name);
  if (strcmp(name, "NULL") == 0 || (in->count > 1 && strcmp(in->words[1], "NULL") == 0))
    return ps_refuse(in->fault, "NULL has no place in a material file; write it in pair_coeff, in "
                                "place of a material's name");
  ps_words words = {.list = in->words, .count = in->count, .taken = 1, .format = in->format};
  const polsphere_status status = ps_parse_description(&words, in->units ? in->units : in->of_run,
                                                       caps, description, in->fault);
  in->line = in->lines[words.taken - 1];
  return status;
}

static void note_name(scanner *in, const char *name) {
  const size_t used = strlen(in->names);
  if (strstr(in->names, ", ...")) return;
  const bool fits = used + sizeof(ps_shown) + sizeof ", , ..." <= sizeof in->names;
  snprintf(in->names + used, sizeof in->names - used, "%s%s", used ? ", " : "",
           fits ? ps_show(name).text : "...");
}

static polsphere_status visit_entry(scanner *in, const char *name, polsphere_cap *caps,
                                    ps_entry *entry) {
  note_name(in, in->words[0]);
  if (strcmp(in->words[0], name) != 0) {
    ps_description unwanted;
    return parse_entry(in, in->spare_caps, &unwanted);
  }
  in->line = in->lines[0];
  if (entry->line > 0)
    return ps_refuse(in->fault, "the material '%s' is also on line %d; rename or remove one",
                     ps_show(name).text, entry->line);
  entry->line = in->line;
  entry->units = in->units;
  return parse_entry(in, caps, &entry->description);
}

static polsphere_status scan(scanner *in, const char *name, polsphere_cap *caps, ps_entry *entry) {
  PS_TRY(next_entry(in));
  if (in->count == 0)
    return ps_refuse(in->fault, "the file ends with no material; write each as 'name eps "
                                "[keyword value ...]'");
  while (in->count > 0) {
    PS_TRY(visit_entry(in, name, caps, entry));
    PS_TRY(next_entry(in));
  }
  if (entry->line > 0) return POLSPHERE_OK;
  in->line = 0;
  return ps_refuse(in->fault, "there is no material '%s'; the file has %s", ps_show(name).text,
                   in->names);
}

polsphere_status ps_find_entry(ps_text_file *file, const char *name, const ps_units *of_run,
                               polsphere_cap *caps, ps_entry *entry, ps_fault *fault) {
  *entry = (ps_entry){0};
  scanner *in = calloc(1, sizeof *in);
  if (!in) return ps_fail(fault, POLSPHERE_OUT_OF_MEMORY, "no memory to read the materials");
  in->file = file;
  in->of_run = of_run;
  in->fault = fault;
  const polsphere_status status = scan(in, name, caps, entry);
  if (status != POLSPHERE_OK) entry->line = in->line;
  free(in);
  return status;
}
