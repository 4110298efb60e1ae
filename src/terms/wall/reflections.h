/* The reflection in the walls: every sphere's coupling to the images of all, its own too.
 *
 * A chain is one sequence of reflections. A lone wall has one, and a slit has two of each length.
 * Its mirror image and those set back behind it all fade with the gap to the first, so the host's
 * pairs hold all that is needed.
 */
#ifndef PS_WALL_REFLECTIONS_H
#define PS_WALL_REFLECTIONS_H

#include "terms/wall/fit.h"
#include "terms/wall/images.h"

enum { PS_MAX_CHAINS = 256 };

typedef struct {
  ps_mirroring mirroring;
  ps_images images;
  ps_pair_term pairs;
  double *strength;  /* [sorted pairs] each one's share, times the cutoff's switch */
  double *log_slope; /* [sorted pairs] of that switch */
} ps_chain;

typedef struct {
  const ps_pair_term *direct;
  ps_image_sites world;
  int chain_count;
  ps_chain *chains[PS_MAX_CHAINS];

  /* What the chains' pairs are loaded from. */
  ps_configuration configuration;
  polsphere_system system;
  polsphere_pairs list;
  int *ends[2];
  double *shares;
} ps_wall_term;

/* It must be listed after the pairs. */
ps_term ps_term_of_walls(ps_wall_term *term, const ps_pair_term *pairs);

#endif
