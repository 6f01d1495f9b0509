// Coordinates that are not in the columns of a table. They are never converted, but must not go unnoticed.
#pragma once

#include <optional>
#include <string_view>

#include "points/layout/layout.h"

namespace proj_ign::points {

/// Whether two numbers in a row, anywhere in a text, are a position that fits.
bool has_loose_position(std::string_view text, const PointTest& fits, Geometry geometry);

/// An X on one line and a Y on the next, each after its label, as on the card of a station.
struct StackedPosition {
  Vec3 point;
  /// That of the X, from 0.
  std::size_t line;
};
std::optional<StackedPosition> stacked_position_in(std::string_view text, const PointTest& fits,
                                                   Geometry geometry);

}  // namespace proj_ign::points
