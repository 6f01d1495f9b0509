// A coordinate system, with what the registry adds to PROJ's knowledge of it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "geodesy/ellipsoid.h"
#include "points/layout.h"
#include "systems/area.h"

namespace proj_ign {

/// A horizontal or geocentric system.
struct System {
  std::string code;
  std::string name;
  Geometry geometry = Geometry::projected;
  /// Has an ellipsoidal height, or a geocentric Z.
  bool three_dimensional = false;
  /// For angles, the system's own unit, and its size in degrees.
  Unit unit = Unit::m;
  double unit_size = 1;
  double meridian = 0;  // degrees east of Greenwich
  Ellipsoid ellipsoid;

  std::string datum_code;
  std::string datum_name;
  /// The registry's id for the datum, or else its code.
  std::string frame;
  /// Empty for a frame that is foreign, or shared with other countries.
  std::string territory;
  /// Coordinates need an epoch.
  bool dynamic = false;
  /// Circé's boxes, or else the area of use.
  std::vector<Area> areas;

  /// The older frames were surveyed in plan only: their points come with altitudes.
  bool knows_ellipsoidal_heights() const { return ellipsoid.a == grs80.a; }
  std::string label() const { return cat(name, " (", code, ')'); }
};

/// Throws UsageError if `code` is not such a system.
System load_system(const std::string& code);

struct Altitudes {
  std::string code;
  std::string name;
  /// The registry's id; empty for a foreign system.
  std::string id;
  /// Empty where the grids alone set the limits.
  std::vector<Area> areas;
};

/// Throws UsageError if `code` is not a vertical system.
Altitudes load_altitudes(const std::string& code);

/// The codes of the French systems, one for each: EPSG's usual one where there is one.
std::vector<std::string> french_codes(Geometry geometry);

/// The boxes around French territory.
std::vector<Area> french_areas();

}  // namespace proj_ign
