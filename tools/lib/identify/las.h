// The header of a LAS or LAZ point cloud, as in ASPRS's LAS specification 1.4. GDAL does not read these.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "geodesy/box.h"

namespace proj_ign::identify {

struct LasHeader {
  std::optional<Box> extent;
  std::string wkt;
  /// From its GeoTIFF keys: "EPSG:2154", "EPSG:2154+5720".
  std::string code;
  /// The keys spell out a system, with no code.
  bool has_own_keys = false;
};

/// None if the file is not LAS. Throws DataError.
std::optional<LasHeader> read_las_header(const std::filesystem::path& path);

}  // namespace proj_ign::identify
