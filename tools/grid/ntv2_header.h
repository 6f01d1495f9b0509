#pragma once

#include <string>
#include <vector>

#include "grid/grid_file.h"

namespace proj_ign {

/// Gives `result`, made from a `source` in another format, a version and names that NTv2 can hold. Returns a
/// note for each name that had to change.
std::vector<std::string> fill_ntv2_header(GridFile& result, const GridFile& source);

}  // namespace proj_ign
