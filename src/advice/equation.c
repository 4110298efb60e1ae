#include "advice/equation.h"

#include "terms/nonlinear/planning.h"

#include <string.h>

/* Adds to a list, which ends in dots once it is long. */
static void append(ps_phrase *list, const char *item) {
  if (strstr(list->text, "...")) return;
  *list = ps_say("%s%s%s", list->text, *list->text ? ", " : "",
                 strlen(list->text) < sizeof list->text / 2 ? item : "...");
}

/* A host does without contacts where bonds scale some pair. */
static bool host_forbids_contacts(const ps_consultation *on) {
  return on->plan->settings.contact == POLSPHERE_CONTACT_NO &&
         on->context->style->settings.contact != POLSPHERE_CONTACT_NO;
}

/* The keywords that keep every pair linear. */
static ps_phrase hindering_keywords(const ps_consultation *on) {
  const polsphere_settings *settings = &on->plan->settings;
  ps_phrase list = {""};
  if (settings->nonlinear == POLSPHERE_NONLINEAR_NO) append(&list, "nonlinear no");
  if (settings->order != POLSPHERE_ORDER_INF)
    append(&list, ps_say("order %d", settings->order).text);
  if (settings->contact == POLSPHERE_CONTACT_NO)
    append(&list,
           host_forbids_contacts(on) ? "special_bonds weights between 0 and 1" : "contact no");
  if (settings->nmax != POLSPHERE_NMAX_AUTO && settings->contact != POLSPHERE_CONTACT_YES &&
      settings->nonlinear != POLSPHERE_NONLINEAR_YES)
    append(&list, ps_say("nmax %d", settings->nmax).text);
  return list;
}

static ps_phrase surfaces_left_linear(const ps_consultation *on) {
  const ps_plan *plan = on->plan;
  ps_phrase list = {""};
  for (int k = 0; k < ps_surface_count(plan); k++) {
    const int wall = k - plan->material_count;
    const int species = wall < 0 ? plan->surfaces.species[k] : plan->surfaces.wall_species[wall];
    if (species == PS_LEFT_LINEAR)
      append(&list, ps_name_surface(on, k).text);
    else if (wall < 0 && ps_takes_sphere_charge(&plan->materials[k]))
      append(&list, ps_say("%s where it has a charge", ps_name_surface(on, k).text).text);
  }
  return list;
}

static void log_equation(const ps_consultation *on) {
  ps_notes *notes = &on->adviser->notes;
  const ps_phrase keywords = hindering_keywords(on);
  if (!on->plan->summary.nonlinear) {
    ps_log(notes, "all pairs stay linear%s%s", *keywords.text ? ", under " : "", keywords.text);
    return;
  }
  const ps_phrase linear = surfaces_left_linear(on);
  ps_log(notes, "pairs follow the nonlinear Poisson-Boltzmann equation%s%s%s",
         *linear.text ? ", but those with " : "", linear.text, *linear.text ? " stay linear" : "");
}

static void doubt_bonds(const ps_consultation *on) {
  const polsphere_settings *typed = &on->context->style->settings;
  if (host_forbids_contacts(on) && ps_allows_contacts(typed) &&
      typed->nonlinear == POLSPHERE_NONLINEAR_AUTO && ps_raises(on, PS_OBSTACLE))
    ps_warn(
        &on->adviser->notes,
        "special_bonds scales some pair, which rules out solved pairs, so all pairs stay linear; "
        "use weights of 0 and 1, or give nonlinear no to accept that");
}

static void doubt_obstacle(const ps_consultation *on) {
  const ps_surfaces *surfaces = &on->plan->surfaces;
  if (surfaces->obstacle == PS_NO_OBSTACLE || !ps_raises(on, PS_OBSTACLE)) return;
  const bool are_many = surfaces->obstacle == PS_TOO_MANY;
  char reason[256];
  ps_describe_obstacle(on->plan, reason, sizeof reason);
  ps_warn(&on->adviser->notes,
          "%s %s, so %s pairs stay linear; %s, or give nonlinear no to accept that",
          are_many ? "the surfaces" : ps_name_surface(on, surfaces->hindered).text, reason,
          are_many ? "all" : "its",
          are_many                               ? "use fewer values of zeta, eps and radius"
          : surfaces->obstacle == PS_TOO_CHARGED ? "check its charge and units"
                                                 : "check the salt and the radius");
}

void ps_advise_on_equation(const ps_consultation *on) {
  if (!ps_has_salt(&on->plan->settings) || !ps_has_real_surface(on->plan)) return;
  const int first = on->adviser->notes.count;
  log_equation(on);
  ps_drop_if_repeated(&on->adviser->notes, first, &on->adviser->logged_equation);
  doubt_bonds(on);
  doubt_obstacle(on);
}

static bool is_patterned(const ps_plan *plan, int surface) {
  return !ps_wall_of_surface(plan, surface) &&
         (ps_has_pattern(&plan->materials[surface]) || plan->materials[surface].has_dipole);
}

ps_phrase ps_cure_for_linear_pair(const ps_consultation *on, int first, int second) {
  const ps_plan *plan = on->plan;
  if (is_patterned(plan, first) || is_patterned(plan, second))
    return ps_say("a pattern has no nonlinear model, so trust only wider gaps");
  if (plan->surfaces.obstacle != PS_NO_OBSTACLE) return ps_say("trust only wider gaps");
  const ps_phrase keywords = hindering_keywords(on);
  const bool are_real = ps_is_real_surface(plan, first) && ps_is_real_surface(plan, second);
  return ps_say("to follow the nonlinear equation, %s%s%s%s",
                are_real ? "" : "give every charged surface by zeta or bare",
                !are_real && *keywords.text ? ", and " : "", *keywords.text ? "remove " : "",
                keywords.text);
}
