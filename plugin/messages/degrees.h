// The log line about contacts and each type's degree.
#pragma once

#include "atoms/library_view.h"

#include <string>

namespace LAMMPS_NS::Polsphere {

// Such as "contact yes, degree 5 for type 2, 3 for types 1 3-6".
std::string describe_degrees(const TypedStyle &typed, const LibraryView &view);

} // namespace LAMMPS_NS::Polsphere
