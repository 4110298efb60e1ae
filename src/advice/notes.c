#include "advice/notes.h"

#include "base/hash.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static bool make_room(ps_notes *notes) {
  if (notes->count < notes->room) return true;
  const int room = 2 * notes->room + 4;
  polsphere_note *list = realloc(notes->list, (size_t)room * sizeof *list);
  if (!list) {
    ps_fail(notes->fault, POLSPHERE_OUT_OF_MEMORY, "no memory for %d notes", room);
    return false;
  }
  notes->list = list;
  notes->room = room;
  return true;
}

void ps_add_note(ps_notes *notes, bool is_warning, const char *format, ...) {
  if (!make_room(notes)) return;
  polsphere_note *note = &notes->list[notes->count++];
  note->is_warning = is_warning;
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(note->text, sizeof note->text, format, arguments);
  va_end(arguments);
}

void ps_drop_if_repeated(ps_notes *notes, int first, uint64_t *last_time) {
  uint64_t hash = PS_FIRST_HASH;
  for (int k = first; k < notes->count; k++)
    hash = ps_hash_in(hash, notes->list[k].text, strlen(notes->list[k].text));
  if (hash == *last_time) notes->count = first;
  *last_time = hash;
}

void ps_free_notes(ps_notes *notes) { free(notes->list); }

ps_phrase ps_say(const char *format, ...) {
  ps_phrase phrase;
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(phrase.text, sizeof phrase.text, format, arguments);
  va_end(arguments);
  return phrase;
}
