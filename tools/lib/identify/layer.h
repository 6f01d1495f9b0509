// What a file says of one of its layers.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "geodesy/box.h"
#include "geodesy/coordinates.h"
#include "identify/definition.h"

namespace proj_ign::identify {

/// A table has no coordinates, and a definition no data.
enum class Kind : std::uint8_t { definition, vector, raster, table, point_list, point_cloud };

/// A system that a format gives by its code alone.
struct StatedCode {
  std::string text;
  /// Where it was read, for messages.
  std::string origin;
  /// The format holds plane coordinates, even where the code is that of their frame.
  bool is_of_a_map = false;
};

struct Layer {
  std::string name;
  Kind kind = Kind::vector;
  /// In its own coordinates.
  std::optional<Box> extent;
  std::optional<Definition> definition;
  std::optional<StatedCode> code;
  /// The first lines of a list of points.
  std::string opening;
  /// Why what it says of its system cannot be read.
  std::string fault;

  std::optional<Vec3> centre() const {
    if (!extent) return std::nullopt;
    return Vec3{(extent->west + extent->east) / 2, (extent->south + extent->north) / 2};
  }
};

}  // namespace proj_ign::identify
