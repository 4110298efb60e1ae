#include "base/text.h"

#include "polsphere.h"

size_t ps_character_length(const char *text) {
  const unsigned char *bytes = (const unsigned char *)text;
  if (bytes[0] < 0x80) return bytes[0] != 0;
  if (bytes[0] < 0xC2 || bytes[0] > 0xF4) return 0;
  const size_t length = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
  unsigned code = bytes[0] & 0x7FU >> length;
  for (size_t k = 1; k < length; k++) {
    if ((bytes[k] & 0xC0) != 0x80) return 0;
    code = code << 6 | (bytes[k] & 0x3F);
  }
  const bool too_long = code < (length == 4 ? 0x10000U : length == 3 ? 0x800U : 0);
  const bool is_surrogate = code >= 0xD800 && code < 0xE000;
  return too_long || is_surrogate || code > 0x10FFFF ? 0 : length;
}

void polsphere_mend_text(char *text) {
  while (text && *text) {
    if (ps_character_length(text) == 0) *text = '?';
    text += ps_character_length(text);
  }
}
