// What GDAL reads in a Geodetic TIFF.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/locations.h"
#include "base/os.h"
#include "grid/grid_file.h"

namespace proj_ign::grids {

struct ResolvedCrs {
  Datum datum;
  bool vertical = false;
  /// Its 2D geographic form, if that has an EPSG code.
  std::string geographic_crs;
};

struct TiffBridge {
  GridFile (*read_tiff)(std::string_view bytes, Findings& findings);
  /// From "AUTHORITY:CODE"; none if PROJ does not know it.
  std::optional<ResolvedCrs> (*resolve_crs)(const std::string& code);
};

inline const TiffBridge& tiff_bridge() {
  return *static_cast<const TiffBridge*>(os::symbol_in(bridge_file("tiff"), "proj_ign_bridge"));
}

}  // namespace proj_ign::grids
