// What `grid info` says.
#pragma once

#include "grid/grid_file.h"
#include "report/facts.h"

namespace proj_ign::grids {

using report::Facts;

/// As Facts::for_people(), with the names of the facts in the user's language.
std::string worded(const Facts& facts);

/// Adds what a file is, and each of its grids.
void describe_file(const GridFile& file, Facts& facts);

/// Adds the values at a point, given in degrees. Throws DataError, naming `path`, where there are none.
void describe_point(const GridFile& file, const std::string& path, double longitude, double latitude,
                    Facts& facts);

}  // namespace proj_ign::grids
