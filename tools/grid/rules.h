// What can be wrong with a file that reads well: its nesting, and its values.
#pragma once

#include <string>

#include "grid/grid_file.h"

namespace proj_ign {

void check_content(const GridFile& file, Findings& findings);

/// Tells the user, in one line, if check_content() finds an error.
void warn_of_damage(const GridFile& file, const std::string& path);

}  // namespace proj_ign
