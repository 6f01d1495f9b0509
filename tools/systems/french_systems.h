// Which French systems some coordinates could be in.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "systems/locator.h"

namespace proj_ign {

struct Fit {
  const Locator* locator;
  /// Degrees from Greenwich.
  double longitude;
  double latitude;
  /// False for a point that is in the territory, but a little past the limit of the system's zone.
  bool in_zone;
};

/// Loads the systems of each geometry on first use, which takes a few tenths of a second.
class FrenchSystems {
 public:
  /// Those in whose zone the point is come first. Angles are in each system's own unit.
  std::vector<Fit> fitting(Geometry geometry, Vec3 point);

  /// In the geometry that the size of the numbers suggests.
  std::vector<Fit> fitting(Vec3 point) { return fitting(geometry_of(point), point); }
  static Geometry geometry_of(Vec3 point);

  const std::vector<Locator>& all(Geometry geometry);

  /// The parts of a system's area that are French territory.
  std::vector<Area> french_part(const System& system);

 private:
  std::array<std::optional<std::vector<Locator>>, 3> locators_;
  std::vector<Area> territories_;
};

}  // namespace proj_ign
