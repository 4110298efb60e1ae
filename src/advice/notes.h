/* The texts that a call leaves for its host to print. */
#ifndef PS_NOTES_H
#define PS_NOTES_H

#include "base/fault.h"

#include <stdint.h>

typedef struct {
  ps_fault *fault; /* takes a lack of memory */
  polsphere_note *list;
  int count, room;
} ps_notes;

void ps_add_note(ps_notes *notes, bool is_warning, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#define ps_warn(notes, ...) ps_add_note(notes, true, __VA_ARGS__)
#define ps_log(notes, ...) ps_add_note(notes, false, __VA_ARGS__)

/* Takes back the notes from `first` on if they are those of the last time, whose hash is kept. */
void ps_drop_if_repeated(ps_notes *notes, int first, uint64_t *last_time);

void ps_free_notes(ps_notes *notes);

/* A part of a note. Its text lasts to the end of the statement that makes it. */
typedef struct {
  char text[200];
} ps_phrase;

ps_phrase ps_say(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Two digits, with no exponent for hundreds and none for mere rounding. */
static inline ps_phrase ps_percent(double share) {
  return ps_say(share < 0.1 ? "%.2g%%" : "%.0f%%", share < 1e-12 ? 0 : 100 * share);
}

#endif
