#pragma once

#include <string>

#include "grid/grid_file.h"

namespace proj_ign::grids {

/// A Geodetic TIFF, laid out for PROJ to read quickly. The same grid always gives the same bytes.
std::string write_tiff(const GridFile& file);

}  // namespace proj_ign::grids
