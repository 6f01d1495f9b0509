// What can be wrong with a file that reads well: its nesting, and its values.
#pragma once

#include "grid/grid_file.h"

namespace proj_ign::grids {

void check_content(const GridFile& file, Findings& findings);

}  // namespace proj_ign::grids
