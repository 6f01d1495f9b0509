// IGN's precision codes, as Circé 5.5.0 classes them.
#pragma once

#include <optional>
#include <string_view>

#include "grid/grid.h"

namespace proj_ign {

/// The upper bound, in metres, of one of IGN's precision classes; none for the codes that mean "no info".
std::optional<double> precision_bound(int code);

struct PrecisionClass {
  /// The accuracy that a node of this class is given; NaN for "no info".
  double metres;
  std::string_view name;
  /// As Circé prints it beside a point.
  std::string_view label;
};

/// The finest class that holds this error.
PrecisionClass precision_class_within(double metres);

/// What a code means in a grid of this kind.
PrecisionClass precision_class(GridKind kind, int code);

}  // namespace proj_ign
