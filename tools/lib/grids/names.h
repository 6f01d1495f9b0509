// What users read for the parts of a grid.
#pragma once

#include <array>
#include <string>
#include <string_view>

#include "base/message.h"
#include "grid/grid_file.h"

namespace proj_ign::grids {

inline std::string kind_name(GridKind kind) {
  if (kind == GridKind::vertical) return tr("vertical offsets");
  return kind == GridKind::horizontal_offset ? tr("horizontal offsets") : tr("geocentric translations");
}

/// For tr().
inline const char* band_name(GridKind kind, std::size_t band) {
  if (kind == GridKind::vertical) return translatable("value");
  if (kind == GridKind::horizontal_offset)
    return band == 0 ? translatable("longitude shift") : translatable("latitude shift");
  return std::array{translatable("X translation"), translatable("Y translation"),
                    translatable("Z translation")}
      .at(band);
}

/// As in Geodetic TIFF.
inline std::string_view unit_name(AccuracyUnit unit) {
  if (unit == AccuracyUnit::unknown) return "unknown";
  return unit == AccuracyUnit::metre ? "metre" : "arc-second";
}

}  // namespace proj_ign::grids
