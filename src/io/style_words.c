#include "io/style_words.h"

#include "io/word.h"
#include "model/settings.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double default_smooth_share = 0.2;

typedef struct {
  ps_words *words;
  polsphere_style style;
  bool warm_typed;
  const char *keyword, *value; /* in hand; the value is empty if the words have ended */
  ps_fault *fault;
} parser;

/* ---- Values ---- */

static void take_value_of(parser *in, const char *keyword) {
  in->keyword = keyword;
  in->value = ps_words_left(in->words) > 0 ? ps_take_word(in->words) : "";
}

static bool is(const parser *in, const char *word) { return strcmp(in->value, word) == 0; }

static polsphere_status refuse(const parser *in, const char *allowed) {
  return ps_refuse(in->fault, "%s is %s; it must be %s", in->keyword,
                   *in->value ? ps_show(in->value).text : "missing its value", allowed);
}

/* Its range is left to the check of all settings. */
static polsphere_status read_real(const parser *in, const char *allowed, double *value) {
  return ps_parse_number(in->value, strlen(in->value), value) ? POLSPHERE_OK : refuse(in, allowed);
}

/* The word, unless it is NULL, is allowed beside the range and stands for least - 1. */
static polsphere_status read_whole(const parser *in, int least, int most, const char *word,
                                   int *value) {
  char allowed[64];
  snprintf(allowed, sizeof allowed, "an integer from %d to %d%s%s", least, most,
           word ? ", or " : "", word ? word : "");
  double number = least - 1;
  if (!word || !is(in, word)) {
    PS_TRY(read_real(in, allowed, &number));
    if (number != floor(number) || !ps_within(number, least, most)) return refuse(in, allowed);
  }
  *value = (int)number;
  return POLSPHERE_OK;
}

static polsphere_status read_yes_or_no(const parser *in, bool *value) {
  *value = is(in, "yes");
  return *value || is(in, "no") ? POLSPHERE_OK : refuse(in, "yes or no");
}

/* ---- Keywords ---- */

static polsphere_status read_order(parser *in) {
  return read_whole(in, 1, POLSPHERE_MAX_ORDER, "inf", &in->style.settings.order);
}

static polsphere_status read_nmax(parser *in) {
  return read_whole(in, 0, POLSPHERE_MAX_NMAX, "auto", &in->style.settings.nmax);
}

/* Gives 0 for auto, 1 for yes and 2 for no, as the settings' enums have them. */
static polsphere_status read_choice(const parser *in, int *choice) {
  *choice = is(in, "yes") ? 1 : is(in, "no") ? 2 : 0;
  return *choice > 0 || is(in, "auto") ? POLSPHERE_OK : refuse(in, "yes, no or auto");
}

static polsphere_status read_contact(parser *in) {
  int choice = 0;
  PS_TRY(read_choice(in, &choice));
  in->style.settings.contact = (polsphere_contact)choice;
  return POLSPHERE_OK;
}

static polsphere_status read_nonlinear(parser *in) {
  int choice = 0;
  PS_TRY(read_choice(in, &choice));
  in->style.settings.nonlinear = (polsphere_nonlinear)choice;
  return POLSPHERE_OK;
}

static polsphere_status read_valence(parser *in) {
  in->keyword = "the cations' valence";
  PS_TRY(read_whole(in, 1, POLSPHERE_MAX_VALENCE, NULL, &in->style.settings.valence[0]));
  take_value_of(in, "the anions' valence");
  return read_whole(in, 1, POLSPHERE_MAX_VALENCE, NULL, &in->style.settings.valence[1]);
}

static polsphere_status read_acidity(parser *in) {
  in->style.settings.has_pH = true;
  return read_real(in, "a number such as 7", &in->style.settings.pH);
}

static polsphere_status read_longrange(parser *in) {
  return read_yes_or_no(in, &in->style.settings.longrange);
}

static polsphere_status read_smooth(parser *in) {
  in->style.auto_smooth = false;
  return read_real(in, "a number from 0 to the cutoff", &in->style.settings.smooth);
}

static polsphere_status read_temperature(parser *in) {
  const char *allowed = "a positive number, up to 1e30";
  PS_TRY(read_real(in, allowed, &in->style.temperature));
  return ps_within(in->style.temperature, 1e-30, 1e30) ? POLSPHERE_OK : refuse(in, allowed);
}

static polsphere_status read_efield(parser *in) {
  static const char *const names[] = {"efield's ex", "efield's ey", "efield's ez"};
  in->style.settings.efield = true;
  in->keyword = names[0];
  for (int d = 0; d < 3; d++) {
    if (d > 0) take_value_of(in, names[d]);
    const bool is_variable = strncmp(in->value, "v_", 2) == 0 && in->value[2] != '\0';
    in->style.efield_word[d] = is_variable ? in->words->taken - 1 : 0;
    in->style.efield[d] = 0;
    if (!is_variable)
      PS_TRY(read_real(in, "a finite number, or an equal-style variable as v_name",
                       &in->style.efield[d]));
  }
  return POLSPHERE_OK;
}

static polsphere_status read_maxradius(parser *in) {
  return read_real(in, "a positive finite number", &in->style.settings.maxradius);
}

/* The settings take 0 for off, which a typed 0 does not mean. */
static polsphere_status read_accuracy(parser *in) {
  const char *allowed = "from 1e-8 to 0.1, or off";
  double *accuracy = &in->style.settings.accuracy;
  *accuracy = 0;
  in->style.settings.accuracy_off = is(in, "off");
  if (in->style.settings.accuracy_off) return POLSPHERE_OK;
  PS_TRY(read_real(in, allowed, accuracy));
  return *accuracy != 0 ? POLSPHERE_OK : refuse(in, allowed);
}

static polsphere_status read_tol(parser *in) {
  return read_real(in, "a number from 1e-15 to below 1", &in->style.settings.tol);
}

static polsphere_status read_maxiter(parser *in) {
  return read_whole(in, 1, POLSPHERE_MAX_SWEEPS, NULL, &in->style.settings.maxiter);
}

static polsphere_status read_warm(parser *in) {
  in->warm_typed = true;
  return read_yes_or_no(in, &in->style.settings.warm);
}

static polsphere_status read_sweeps(parser *in) {
  return read_whole(in, 1, POLSPHERE_MAX_SWEEPS, "off", &in->style.settings.sweeps);
}

static polsphere_status read_precision(parser *in) {
  in->style.settings.mixed = is(in, "mixed");
  return is(in, "mixed") || is(in, "double") ? POLSPHERE_OK : refuse(in, "mixed or double");
}

static polsphere_status read_isa(parser *in) {
  for (polsphere_isa isa = 0; isa < POLSPHERE_ISA_COUNT; isa++) {
    in->style.settings.isa = isa;
    if (is(in, polsphere_isa_name(isa))) return POLSPHERE_OK;
  }
  return refuse(in, "one of auto, portable, avx2, avx512");
}

static polsphere_status read_estimate(parser *in) {
  return read_yes_or_no(in, &in->style.estimate);
}

static const struct {
  const char *name;
  polsphere_status (*read)(parser *);
} keywords[] = {
    {"order", read_order},
    {"nmax", read_nmax},
    {"contact", read_contact},
    {"longrange", read_longrange},
    {"smooth", read_smooth},
    {"temperature", read_temperature},
    {"efield", read_efield},
    {"maxradius", read_maxradius},
    {"accuracy", read_accuracy},
    {"tol", read_tol},
    {"maxiter", read_maxiter},
    {"warm", read_warm},
    {"sweeps", read_sweeps},
    {"precision", read_precision},
    {"isa", read_isa},
    {"estimate", read_estimate},
    {"nonlinear", read_nonlinear},
    {"valence", read_valence},
    {"pH", read_acidity},
};

static polsphere_status take_keyword(parser *in) {
  const char *word = ps_take_word(in->words);
  for (int k = 0; k < PS_COUNT_OF(keywords); k++) {
    if (strcmp(word, keywords[k].name) != 0) continue;
    take_value_of(in, keywords[k].name);
    return keywords[k].read(in);
  }
  return ps_refuse(
      in->fault,
      "unknown pair_style keyword %s; use order, nmax, contact, nonlinear, longrange, smooth, "
      "temperature, valence, pH, efield, maxradius, accuracy, tol, maxiter, warm, sweeps, "
      "precision, isa or estimate",
      ps_show(word).text);
}

/* ---- The whole ---- */

static polsphere_status require_word(const parser *in, const char *what) {
  if (ps_words_left(in->words) > 0) return POLSPHERE_OK;
  return ps_refuse(
      in->fault,
      "pair_style is missing %s; use pair_style polsphere kappa cutoff [keyword value ...]", what);
}

static polsphere_status take_salt(parser *in) {
  static const char *const units[] = {"M", "mM", "uM", "nM", NULL};
  static const double molar[] = {1, 1e-3, 1e-6, 1e-9};
  PS_TRY(require_word(in, "kappa and the cutoff"));
  take_value_of(in, "kappa");
  double number = 0;
  int unit = -1;
  if (!ps_parse_quantity(in->words, in->value, units, &number, &unit) || (unit >= 0 && number < 0))
    return refuse(
        in, "a finite number, 0 or more, or a concentration such as 0.15M, 10mM, 5uM or 20nM");
  if (unit < 0)
    in->style.settings.kappa = number;
  else
    in->style.molar = number * molar[unit];
  return POLSPHERE_OK;
}

static polsphere_status take_cutoff(parser *in) {
  polsphere_settings *settings = &in->style.settings;
  PS_TRY(require_word(in, "the cutoff"));
  take_value_of(in, "cutoff");
  in->style.auto_cutoff = is(in, "auto");
  if (in->style.auto_cutoff || is(in, "inf")) return POLSPHERE_OK;
  PS_TRY(read_real(in, "a positive finite number, or auto", &settings->cutoff));
  settings->smooth = default_smooth_share * settings->cutoff;
  return POLSPHERE_OK;
}

static polsphere_status read_environment(parser *in) {
  in->keyword = "the environment variable POLSPHERE_ISA";
  in->value = getenv("POLSPHERE_ISA");
  return in->value && *in->value ? read_isa(in) : POLSPHERE_OK;
}

/* The settings cannot tell a typed warm yes from the default. */
static polsphere_status check_warm(const parser *in) {
  const int order = in->style.settings.order;
  if (!in->warm_typed || !in->style.settings.warm || order == POLSPHERE_ORDER_INF)
    return POLSPHERE_OK;
  return ps_refuse(in->fault,
                   "order %d has no history, so it cannot take warm yes; for %d terms from a warm "
                   "start, use sweeps %d in place of order %d",
                   order, order, order, order);
}

polsphere_status ps_parse_style(ps_words *words, polsphere_style *style, ps_fault *fault) {
  parser in = {
      .words = words,
      .style = {.settings = polsphere_default_settings(), .auto_smooth = true, .estimate = true},
      .fault = fault};
  PS_TRY(ps_check_words(words, fault));
  PS_TRY(take_salt(&in));
  PS_TRY(take_cutoff(&in));
  PS_TRY(read_environment(&in));
  while (ps_words_left(words) > 0) PS_TRY(take_keyword(&in));
  PS_TRY(check_warm(&in));
  PS_TRY(ps_check_settings(&in.style.settings, fault));
  *style = in.style;
  return POLSPHERE_OK;
}
