#include "terms/pairs/contacts.h"

typedef struct {
  const ps_plan *plan;
  ps_contact_tables *tables;
  ps_contact_lookup lookup[PS_MAX_GROUPS];

  uint64_t generation;  /* of the plan */
  unsigned edition;     /* of the tables */
  ps_stencil *stencils; /* [rows] */
  struct ps_stenciled {
    ps_identity identity;
    unsigned edition;
    int width;
  } * made_for; /* [rows] */
  int widest[PS_MAX_CLASSES];
} contact_term;

/* Returns false if the slots ran out. */
static bool find_stencils(contact_term *term, const ps_configuration *configuration) {
  const ps_spheres *spheres = configuration->spheres;
  const size_t rows = ps_row_count(configuration->runtime, spheres);
  for (int k = 0; k < PS_MAX_CLASSES; k++) term->widest[k] = 1;
  for (size_t i = 0; i < rows; i++) {
    const ps_identity sphere = {spheres->material[i], spheres->radius[i]};
    struct ps_stenciled *made = &term->made_for[i];
    if (sphere.material < 0) continue;
    if (made->edition != term->tables->edition || !ps_same_identity(made->identity, sphere)) {
      const int family =
          sphere.radius > 0 ? configuration->plan->roles[sphere.material].family : PS_ION_FAMILY;
      const int width = ps_find_stencil(term->tables, family, sphere.radius, &term->stencils[i]);
      if (width == 0) return false;
      *made = (struct ps_stenciled){sphere, term->tables->edition, width};
    }
    int *widest = &term->widest[spheres->size_class[i]];
    if (made->width > *widest) *widest = made->width;
  }
  return true;
}

static polsphere_status reserve_stencils(contact_term *term,
                                         const ps_configuration *configuration) {
  ps_pool *pool = &configuration->runtime->pool;
  const size_t rows = ps_row_count(configuration->runtime, configuration->spheres);
  const size_t bytes_before = pool->bytes;
  PS_RESERVE(pool, term->stencils, rows);
  PS_RESERVE(pool, term->made_for, rows);
  PS_TRY(ps_check_memory(configuration->runtime));
  if (pool->bytes != bytes_before || configuration->plan->generation != term->generation)
    memset(term->made_for, 0, ps_capacity(term->made_for));
  term->generation = configuration->plan->generation;
  return POLSPHERE_OK;
}

/* All but their values, whose precision is that of a pass. */
static void describe_tables(contact_term *term) {
  const ps_contact_tables *tables = term->tables;
  const ps_plan *plan = term->plan;
  for (int group = 0; group < plan->class_count * plan->class_count; group++) {
    const ps_law *law = &plan->laws[group];
    const int degree = law->is_ion[0] || law->is_ion[1] ? 0 : (int)fmax(law->degree - 1, 1);
    term->lookup[group] =
        (ps_contact_lookup){.layout = {degree, plan->design.orders},
                            .axis = tables->solved.axis,
                            .start = tables->start,
                            .slots = tables->slot_count,
                            .stencils = term->stencils,
                            .stencil_width = {term->widest[group / plan->class_count],
                                              term->widest[group % plan->class_count]}};
  }
}

/* Once the radii have moved on by many slots, those that they have left are dropped. */
static polsphere_status renew_tables(contact_term *term, const ps_configuration *configuration) {
  ps_contact_tables *tables = term->tables;
  PS_TRY(reserve_stencils(term, configuration));
  bool fits = find_stencils(term, configuration);
  if (!fits ||
      (tables->slots_at_start > 0 && tables->slot_count > 2 * tables->slots_at_start + 4)) {
    ps_clear_slots(tables);
    fits = find_stencils(term, configuration);
  }
  if (tables->slots_at_start == 0) tables->slots_at_start = tables->slot_count;
  term->edition = tables->edition;
  if (fits) return ps_complete_tables(tables);
  return ps_fail(configuration->runtime->fault, POLSPHERE_OUT_OF_MEMORY,
                 "the radii need tables for more than %d sizes; narrow their spread, or use "
                 "contact no",
                 PS_MAX_SLOTS);
}

static polsphere_status load_contacts(void *state, ps_configuration *configuration) {
  contact_term *term = state;
  term->plan = configuration->plan;
  term->tables = term->plan->contacts;
  configuration->contacts = term->lookup;
  if (!configuration->spheres->are_as_before || term->edition != term->tables->edition)
    PS_TRY(renew_tables(term, configuration));
  describe_tables(term);
  return POLSPHERE_OK;
}

static polsphere_status lend_tables(void *state, ps_buffers *buffers, ps_pass_request request) {
  (void)request;
  contact_term *term = state;
  const ps_contact_tables *tables = term->tables;
  for (int group = 0; group < term->plan->class_count * term->plan->class_count; group++)
    term->lookup[group].values =
        buffers->format.single ? (const void *)tables->single_values : tables->values;
  return POLSPHERE_OK;
}

static bool has_contacts(const ps_plan *plan) { return plan->summary.contact; }

const ps_term ps_term_of_contacts = {sizeof(contact_term), has_contacts, load_contacts,
                                     .apply = lend_tables};
