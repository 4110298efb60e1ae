#include "io/encoding.h"

#include "base/text.h"
#include "io/word.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  size_t width; /* bytes in a code unit */
  bool big_endian;
} encoding;

static uint32_t code_unit(const unsigned char *bytes, encoding form) {
  uint32_t unit = 0;
  for (size_t k = 0; k < form.width; k++)
    unit = unit << 8 | bytes[form.big_endian ? k : form.width - 1 - k];
  return unit;
}

/* A wide encoding shows in the first character: a byte-order mark, or ASCII padded with zeros. */
static encoding detect(const unsigned char *bytes, size_t size) {
  static const encoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};
  for (int k = 0; k < PS_COUNT_OF(wide); k++) {
    const uint32_t first = size >= wide[k].width ? code_unit(bytes, wide[k]) : 0;
    if (first == 0xFEFF || (first > 0 && first < 0x80)) return wide[k];
  }
  return (encoding){1, false};
}

static char *put_utf8(char *out, uint32_t code) {
  static const uint32_t lead[] = {0x00, 0xC0, 0xE0, 0xF0};
  if (code > 0x10FFFF) code = '?';
  const int following = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  *out++ = (char)(lead[following] | code >> 6 * following);
  for (int k = following - 1; k >= 0; k--) *out++ = (char)(0x80 | (code >> 6 * k & 0x3F));
  return out;
}

/* Returns the end of the output. */
static char *transcode(const unsigned char *bytes, size_t size, encoding form, char *out) {
  if (form.width == 1) return (char *)memcpy(out, bytes, size) + size;
  for (size_t at = 0; at < size; at += form.width) {
    uint32_t code = code_unit(bytes + at, form);
    if (code >> 10 == 0xD800 >> 10 && at + form.width < size) {
      const uint32_t low = code_unit(bytes + at + form.width, form);
      if (low >> 10 == 0xDC00 >> 10) {
        code = 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
        at += form.width;
      }
    }
    out = put_utf8(out, code);
  }
  return out;
}

typedef struct {
  const char *from;
  char to; /* 0 drops it */
} replacement;

static const replacement in_any_text[] = {
    {"\r\n", '\n'},
    {"\r", '\n'},
    {"\x1A", ' '},          /* the end-of-file mark of DOS */
    {"\xEF\xBB\xBF", 0},    /* byte-order mark, also where files were joined */
    {"\xE2\x80\x8B", 0},    /* zero-width space */
    {"\xC2\xA0", ' '},      /* no-break space */
    {"\xE2\x80\xAF", ' '},  /* narrow no-break space */
    {"\xE2\x88\x92", '-'},  /* minus sign */
    {"\xE2\x80\x9C", '"'},  /* opening quote */
    {"\xE2\x80\x9D", '"'},  /* closing quote */
    {"\xE2\x80\xA8", '\n'}, /* line separator */
    {NULL, 0},
};

/* Names may hold these. LAMMPS drops the first byte of a character that it does not know. */
static const replacement in_values[] = {
    {"\xE2\x80\x89", ' '}, /* thin space */
    {"\xE2\x80\x93", '-'},
    {"\x80\x93", '-'}, /* en dash */
    {"\xC2\xB5", 'u'},
    {"\xB5", 'u'}, /* micro sign */
    {"\xCE\xBC", 'u'},
    {"\xBC", 'u'}, /* Greek mu */
    {NULL, 0},
};

static const replacement *replacement_at(const replacement *table, const char *text) {
  if (*text >= ' ' && *text <= '~') return NULL;
  for (; table->from; table++)
    if (ps_starts_with(text, table->from)) return table;
  return NULL;
}

static void replace(const replacement *table, char *text) {
  char *out = text;
  while (*text) {
    const replacement *found = replacement_at(table, text);
    if (found) {
      text += strlen(found->from);
      if (found->to) *out++ = found->to;
      continue;
    }
    size_t length = ps_character_length(text);
    do *out++ = *text++;
    while (length-- > 1);
  }
  *out = '\0';
}

const char *ps_as_typed(const char *word, ps_plain_word *room) {
  const size_t size = strlen(word) + 1;
  if (size > sizeof room->text) return word;
  char *text = memcpy(room->text, word, size);
  replace(in_any_text, text);
  replace(in_values, text);
  text += strspn(text, PS_BLANKS);
  for (size_t end = strlen(text); end > 0 && strchr(PS_BLANKS, text[end - 1]); end--)
    text[end - 1] = '\0';
  return text;
}

static int count_lines(const char *text) {
  int lines = 1;
  for (; *text; text++) lines += *text == '\n';
  return lines;
}

polsphere_status ps_decode(const unsigned char *bytes, size_t size, char **text, ps_fault *fault) {
  const encoding form = detect(bytes, size);
  if (size % form.width != 0)
    return ps_refuse(fault, "this UTF-%zu text ends within a character; save it again as UTF-8",
                     8 * form.width);
  /* Two bytes of UTF-16 take up to three in UTF-8. */
  *text = malloc(size + (form.width == 2 ? size / 2 : 0) + 1);
  if (!*text) return ps_fail(fault, POLSPHERE_OUT_OF_MEMORY, "no memory for %zu bytes", size);
  char *end = transcode(bytes, size, form, *text);
  *end = '\0';
  const bool binary = *text + strlen(*text) != end;
  replace(in_any_text, *text);
  if (!binary) return POLSPHERE_OK;
  return ps_refuse(fault,
                   "line %d holds a zero byte, so the file is compressed, binary or damaged; give "
                   "plain text",
                   count_lines(*text));
}
