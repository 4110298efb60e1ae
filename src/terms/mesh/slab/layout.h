/* The periodic box that stands for a slab in one configuration. It follows the spheres, so empty
 * space costs nothing. */
#ifndef PS_SLAB_LAYOUT_H
#define PS_SLAB_LAYOUT_H

#include "terms/mesh/slab/green.h"
#include "terms/term.h"

typedef struct {
  ps_slab slab;
  polsphere_box box;
  bool outgrown; /* the slab is far thicker or thinner than was planned for */
  ps_wall_image *near_images;
} ps_slab_layout;

/* Collective. Gives the mesh its size in that box. Refuses a net charge that nothing can cancel. */
polsphere_status ps_lay_out_slab(const ps_configuration *configuration, ps_ewald *ewald,
                                 ps_slab_layout *layout);

#endif
