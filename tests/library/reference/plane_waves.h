// Point charges in a slab that is periodic in x and y, as a plain sum over its lateral waves.
#pragma once

#include "library/support/scene.h"

namespace reference {

// The charges must lie at different heights, which makes the sum converge. The walls' own charge
// and potential are left out.
Field forces_from_plane_waves(const Scene &scene);

} // namespace reference
