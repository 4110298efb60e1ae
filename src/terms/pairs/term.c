#include "terms/pairs/term.h"

static size_t scratch_bytes(const ps_spheres *spheres) {
  return (size_t)ps_scratch_lanes(spheres->degree) * PS_WIDEST_VECTOR;
}

static polsphere_status load_pairs(void *state, ps_configuration *configuration) {
  ps_pair_term *term = state;
  ps_runtime *runtime = configuration->runtime;
  term->configuration = configuration;
  configuration->pairs = term;
  if (!configuration->spheres->listed_as_before)
    PS_TRY(ps_sort_pairs(runtime, configuration->plan, configuration->spheres,
                         configuration->system->pairs, &term->sorted));
  PS_RESERVE(&runtime->pool, term->scratch,
             (size_t)runtime->threads * scratch_bytes(configuration->spheres));
  PS_RESERVE(&runtime->pool, term->thread_gaps, (size_t)runtime->threads);
  PS_RESERVE(&runtime->pool, term->proximity, term->sorted.chunks);
  return ps_check_memory(runtime);
}

static ps_law law_in_units(const ps_plan *plan, const ps_law *law, int of_passes,
                           double length_unit) {
  ps_law scaled = *law;
  for (int side = 0; side < 2; side++)
    scaled.side_degree[side] =
        law->is_ion[side] ? 0 : ps_working_degree(plan, law->side_degree[side], of_passes);
  const int degree = scaled.degree = (int)fmax(scaled.side_degree[0], scaled.side_degree[1]);
  if (scaled.unlimited_degree > degree) scaled.unlimited_degree = degree;
  scaled.kappa *= length_unit;
  scaled.cutoff /= length_unit;
  scaled.smooth /= length_unit;
  scaled.near_gap /= length_unit;
  scaled.largest_depth /= length_unit;
  for (int n = 0; n <= degree; n++) {
    scaled.range[n] /= length_unit;
    scaled.width[n] /= length_unit;
  }
  return scaled;
}

/* A faint image does without its high degrees sooner. A range's width is two decay lengths. */
static void adapt_to_image(const ps_pair_term *term, double length_unit, ps_law *law) {
  law->setback = term->setback / length_unit;
  if (term->setback > 0) law->smooth = 0;
  const int on_mesh = term->configuration->plan->ewald.degree;
  for (int n = law->degree; n > on_mesh && law->width[n] > 0; n--) {
    law->range[n] -= 0.4 * term->faintness * law->width[n];
    if (law->range[n] < law->cutoff && law->unlimited_degree >= n) law->unlimited_degree = n - 1;
  }
  for (int n = law->degree - 1; n > 0; n--) law->range[n] = fmax(law->range[n], law->range[n + 1]);
}

void ps_place_padding_site(const ps_pair_term *term, ps_buffers *buffers) {
  const ps_spheres *spheres = buffers->spheres;
  const double beyond = 2 * (spheres->farthest + term->configuration->plan->law.cutoff +
                             spheres->widest + term->setback);
  ps_store_site(buffers, ps_padding_site(spheres), (double[]){beyond, 0, 0}, 0);
}

typedef struct {
  ps_pair_term *term;
  const ps_buffers *buffers;
  ps_pass_request request;
} passing;

/* In portions of about 10 ms, between which the caller may interrupt. */
double ps_run_chunks(ps_kernel *kernel, ps_pass pass, int degree, ps_fault *fault,
                     ps_slice chunks) {
  const size_t portion = (size_t)(1e7 / (PS_CHUNK * ps_pair_cost(degree))) + 1;
  double smallest_gap = INFINITY;
  for (size_t begin = chunks.begin; begin < chunks.end; begin += portion) {
    if (ps_is_interrupted(fault, chunks.thread)) break;
    kernel(&pass, begin, begin + portion < chunks.end ? begin + portion : chunks.end);
    smallest_gap = fmin(smallest_gap, pass.smallest_gap);
  }
  return smallest_gap;
}

ps_slice ps_part_of_group(const ps_pair_term *term, int group, int thread) {
  const size_t first = term->sorted.first_chunk[group];
  const size_t chunks = term->sorted.first_chunk[group + 1] - first;
  const size_t threads = (size_t)term->configuration->runtime->threads;
  return (ps_slice){.thread = thread,
                    .begin = first + chunks * (size_t)thread / threads,
                    .end = first + chunks * (size_t)(thread + 1) / threads};
}

double ps_run_groups(const ps_pair_term *term, const ps_buffers *buffers, int thread,
                     ps_kernel *kernel, ps_pass pass, ps_group_test *is_wanted) {
  const ps_plan *plan = term->configuration->plan;
  const ps_contact_lookup *contacts = term->configuration->contacts;
  const double length_unit = buffers->format.length_unit;
  const int degree = term->stops_at_mesh ? plan->ewald.degree : buffers->spheres->degree;
  double smallest_gap = plan->law.cutoff;
  for (int group = 0; group < plan->class_count * plan->class_count; group++) {
    const ps_slice part = ps_part_of_group(term, group, thread);
    if (part.begin == part.end ||
        (is_wanted && !is_wanted(plan, group / plan->class_count, group % plan->class_count)))
      continue;
    ps_law law = law_in_units(plan, &plan->laws[group], degree, length_unit);
    if (term->is_image) adapt_to_image(term, length_unit, &law);
    pass.law = &law;
    pass.contacts = law.contact_gap > 0 && contacts ? &contacts[group] : NULL;
    const double gap = ps_run_chunks(kernel, pass, law.degree, buffers->runtime->fault, part);
    smallest_gap = fmin(smallest_gap, length_unit * gap);
  }
  return smallest_gap;
}

ps_pass ps_pass_over(const ps_buffers *buffers, const ps_sorted_pairs *pairs, ps_slice slice) {
  ps_pass pass = {.pairs = pairs->arrays,
                  .sites = buffers->sites,
                  .force = ps_thread_row(buffers, buffers->force, slice.thread, 0),
                  .virial = buffers->wants_virial ? slice.sums : NULL};
  if (buffers->wants_sphere_virial)
    pass.sphere_virial = ps_thread_row(buffers, buffers->sphere_virial, slice.thread, 0);
  return pass;
}

ps_pass ps_pass_of_moments(const ps_pair_term *term, const ps_buffers *buffers,
                           ps_pass_request request, ps_slice slice) {
  const ps_plan *plan = term->configuration->plan;
  ps_pass pass = ps_pass_over(buffers, &term->sorted, slice);
  pass.kind = request.kind;
  pass.tables = buffers->format.single ? (const void *)plan->single_tables : plan->tables;
  pass.stride = (unsigned)buffers->stride;
  for (int side = 0; side < 2; side++) pass.moments[side] = buffers->moments[request.slot[side]];
  pass.scratch = term->scratch + (size_t)slice.thread * scratch_bytes(buffers->spheres);
  if (ps_yields_field(request))
    pass.incident = ps_thread_row(buffers, buffers->incident, slice.thread, 0);
  return pass;
}

static void run_kernel(void *job, ps_slice slice) {
  const ps_pass_request request = ((passing *)job)->request;
  const ps_buffers *buffers = ((passing *)job)->buffers;
  ps_pair_term *term = ((passing *)job)->term;
  ps_pass pass = ps_pass_of_moments(term, buffers, request, slice);
  pass.monopoles = buffers->monopoles;
  pass.corrections = term->configuration->corrections;
  pass.energies = term->energies;
  pass.proximity = term->proximity;
  pass.near_only = request.near_only;
  ps_kernel *kernel = ps_kernel_for(term->configuration->plan->summary.isa, buffers->format.single);
  term->thread_gaps[slice.thread] = ps_run_groups(term, buffers, slice.thread, kernel, pass, NULL);
}

static polsphere_status apply_pairs(void *state, ps_buffers *buffers, ps_pass_request request) {
  ps_pair_term *term = state;
  ps_place_padding_site(term, buffers);
  ps_sum_over(buffers->runtime, term->sorted.chunks, run_kernel, &(passing){term, buffers, request},
              buffers->virial, 6);
  if (request.near_only) return POLSPHERE_OK;
  term->smallest_gap = INFINITY;
  for (int thread = 0; thread < buffers->runtime->threads; thread++)
    term->smallest_gap = fmin(term->smallest_gap, term->thread_gaps[thread]);
  return POLSPHERE_OK;
}

static void report_gap(void *state, const ps_results *results) {
  results->report->smallest_gap = ((const ps_pair_term *)state)->smallest_gap;
}

const ps_term ps_term_of_pairs = {sizeof(ps_pair_term), ps_is_always_used, load_pairs,
                                  .apply = apply_pairs, .finish = report_gap};
