// What a map shows. The files that a theme is made from outlive it.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "geodesy/box.h"
#include "grids/compare.h"
#include "grids/scale.h"

namespace proj_ign::grids {

struct Pixel {
  double value = 0;
  /// Of its arrow, if the theme has them, in the unit of the value.
  double east = 0;
  double north = 0;
};

struct Theme {
  std::string subject;
  std::string unit;
  Box box;
  /// At a longitude and latitude in degrees; none where there is no data.
  std::function<std::optional<Pixel>(double, double)> sample;
  /// From the least and the greatest value on the map.
  std::function<Scale(double, double)> scale;
  bool arrows = false;
};

Theme shift_theme(const GridFile& file);

/// None for a file with neither precision codes nor accuracies.
std::optional<Theme> precision_theme(const GridFile& file);

/// `pair` has a point in common, and `comparison` is its own.
Theme difference_theme(const Pair& pair, bool vertical, const Comparison& comparison);

/// With its legend and graticule. None if the theme has no data anywhere.
std::optional<Drawing> draw_map(const Theme& theme, const std::string& title);

}  // namespace proj_ign::grids
