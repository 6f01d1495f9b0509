// What a project or a VRT must know of a raster that it names.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "datasets/format.h"

namespace proj_ign::datasets {

struct RasterFacts {
  Lattice lattice;
  /// As GDAL names it.
  std::string type;
  /// For each band.
  std::vector<std::optional<double>> nodata;
  /// One that is no band.
  bool has_mask = false;
  bool has_alpha = false;
  std::array<int, 2> block{128, 128};
};

/// Of a VRT too. None if it is no raster, or has no geotransform. Throws DataError.
std::optional<RasterFacts> facts_of(const Dataset& raster);

}  // namespace proj_ign::datasets
