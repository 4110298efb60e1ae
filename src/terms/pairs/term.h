/* The screened coupling of every pair within the cutoff. */
#ifndef PS_PAIRS_TERM_H
#define PS_PAIRS_TERM_H

#include "terms/pairs/sorting.h"
#include "terms/term.h"

typedef struct ps_pair_term {
  const ps_configuration *configuration;
  ps_sorted_pairs sorted;
  char *scratch;       /* [threads] for the kernels */
  double *thread_gaps; /* [threads] */

  /* For the images in a wall. Those that are set back have the mirror image's switch in their
   * weights, and leave their energies for its pass, which has the force of that switch. */
  bool is_image;
  bool stops_at_mesh; /* only the degrees that the mesh has take part */
  double setback;
  double faintness; /* minus the logarithm of its weight */
  char *energies;   /* [sorted pairs] or NULL */

  /* Found by every full pass. */
  unsigned char *proximity; /* [chunks] */
  double smallest_gap;
} ps_pair_term;

extern const ps_term ps_term_of_pairs;

/* What every pass has: the pairs, their sites, and one thread's rows for forces and virials. */
ps_pass ps_pass_over(const ps_buffers *buffers, const ps_sorted_pairs *pairs, ps_slice slice);

/* The same with the moments, the fields and the scratch of a pass over this term's pairs. */
ps_pass ps_pass_of_moments(const ps_pair_term *term, const ps_buffers *buffers,
                           ps_pass_request request, ps_slice slice);

/* Comes before such a pass. */
void ps_place_padding_site(const ps_pair_term *term, ps_buffers *buffers);

/* Groups differ in cost, so a thread takes its part of each. */
ps_slice ps_part_of_group(const ps_pair_term *term, int group, int thread);

/* Runs a kernel over a thread's part of each group that passes the test, or of all for NULL.
 * Returns their smallest gap. */
typedef bool ps_group_test(const ps_plan *plan, int first_class, int second_class);
double ps_run_groups(const ps_pair_term *term, const ps_buffers *buffers, int thread,
                     ps_kernel *kernel, ps_pass pass, ps_group_test *is_wanted);

/* Runs a kernel of this degree over a thread's chunks, and returns their smallest gap. */
double ps_run_chunks(ps_kernel *kernel, ps_pass pass, int degree, ps_fault *fault, ps_slice chunks);

#endif
