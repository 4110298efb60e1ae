#include "io/wall_words.h"

#include "io/surface_words.h"
#include "io/word.h"
#include "model/wall.h"

#include <string.h>

typedef struct {
  ps_words *words;
  const ps_units *units;
  polsphere_wall wall;
  ps_fault *fault;
} parser;

static polsphere_status take_number(parser *in, const char *what, double *value) {
  return ps_read_number(ps_take_word(in->words), what, value, in->fault);
}

static polsphere_status take_voltage(parser *in, const char *what, double *value) {
  bool in_millivolts = false;
  PS_TRY(ps_take_voltage(in->words, what, value, &in_millivolts, in->fault));
  return in_millivolts ? ps_convert_millivolts(in->units, what, value, in->fault) : POLSPHERE_OK;
}

static polsphere_status take_face(parser *in) {
  static const char *const faces[] = {"xlo", "xhi", "ylo", "yhi", "zlo", "zhi"};
  const char *word = ps_take_word(in->words);
  for (int k = 0; k < PS_COUNT_OF(faces); k++) {
    in->wall.axis = k / 2;
    in->wall.upper = k % 2 == 1;
    if (strcmp(word, faces[k]) == 0) return POLSPHERE_OK;
  }
  return ps_refuse(in->fault, "a wall's face is '%s'; it must be xlo, xhi, ylo, yhi, zlo or zhi",
                   ps_show(word).text);
}

static ps_surface_words surface_of(parser *in) {
  return (ps_surface_words){in->words, in->units, &in->wall.regulation, &in->wall.chemistry,
                            in->fault};
}

static polsphere_status take_sigma(parser *in) {
  return ps_take_charge_density(surface_of(in), "sigma", &in->wall.sigma);
}

static polsphere_status take_bare(parser *in) {
  in->wall.has_bare = true;
  return ps_take_charge_density(surface_of(in), "bare", &in->wall.bare);
}

static polsphere_status take_zeta(parser *in) {
  in->wall.has_zeta = true;
  return take_voltage(in, "zeta", &in->wall.zeta);
}

static polsphere_status take_regulation(parser *in) { return ps_take_regulation(surface_of(in)); }

static polsphere_status take_regulation_p(parser *in) {
  return ps_take_regulation_p(surface_of(in));
}

static polsphere_status take_acid(parser *in) { return ps_take_groups(surface_of(in), false); }
static polsphere_status take_base(parser *in) { return ps_take_groups(surface_of(in), true); }
static polsphere_status take_stern(parser *in) { return ps_take_stern(surface_of(in)); }

static polsphere_status take_potential(parser *in) {
  in->wall.has_potential = true;
  return take_voltage(in, "potential", &in->wall.potential);
}

static const struct {
  const char *name, *value;
  polsphere_status (*take_value)(parser *);
  bool repeats;
} keywords[] = {
    {"sigma", "s", take_sigma, false},
    {"zeta", "psi", take_zeta, false},
    {"bare", "s", take_bare, false},
    {"regulation", "C", take_regulation, false},
    {"regulation/p", "p", take_regulation_p, false},
    {"acid", "density pK", take_acid, true},
    {"base", "density pK", take_base, true},
    {"stern", "C", take_stern, false},
    {"potential", "psi", take_potential, false},
};

static polsphere_status take_keyword(parser *in, bool *seen) {
  const char *word = ps_take_word(in->words);
  for (int k = 0; k < PS_COUNT_OF(keywords); k++) {
    if (strcmp(word, keywords[k].name) != 0) continue;
    if (seen[k] && !keywords[k].repeats)
      return ps_refuse(in->fault, "%s is given twice for one wall; keep one", word);
    seen[k] = true;
    if (ps_words_left(in->words) > 0) return keywords[k].take_value(in);
    return ps_refuse(in->fault, "%s is missing a value; write '%s %s'", word, word,
                     keywords[k].value);
  }
  return ps_refuse(in->fault,
                   "unknown keyword '%s' for a wall; use sigma, zeta, bare, regulation, "
                   "regulation/p, acid, base, stern or potential",
                   ps_show(word).text);
}

polsphere_status ps_parse_wall(ps_words *words, const char *unit_style, polsphere_wall *wall,
                               ps_fault *fault) {
  parser in = {.words = words, .fault = fault};
  PS_TRY(ps_require_units(unit_style, &in.units, fault));
  PS_TRY(ps_check_words(words, fault));
  if (ps_words_left(words) < 2)
    return ps_refuse(fault, "a wall is missing its %s; write face position eps, as in zlo 0 4",
                     ps_words_left(words) == 1 ? "position" : "face");
  PS_TRY(take_face(&in));
  PS_TRY(take_number(&in, "a wall's position", &in.wall.position));
  PS_TRY(ps_take_permittivity(words, &in.wall.permittivity, fault));
  bool seen[PS_COUNT_OF(keywords)] = {false};
  while (ps_words_left(words) > 0) PS_TRY(take_keyword(&in, seen));
  PS_TRY(ps_check_wall(&in.wall, fault));
  *wall = in.wall;
  return POLSPHERE_OK;
}
