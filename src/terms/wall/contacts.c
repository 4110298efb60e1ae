#include "terms/wall/contacts.h"

typedef struct {
  const ps_plan *plan;
  const ps_spheres *spheres;
  ps_wall_contacts *contacts;
  size_t numbers;
} loading;

static ps_sloped with_gap(ps_switch cut, double crossings) {
  return (ps_sloped){cut.value, crossings * cut.value * cut.log_slope};
}

static ps_wall_approach approach_of(const loading *load, const ps_near_wall *at) {
  const double gap = fmax(at->gap, 0);
  return (ps_wall_approach){.kappa = load->plan->law.kappa,
                            .radius = load->spheres->radius[at->sphere],
                            .gap = {at->gap, at->gap_slope},
                            .image_cut = with_gap(ps_switch_at(&load->plan->law, 2 * gap), 2),
                            .field_cut = with_gap(ps_field_switch_at(load->plan, gap), 1)};
}

static bool is_within_reach(const loading *load, const ps_near_wall *at) {
  const ps_plan *plan = load->plan;
  return ps_scaled_mirror_gap(plan->law.kappa, load->spheres->radius[at->sphere], at->gap) <
         plan->contacts->solved.axis.near_reach;
}

static void add_contact(loading *load, ps_near_wall *at, const ps_wall_tables *tables) {
  int degree = tables->layout.degree;
  while ((size_t)ps_size(degree) > ps_size_of(load->spheres, at->sphere)) degree--;
  load->contacts->list[load->contacts->count++] =
      (ps_wall_contact){at, degree, *tables, load->numbers};
  load->numbers += ps_wall_entries(tables->layout);
}

/* This may solve for new tables, so it runs on one thread. A point ion has no response. */
static polsphere_status list_contacts(loading *load, ps_near_walls *near) {
  const ps_plan *plan = load->plan;
  ps_wall_tables tables[PS_MAX_WALLS];
  int kind_in_hand[PS_MAX_WALLS] = {-1, -1};
  for (ps_near_wall *at = near->list; at < near->list + near->count; at++) {
    const int kind = load->spheres->kind[at->sphere];
    const ps_identity sphere = load->spheres->identity[kind];
    const bool touches = is_within_reach(load, at);
    if (sphere.radius == 0 || !(touches || at->profile)) continue;
    if (kind != kind_in_hand[at->wall])
      PS_TRY(ps_find_wall_tables(plan->contacts, plan->roles[sphere.material].family, sphere.radius,
                                 at->wall, &tables[at->wall]));
    kind_in_hand[at->wall] = kind;
    if (touches) add_contact(load, at, &tables[at->wall]);
    if (!at->profile) continue;
    const ps_wall_approach approach = approach_of(load, at);
    const ps_sloped lone = ps_lone_wall_energy(&tables[at->wall], &approach);
    at->energy += lone.value;
    at->energy_slope += lone.slope;
  }
  return POLSPHERE_OK;
}

static void read_tables(void *job, ps_slice slice) {
  const loading *load = job;
  for (size_t k = slice.begin; k < slice.end; k++) {
    const ps_wall_contact *contact = &load->contacts->list[k];
    ps_near_wall *at = contact->at;
    double *values = load->contacts->values + contact->start;
    double *slopes = load->contacts->slopes + contact->start;
    const ps_wall_approach approach = approach_of(load, at);
    ps_read_wall_tables(&contact->tables, &approach, values, slopes);
    if (!at->profile) continue;
    at->energy += values[PS_WALL_ENERGY];
    at->energy_slope += slopes[PS_WALL_ENERGY];
    ps_add_scaled((size_t)contact->degree + 1, 1, values + PS_WALL_SOURCE, at->profile);
    ps_add_scaled((size_t)contact->degree + 1, 1, slopes + PS_WALL_SOURCE, at->profile_slope);
  }
}

polsphere_status ps_find_wall_contacts(ps_runtime *runtime, const ps_plan *plan,
                                       const ps_spheres *spheres, ps_near_walls *near,
                                       ps_wall_contacts *contacts) {
  loading load = {plan, spheres, contacts, 0};
  contacts->count = 0;
  PS_RESERVE(&runtime->pool, contacts->list, near->count);
  PS_TRY(ps_check_memory(runtime));
  PS_TRY(list_contacts(&load, near));
  PS_RESERVE(&runtime->pool, contacts->values, load.numbers);
  PS_RESERVE(&runtime->pool, contacts->slopes, load.numbers);
  PS_TRY(ps_check_memory(runtime));
  ps_for_each(runtime, contacts->count, read_tables, &load);
  return POLSPHERE_OK;
}
