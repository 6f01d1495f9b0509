// Circé's way of describing a point file.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "points/layout/layout.h"

namespace proj_ign::points {

struct CirceFormat {
  /// As LayoutOptions::columns.
  std::vector<std::string> columns;
  Geometry geometry = Geometry::projected;
  /// None where the format leaves it to the system.
  std::optional<Unit> unit;
  HeightKind height = HeightKind::unknown;
};

/// "ILPH.METERS.DMS": the fields in column order, the unit of lengths, and that of angles. Throws UsageError.
CirceFormat read_circe_format(std::string_view text);

/// The format of the same columns, once they hold other coordinates. Throws UsageError if Circé has none.
std::string circe_format_after(std::string_view text, Geometry geometry, Unit unit, HeightKind height);

}  // namespace proj_ign::points
