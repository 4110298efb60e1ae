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

static ps_wall_factors factors_of(const ps_plan *plan, const ps_wall_tables *tables,
                                  const ps_near_wall *at) {
  const double gap = at->gap > 0 ? at->gap : 0;
  const ps_sloped decay = {at->decay, -plan->law.kappa * at->gap_slope * at->decay};
  return ps_find_wall_factors(tables, decay, with_gap(ps_switch_at(&plan->law, 2 * gap), 2),
                              with_gap(ps_field_switch_at(plan, gap), 1));
}

static bool is_within_reach(const loading *load, const ps_near_wall *at) {
  const ps_plan *plan = load->plan;
  const double radius = load->spheres->radius[at->sphere];
  return at->gap * (2 * plan->law.kappa * radius + 1) <
         plan->contacts->solved.axis.near_reach * radius;
}

static void add_contact(loading *load, ps_near_wall *at, const ps_wall_tables *tables,
                        ps_wall_factors factors) {
  int degree = tables->layout.degree;
  while ((size_t)ps_size(degree) > ps_size_of(load->spheres, at->sphere)) degree--;
  ps_gap_place place = ps_place_of_gap(tables->axis, tables->gap_scale * at->gap);
  place.rate *= tables->gap_scale * at->gap_slope;
  load->contacts->list[load->contacts->count++] =
      (ps_wall_contact){at, degree, tables, place, factors, load->numbers};
  load->numbers += ps_wall_entries(tables->layout);
}

/* This may solve for new tables, so it runs on one thread. A point ion has no response. */
static polsphere_status list_contacts(loading *load, ps_near_walls *near) {
  const ps_plan *plan = load->plan;
  for (ps_near_wall *at = near->list; at < near->list + near->count; at++) {
    const int kind = load->spheres->kind[at->sphere];
    const ps_identity sphere = load->spheres->identity[kind];
    const bool touches = is_within_reach(load, at);
    if (sphere.radius == 0 || !(touches || at->profile)) continue;
    ps_wall_tables *tables = &load->contacts->tables[kind * plan->walls->count + at->wall];
    if (tables->count == 0)
      PS_TRY(ps_find_wall_tables(plan->contacts, plan->roles[sphere.material].family, sphere.radius,
                                 at->wall, tables));
    const ps_wall_factors factors = factors_of(plan, tables, at);
    if (touches) add_contact(load, at, tables, factors);
    if (!at->profile) continue;
    const ps_sloped lone = ps_lone_wall_energy(tables, factors);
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
    ps_read_wall_tables(contact->tables, contact->degree, contact->place, contact->factors, values,
                        slopes);
    if (!at->profile) continue;
    at->energy += values[PS_WALL_ENERGY];
    at->energy_slope += slopes[PS_WALL_ENERGY];
    for (int n = 0; n <= contact->degree; n++) {
      at->profile[n] += values[PS_WALL_SOURCE + n];
      at->profile_slope[n] += slopes[PS_WALL_SOURCE + n];
    }
  }
}

polsphere_status ps_find_wall_contacts(ps_runtime *runtime, const ps_plan *plan,
                                       const ps_spheres *spheres, ps_near_walls *near,
                                       ps_wall_contacts *contacts) {
  loading load = {plan, spheres, contacts, 0};
  contacts->count = 0;
  PS_RESERVE(&runtime->pool, contacts->list, near->count);
  const size_t tables = spheres->kind_count * (size_t)plan->walls->count;
  PS_RESERVE(&runtime->pool, contacts->tables, tables);
  PS_TRY(ps_check_memory(runtime));
  for (size_t k = 0; k < tables; k++) contacts->tables[k].count = 0;
  PS_TRY(list_contacts(&load, near));
  PS_RESERVE(&runtime->pool, contacts->values, load.numbers);
  PS_RESERVE(&runtime->pool, contacts->slopes, load.numbers);
  PS_TRY(ps_check_memory(runtime));
  ps_for_each(runtime, contacts->count, read_tables, &load);
  return POLSPHERE_OK;
}
