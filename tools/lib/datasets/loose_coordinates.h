// Coordinates in a text of no known format, such as a dump of SQL or some program's JSON.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "datasets/layer.h"

namespace proj_ign::datasets {

/// Smaller numbers are more often counts or pixels, and are no evidence by themselves.
inline bool has_size_of_map_coordinates(Vec3 position) { return position.x > 10'000 && position.y > 10'000; }

/// The first vertex of a field's whole value: WKT, WKB in hexadecimal, or two numbers.
std::optional<Vec3> position_in_value(std::string_view text);

/// One table if the text has a geometry, or an x and a y, that fits a French projected system. Longitudes and
/// latitudes do not count, since they say what they are.
std::vector<Layer> loose_coordinates_in(std::string_view text);

}  // namespace proj_ign::datasets
