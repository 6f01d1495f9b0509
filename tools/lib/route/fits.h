// Which French systems some coordinates could be in.
#pragma once

#include <array>
#include <vector>

#include "route/locator.h"

namespace proj_ign::route {

struct Fit {
  const Horizontal* system;
  /// Degrees from Greenwich.
  double longitude;
  double latitude;
  /// False for a point that is in the territory, but a little past the limit of the system's zone.
  bool in_zone;
};

/// The geometry that the size of the numbers suggests.
Geometry geometry_of(Vec3 point);

/// Prepares the systems of each geometry on first use. Not for several threads at once.
class Fits {
 public:
  /// Those in whose zone the point is come first. Angles are in each system's own unit.
  std::vector<Fit> of(Geometry geometry, Vec3 point);
  std::vector<Fit> of(Vec3 point) { return of(geometry_of(point), point); }

 private:
  std::array<std::vector<Locator>, 3> locators_;
};

}  // namespace proj_ign::route
