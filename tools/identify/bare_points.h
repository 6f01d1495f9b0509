// Coordinates that come with no definition.
#pragma once

#include <string>
#include <vector>

#include "systems/french_systems.h"

namespace proj_ign {

struct Listing {
  std::vector<std::string> codes;
  /// For people: which columns, and where each system would put the points.
  std::vector<std::string> reasons;
};

/// The systems in whose areas nearly all of these points are.
Listing systems_fitting(const std::vector<Vec3>& points, Geometry geometry, FrenchSystems& systems);

/// The same for the first lines of a point file, in each set of columns that holds coordinates. Throws
/// DataError.
Listing systems_fitting(const std::string& file, FrenchSystems& systems);

}  // namespace proj_ign
