// What `grid info` says.
#pragma once

#include "grid/grid_file.h"
#include "grid/report.h"

namespace proj_ign {

/// Adds what a file is, and each of its grids.
void describe_file(const GridFile& file, Report& report);

/// Adds the values at a point, given in degrees. Throws DataError, naming `path`, where there are none.
void describe_point(const GridFile& file, const std::string& path, double longitude, double latitude,
                    Report& report);

}  // namespace proj_ign
