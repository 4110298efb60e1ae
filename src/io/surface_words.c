#include "io/surface_words.h"

#include "io/word.h"

/* A kind of quantity, and what each suffix is in the words' own units. */
typedef struct {
  const char *suffix[4];
  double size[3];
  const char *example;
} measure;

static polsphere_status take_measure(ps_surface_words in, const char *what, const measure *of,
                                     double *value) {
  const char *word = ps_take_word(in.words);
  int unit = -1;
  if (!ps_parse_quantity(in.words, word, of->suffix, value, &unit))
    return ps_refuse(in.fault,
                     "%s is '%s'; it must be a finite number, which may have a unit as in %s", what,
                     ps_show(word).text, of->example);
  if (unit < 0) return POLSPHERE_OK;
  if (in.words->format > 0 && in.words->format < 3)
    return ps_refuse(in.fault, "%s is no unit of format %d; change the file's tag to FORMAT: 3",
                     of->suffix[unit], in.words->format);
  if (!ps_is_physical(in.units))
    return ps_refuse(in.fault,
                     "%s is %g %s, which has no meaning in lj units; give it in reduced units",
                     what, *value, of->suffix[unit]);
  *value *= of->size[unit];
  return POLSPHERE_OK;
}

static double per_square_nanometre(const ps_units *units) {
  return 1 / (100 * units->angstrom * units->angstrom);
}

static polsphere_status take_capacitance(ps_surface_words in, const char *what, double *value) {
  const measure capacitance = {{"F/m2"}, {ps_farad_per_square_metre(in.units)}, "0.05F/m2"};
  return take_measure(in, what, &capacitance, value);
}

polsphere_status ps_take_regulation(ps_surface_words in) {
  return take_capacitance(in, "regulation", in.regulation);
}

polsphere_status ps_take_regulation_p(ps_surface_words in) {
  in.chemistry->has_p = true;
  return ps_read_number(ps_take_word(in.words), "regulation/p", &in.chemistry->p, in.fault);
}

polsphere_status ps_take_groups(ps_surface_words in, bool is_base) {
  if (in.chemistry->group_count == POLSPHERE_MAX_GROUPS)
    return ps_refuse(in.fault,
                     "there are more than %d kinds of acid and base, which is the limit; "
                     "join those of much the same pK",
                     POLSPHERE_MAX_GROUPS);
  polsphere_group *group = &in.chemistry->groups[in.chemistry->group_count++];
  *group = (polsphere_group){.is_base = is_base};
  const measure density = {{"/nm2"}, {per_square_nanometre(in.units)}, "8/nm2"};
  PS_TRY(take_measure(in, is_base ? "the density of base" : "the density of acid", &density,
                      &group->density));
  const char *what = is_base ? "the pK of base" : "the pK of acid";
  if (ps_words_left(in.words) == 0)
    return ps_refuse(in.fault, "%s is missing; give it after the density", what);
  return ps_read_number(ps_take_word(in.words), what, &group->pK, in.fault);
}

/* The struct takes 0 for no Stern layer, which a typed 0 does not mean. */
polsphere_status ps_take_stern(ps_surface_words in) {
  if (ps_same_word(in.words->list[in.words->taken], "inf")) {
    in.words->taken++;
    in.chemistry->stern = 0;
    return POLSPHERE_OK;
  }
  PS_TRY(take_capacitance(in, "stern", &in.chemistry->stern));
  if (in.chemistry->stern != 0) return POLSPHERE_OK;
  return ps_refuse(in.fault, "stern is 0; it must be a positive capacitance, or inf for no layer");
}

polsphere_status ps_take_charge_density(ps_surface_words in, const char *what, double *density) {
  const double electrons = in.units->elementary_charge * per_square_nanometre(in.units);
  const double coulombs = ps_coulomb_per_square_metre(in.units);
  const measure charge = {
      {"/nm2", "C/m2", "mC/m2"}, {electrons, coulombs, 1e-3 * coulombs}, "-2mC/m2 or -0.01/nm2"};
  return take_measure(in, what, &charge, density);
}
