// Coordinates in a text of no known format, such as a dump of SQL or some program's JSON.
#pragma once

#include <algorithm>
#include <optional>
#include <string_view>
#include <vector>

#include "datasets/layer.h"

namespace proj_ign::datasets {

inline bool has_size_of_map_coordinates(Vec3 position) {
  return std::min(position.x, position.y) > points::least_map_coordinate;
}

/// The first vertex of a field's whole value: WKT, WKB in hexadecimal, or two numbers.
std::optional<Vec3> position_in_value(std::string_view text);

/// One table if the text has a geometry, or an x and a y, that fits a French projected system. Longitudes and
/// latitudes do not count, since they say what they are.
std::vector<Layer> loose_coordinates_in(std::string_view text);

}  // namespace proj_ign::datasets
