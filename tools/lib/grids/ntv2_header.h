#pragma once

#include <string>
#include <vector>

#include "grid/grid_file.h"

namespace proj_ign::grids {

/// Gives `result` names that NTv2 can hold, and a version unless its `source` had one. Returns a note for
/// each name that had to change.
std::vector<std::string> fill_ntv2_header(GridFile& result, const GridFile& source);

}  // namespace proj_ign::grids
