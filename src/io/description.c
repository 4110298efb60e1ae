#include "io/description.h"

#include "io/surface_words.h"
#include "io/word.h"
#include "model/material.h"

#include <string.h>

typedef struct {
  ps_words *words;
  polsphere_cap *caps;
  ps_description *description;
  polsphere_material *material;
  ps_fault *fault;
  ps_surface_words surface;
} parser;

static const char *take(parser *in) { return ps_take_word(in->words); }

static polsphere_status take_number(parser *in, const char *what, double *value) {
  return ps_read_number(take(in), what, value, in->fault);
}

static polsphere_status take_vector(parser *in, const char *what, double vector[3]) {
  for (int d = 0; d < 3; d++) PS_TRY(take_number(in, what, &vector[d]));
  return POLSPHERE_OK;
}

static polsphere_status take_radius(parser *in) {
  in->material->has_radius = true;
  return take_number(in, "radius", &in->material->radius);
}

static polsphere_status take_charge(parser *in) {
  in->material->has_charge = true;
  return take_number(in, "charge", &in->material->charge);
}

static polsphere_status take_pqr(parser *in) {
  in->description->pqr = ps_take_path(in->words);
  return POLSPHERE_OK;
}

static polsphere_status take_origin(parser *in) {
  in->description->has_origin = true;
  return take_vector(in, "a coordinate of origin", in->description->origin);
}

static polsphere_status take_charge_of_cap(parser *in, polsphere_cap *cap) {
  const char *word = take(in);
  double value = 0;
  int unit = -1;
  if (!ps_parse_quantity(in->words, word, (const char *[]){"mV", NULL}, &value, &unit))
    return ps_refuse(
        in->fault,
        "the charge of a cap is '%s'; it must be a finite number, or a potential such as -20mV",
        ps_show(word).text);
  *cap = (polsphere_cap){.charge = unit < 0 ? value : 0, .zeta = unit < 0 ? 0 : value};
  if (unit < 0) return POLSPHERE_OK;
  if (in->words->format > 0 && in->words->format < 3)
    return ps_refuse(in->fault,
                     "a cap in mV is no part of format %d; change the file's tag to FORMAT: 3",
                     in->words->format);
  if (!ps_is_physical(in->surface.units))
    return ps_refuse(in->fault, "a cap has %g mV, but lj units have no millivolt; give its charge",
                     value);
  cap->zeta *= ps_millivolt(in->surface.units);
  if (ps_words_left(in->words) >= 4) return POLSPHERE_OK;
  return ps_refuse(in->fault, "cap is missing a value; write 'cap q angle x y z'");
}

static polsphere_status take_cap(parser *in) {
  if (in->material->cap_count == PS_MAX_CAPS)
    return ps_refuse(in->fault, "there are more than %d caps, which is the limit; use a pqr file",
                     PS_MAX_CAPS);
  polsphere_cap *cap = &in->caps[in->material->cap_count++];
  in->material->caps = in->caps;
  PS_TRY(take_charge_of_cap(in, cap));
  PS_TRY(take_number(in, "the angle of a cap", &cap->half_angle));
  return take_vector(in, "a component of a cap's axis", cap->axis);
}

/* With the synonyms that LAMMPS allows. */
static polsphere_status take_dipole(parser *in) {
  static const char *const answers[] = {"no", "yes", "off", "on", "false", "true", "0", "1"};
  const char *word = take(in);
  for (int k = 0; k < PS_COUNT_OF(answers); k++) {
    in->material->has_dipole = k % 2 == 1;
    if (ps_same_word(word, answers[k])) return POLSPHERE_OK;
  }
  return ps_refuse(in->fault, "dipole is '%s'; it must be yes or no", ps_show(word).text);
}

static polsphere_status take_regulation(parser *in) { return ps_take_regulation(in->surface); }
static polsphere_status take_regulation_p(parser *in) { return ps_take_regulation_p(in->surface); }
static polsphere_status take_acid(parser *in) { return ps_take_groups(in->surface, false); }
static polsphere_status take_base(parser *in) { return ps_take_groups(in->surface, true); }
static polsphere_status take_stern(parser *in) { return ps_take_stern(in->surface); }

static polsphere_status take_voltage(parser *in, const char *what, double *value) {
  return ps_take_voltage(in->words, what, value, &in->description->in_millivolts, in->fault);
}

static polsphere_status take_potential(parser *in) {
  in->material->has_potential = true;
  return take_voltage(in, "potential", &in->material->potential);
}

static polsphere_status take_zeta(parser *in) {
  in->material->has_zeta = true;
  return take_voltage(in, "zeta", &in->material->zeta);
}

static polsphere_status take_bare(parser *in) {
  in->material->has_bare = true;
  return take_number(in, "bare", &in->material->bare);
}

static polsphere_status take_shell(parser *in) {
  PS_TRY(take_number(in, "the thickness of shell", &in->material->shell_thickness));
  return take_number(in, "the eps of shell", &in->material->shell_permittivity);
}

static polsphere_status take_confine(parser *in) {
  in->material->has_confine = true;
  return take_number(in, "confine", &in->material->confine);
}

/* What a keyword replaces when it amends a material, beside its own value. */
typedef enum { ITSELF, THE_CHARGE, THE_REGULATION, THE_CAPS, TRAITS } trait;

static void forget(polsphere_material *material, trait replaced) {
  polsphere_chemistry *chemistry = &material->chemistry;
  if (replaced == THE_CAPS) material->cap_count = 0;
  if (replaced == THE_REGULATION) {
    material->regulation = chemistry->p = 0;
    chemistry->has_p = false;
  }
  if (replaced != THE_CHARGE) return;
  material->has_charge = material->has_potential = material->has_zeta = material->has_bare = false;
  material->charge = material->potential = material->zeta = material->bare = 0;
  chemistry->group_count = 0;
}

static const struct {
  const char *name;
  const char *values;
  int value_count;
  bool repeats;
  int format; /* the first that has it */
  trait replaces;
  polsphere_status (*take_values)(parser *);
} keywords[] = {
    {"radius", "a", 1, false, 1, ITSELF, take_radius},
    {"charge", "q", 1, false, 1, THE_CHARGE, take_charge},
    {"pqr", "file", 1, false, 1, ITSELF, take_pqr},
    {"origin", "x y z", 3, false, 1, ITSELF, take_origin},
    {"cap", "q angle x y z", 5, true, 1, THE_CAPS, take_cap},
    {"dipole", "yes/no", 1, false, 1, ITSELF, take_dipole},
    {"regulation", "C", 1, false, 1, THE_REGULATION, take_regulation},
    {"potential", "psi", 1, false, 1, THE_CHARGE, take_potential},
    {"zeta", "psi", 1, false, 2, THE_CHARGE, take_zeta},
    {"bare", "q", 1, false, 2, THE_CHARGE, take_bare},
    {"shell", "thickness eps", 2, false, 2, ITSELF, take_shell},
    {"confine", "depth", 1, false, 2, ITSELF, take_confine},
    {"regulation/p", "p", 1, false, 3, THE_REGULATION, take_regulation_p},
    {"acid", "density pK", 2, true, 3, THE_CHARGE, take_acid},
    {"base", "density pK", 2, true, 3, THE_CHARGE, take_base},
    {"stern", "C", 1, false, 3, ITSELF, take_stern},
};

static int find_keyword(const char *word) {
  for (int k = 0; k < PS_COUNT_OF(keywords); k++)
    if (strcmp(word, keywords[k].name) == 0) return k;
  return -1;
}

bool ps_is_keyword(const char *word, int format) {
  const int k = find_keyword(word);
  return k >= 0 && keywords[k].format <= format;
}

static polsphere_status take_keyword(parser *in, bool *seen, bool *replaced) {
  const char *word = take(in);
  const int k = find_keyword(word);
  if (k < 0)
    return ps_refuse(
        in->fault,
        "unknown keyword '%s'; use radius, charge, pqr, origin, cap, dipole, "
        "regulation, regulation/p, potential, zeta, bare, acid, base, stern, shell or confine",
        ps_show(word).text);
  if (in->words->format > 0 && keywords[k].format > in->words->format)
    return ps_refuse(in->fault,
                     "%s is no keyword of format %d; change the file's tag to FORMAT: %d", word,
                     in->words->format, keywords[k].format);
  if (seen[k] && !keywords[k].repeats)
    return ps_refuse(in->fault, "%s is given twice; keep one", word);
  if (!replaced[keywords[k].replaces]) forget(in->material, keywords[k].replaces);
  seen[k] = replaced[keywords[k].replaces] = true;
  if (ps_words_left(in->words) < keywords[k].value_count)
    return ps_refuse(in->fault, "%s is missing a value; write '%s %s'", word, word,
                     keywords[k].values);
  return keywords[k].take_values(in);
}

static polsphere_status take_keywords(ps_words *words, const ps_units *units, polsphere_cap *caps,
                                      ps_description *description, ps_fault *fault) {
  polsphere_material *material = &description->material;
  parser in = {words,    caps,  description,
               material, fault, {words, units, &material->regulation, &material->chemistry, fault}};
  bool seen[PS_COUNT_OF(keywords)] = {false};
  bool replaced[TRAITS] = {false};
  while (ps_words_left(words) > 0) PS_TRY(take_keyword(&in, seen, replaced));
  if (material->chemistry.group_count == 0 && !seen[find_keyword("stern")])
    material->chemistry.stern = 0;
  description->bare_potential = words->bare_potential;
  if (description->has_origin && !description->pqr)
    return ps_refuse(fault, "origin places the charges of a pqr file; add pqr or remove origin");
  return POLSPHERE_OK;
}

polsphere_status ps_parse_description(ps_words *words, const ps_units *units, polsphere_cap *caps,
                                      ps_description *description, ps_fault *fault) {
  *description = (ps_description){0};
  PS_TRY(ps_take_permittivity(words, &description->material.permittivity, fault));
  return take_keywords(words, units, caps, description, fault);
}

polsphere_status ps_amend_description(ps_words *words, const ps_units *units, polsphere_cap *caps,
                                      ps_description *description, ps_fault *fault) {
  if (ps_words_left(words) > 0 && strcmp(words->list[words->taken], "eps") == 0) {
    words->taken++;
    PS_TRY(ps_take_permittivity(words, &description->material.permittivity, fault));
  }
  return take_keywords(words, units, caps, description, fault);
}
