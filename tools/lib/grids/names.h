// What users read for the parts of a grid.
#pragma once

#include <array>
#include <string_view>

#include "grid/grid_file.h"

namespace proj_ign::grids {

inline std::string_view kind_name(GridKind kind) {
  if (kind == GridKind::vertical) return "vertical offsets";
  return kind == GridKind::horizontal_offset ? "horizontal offsets" : "geocentric translations";
}

inline std::string_view band_name(GridKind kind, std::size_t band) {
  if (kind == GridKind::vertical) return "value";
  if (kind == GridKind::horizontal_offset) return band == 0 ? "longitude shift" : "latitude shift";
  return std::array{"X translation", "Y translation", "Z translation"}.at(band);
}

/// As in Geodetic TIFF.
inline std::string_view unit_name(AccuracyUnit unit) {
  if (unit == AccuracyUnit::unknown) return "unknown";
  return unit == AccuracyUnit::metre ? "metre" : "arc-second";
}

}  // namespace proj_ign::grids
