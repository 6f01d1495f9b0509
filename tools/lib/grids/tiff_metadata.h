// The bands of a Geodetic TIFF, and the XML that describes them (PROJ, "Geodetic TIFF grids").
#pragma once

#include <string>
#include <vector>

#include "grid/grid_file.h"

namespace proj_ign::grids {

/// Every `stride`th of `values`, from `first`.
struct TiffBand {
  std::string description;
  std::string unit;
  const std::vector<double>* values;
  std::size_t first;
  std::size_t stride;
};

std::vector<TiffBand> tiff_bands(const GridFile& file, const Subgrid& subgrid);

std::string tiff_metadata(const GridFile& file, const Subgrid& subgrid, const std::vector<TiffBand>& bands);

}  // namespace proj_ign::grids
