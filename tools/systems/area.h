#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "base/text.h"
#include "grid/wording.h"

namespace proj_ign {

/// Degrees from Greenwich, limits included. West is greater than east across the 180th meridian.
struct Area {
  double west = -180;
  double south = -90;
  double east = 180;
  double north = 90;

  bool contains(double longitude, double latitude, double margin = 0) const {
    // A limit given in one unit or projection comes back a tenth of a millimetre off.
    margin += 2e-9;
    const bool past_west = longitude >= west - margin || west == -180;
    const bool before_east = longitude <= east + margin || east == 180;
    return (west <= east ? past_west && before_east : past_west || before_east) &&
           latitude >= south - margin && latitude <= north + margin;
  }

  /// The common part of two areas; none if there is none, or if either crosses the 180th meridian.
  std::optional<Area> within(const Area& other) const {
    const Area part{std::max(west, other.west), std::max(south, other.south), std::min(east, other.east),
                    std::min(north, other.north)};
    return part.west < part.east && part.south < part.north ? std::optional{part} : std::nullopt;
  }

  std::string text() const { return cat(place_name(west, south), " to ", place_name(east, north)); }
};

inline bool any_contains(const std::vector<Area>& areas, double longitude, double latitude,
                         double margin = 0) {
  return std::any_of(areas.begin(), areas.end(),
                     [&](const Area& area) { return area.contains(longitude, latitude, margin); });
}

}  // namespace proj_ign
