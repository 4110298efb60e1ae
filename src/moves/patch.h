/* The spheres that a trial touches, and some of their pairs, as a small system for the operator.
 *
 * H is a sum over pairs. So the pairs of one sphere give all that this sphere changes, whatever
 * the terms are. */
#ifndef PS_PATCH_H
#define PS_PATCH_H

#include "moves/locator.h"
#include "moves/population.h"
#include "operator/operator.h"

typedef struct {
  int sphere;
  bool is_linked; /* all of its pairs are listed */
} ps_member;

typedef struct {
  int first, second; /* members */
  bool is_image;
  double image[3]; /* of the second */
} ps_link;

/* It starts as all zeros, and must stay where it was opened. */
typedef struct {
  ps_runtime runtime;
  polsphere_host host;
  ps_operator H;

  size_t count, link_count;
  ps_member *members;
  ps_link *links;
  int *member_of; /* [spheres] one more than a sphere's place among the members, or 0 */

  polsphere_system system;
  ps_sphere_arrays arrays;
  polsphere_pairs pairs;
  int *ends[2], *owner; /* [pairs] and [ghosts] */
} ps_patch;

/* For so many spheres. Its failures go to `fault`. */
polsphere_status ps_open_patch(ps_patch *patch, ps_fault *fault, size_t spheres);

void ps_empty_patch(ps_patch *patch);

/* Makes a sphere a member, unless it is one. */
polsphere_status ps_admit(ps_patch *patch, int sphere);

/* Lists the pairs of a member that are not listed yet, and admits their spheres. Lowers `gap` to
 * the smallest of its own. */
polsphere_status ps_link_member(ps_patch *patch, ps_locator *locator, size_t member, double *gap);

/* Some of the links. */
typedef struct {
  size_t begin, end;
} ps_links;

/* Loads all members into the operator, as the population and the locator now have them. */
polsphere_status ps_load_patch(ps_patch *patch, const ps_plan *plan,
                               const ps_population *population, const ps_locator *locator,
                               ps_links links);

#endif
